//! What the user adds to a map.

use std::path::PathBuf;
use std::sync::Arc;

use girdle_geom::Shapes;

#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Maps")]
pub struct MapArgs {
    /// Put this heading above the map
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub title: Option<String>,

    /// Draw the points, lines or polygons of this file on the map; it may be repeated
    #[arg(long, value_name = "SHAPES")]
    pub overlay: Vec<PathBuf>,
}

/// The same, once the files have been read.
#[derive(Clone, Default)]
pub struct MapExtras {
    pub title: Option<String>,
    pub overlay: Option<Arc<Shapes>>,
}

impl MapExtras {
    /// The heading, and below it what a picture would be called by itself.
    pub fn titles(&self, own: String) -> Vec<String> {
        self.title.iter().filter(|title| !title.trim().is_empty()).cloned().chain([own]).collect()
    }
}

impl MapArgs {
    /// One of the options that were given, if any was.
    pub fn option(&self) -> Option<&'static str> {
        self.overlay.first().map(|_| "--overlay").or(self.title.as_ref().map(|_| "--title"))
    }
}

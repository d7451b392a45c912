//! What a front end lends to the work.

use std::sync::atomic::AtomicBool;

use girdle_engine::Progress;

use crate::input::Table;
use crate::request::Task;

/// Hears how one stage is getting on, and is dropped when it ends.
pub type OnProgress<'a> = Box<dyn Fn(&Progress) + Sync + 'a>;

/// The part of the work that progress is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Search,
    /// The search for one of so many points of a sweep, from 1.
    Point(usize, usize),
    Test,
    Bootstrap,
}

/// Whoever made the request. The work itself prints nothing and touches no signal.
pub trait Host: Sync {
    fn note(&self, text: &str);

    fn warning(&self, text: &str);

    /// Passes on what the reader had to say.
    fn pass_on_messages(&self, table: &Table) {
        table.notes().iter().for_each(|note| self.note(note));
        table.warnings().iter().for_each(|warning| self.warning(warning));
    }

    /// Once this is set, a solve stops with its best circle. It is asked for when the input has been read.
    fn stop_flag(&self) -> &AtomicBool;

    fn watch<'a>(&'a self, task: &'a Task, table: &Table, stage: Stage) -> OnProgress<'a>;
}

//! The rule for every decision about a file: its header, separator, columns, order, unit and weight.
//!
//! | The evidence | What happens |
//! |---|---|
//! | The file or a flag says so. | [`Evidence::note`] |
//! | It is a guess, and another reading is alive. | [`Evidence::doubt`], a warning |
//! | It is against the reading. | A [`Refusal`] |

use std::fmt::Display;

use super::error::Refusal;

#[derive(Clone, Debug, Default)]
pub struct Evidence {
    notes: Vec<String>,
    warnings: Vec<String>,
    /// Those that would read the rows as orientations, if nothing says that they are positions.
    pub orientation_flags: Option<String>,
    /// Whether `--layer` and `--sheet` had anything to choose from.
    pub has_layer: bool,
    pub has_sheet: bool,
}

impl Evidence {
    pub fn note(&mut self, fact: impl Into<String>) {
        self.notes.push(fact.into());
    }

    /// Records a guess, which must come with the way to settle it.
    pub fn doubt(&mut self, guess: impl Display, remedy: impl Display) {
        self.warnings.push(format!("{guess}; {remedy}"));
    }

    pub fn absorb(&mut self, later: Self) {
        self.has_layer |= later.has_layer;
        self.has_sheet |= later.has_sheet;
        self.orientation_flags = self.orientation_flags.take().or(later.orientation_flags);
        self.notes.extend(later.notes);
        self.warnings.extend(later.warnings);
    }

    /// Adds the guesses to a refusal, since a wrong one may be its cause.
    pub fn explain(&self, Refusal(cause): Refusal) -> Refusal {
        let other =
            self.orientation_flags.as_ref().map(|flags| format!("to fit orientations instead, pass {flags}"));
        Refusal(self.warnings.iter().chain(&other).fold(cause, |message, line| message + "\n  " + line))
    }

    pub fn without_notes(&self) -> Self {
        Self { warnings: self.warnings.clone(), ..Self::default() }
    }

    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

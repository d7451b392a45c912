//! The paper's methods, against the default search and against known answers.

mod agreement;
mod applicability;
mod inputs;
mod lemmas;
mod stopping;

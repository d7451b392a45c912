//! From rows to facilities.
//!
//! A format hands its rows to an `intake`, or to a `reader` on each thread, or its features to
//! `features`. Each of those fills a `stretch`. The `collector` joins the stretches, settles what
//! only the whole file can show, and makes the `table`.

mod bad_rows;
pub mod collector;
pub mod features;
mod findings;
pub mod intake;
mod labels;
mod marks;
mod order;
mod placeholders;
pub mod reader;
mod segments;
pub mod stretch;
pub mod table;

//! What the caller asked for.

use crate::request::InputArgs;

#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub args: &'a InputArgs,
    pub group_by: Option<&'a str>,
}

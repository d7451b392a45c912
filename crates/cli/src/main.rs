//! The `girdle` command.

fn main() {}

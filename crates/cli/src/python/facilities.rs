//! The facilities of a call, from its table or else from its file.

use crate::failure::Failure;
use crate::input::columns::Columns;
use crate::input::{self, Table};
use crate::request::Request;
use crate::run::Host;

/// Passes on what the reader has to say.
pub fn read(
    columns: Option<Columns>,
    request: &Request,
    group_by: Option<&str>,
    host: &dyn Host,
) -> Result<Table, Failure> {
    let table = match columns {
        Some(columns) => columns.read(&request.reading(), group_by)?,
        None => input::read(&request.file, &request.reading(), group_by)?,
    };
    host.pass_on_messages(&table);
    Ok(table)
}

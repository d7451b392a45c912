//! Workbooks.

use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};

use crate::reading::{PLACES, load, reads, refuses, warns};

/// A sheet with a header and [`PLACES`], whose top left cell is at a row and a column.
fn towns(name: &str, top: u32, left: u16) -> Worksheet {
    let mut sheet = Worksheet::new();
    sheet.set_name(name).unwrap().write_row(top, left, ["Lat", "Lon", "Weight"]).unwrap();
    for (row, (latitude, longitude)) in (top + 1..).zip(PLACES) {
        sheet.write_row(row, left, [latitude, longitude, 1.234]).unwrap();
    }
    sheet
}

fn workbook(sheets: impl IntoIterator<Item = Worksheet>) -> Vec<u8> {
    let mut workbook = Workbook::new();
    sheets.into_iter().for_each(|sheet| workbook.push_worksheet(sheet));
    workbook.save_to_buffer().unwrap()
}

fn edited(
    edit: impl FnOnce(&mut Worksheet) -> Result<&mut Worksheet, rust_xlsxwriter::XlsxError>,
) -> Vec<u8> {
    let mut sheet = towns("Towns", 0, 0);
    edit(&mut sheet).unwrap();
    workbook([sheet])
}

#[test]
fn a_table_may_start_anywhere() {
    let mut sheet = towns("Towns", 4, 2);
    sheet.write(1, 0, "Depots").unwrap();
    reads(workbook([sheet]), "").has_lines(&[6, 7]).has_weights(&[1.234; 2]).says("column 3 (Lat)");
    let mut bare = Worksheet::new();
    bare.write_row_matrix(3, 5, PLACES.map(<[f64; 2]>::from)).unwrap();
    reads(workbook([bare]), "").has_lines(&[4, 5]);
}

#[test]
fn the_one_visible_sheet_with_coordinates_is_read() {
    let (mut notes, mut hidden) = (Worksheet::new(), towns("Old", 0, 0));
    notes.write(0, 0, "Read me").unwrap();
    hidden.set_hidden(true);
    reads(workbook([notes, towns("Towns", 0, 0), hidden, Worksheet::new()]), "").says("read sheet \"Towns\"");
}

#[test]
fn several_such_sheets_need_a_flag() {
    let bytes = workbook([towns("North", 0, 0), towns("South", 9, 0)]);
    refuses(&bytes, "", "\"North\", \"South\"").says("--sheet");
    reads(&bytes, "--sheet south").has_lines(&[11, 12]);
    reads(&bytes, "--sheet 1").has_lines(&[2, 3]);
    refuses(&bytes, "--sheet East", "the sheets are \"North\", \"South\"");
}

#[test]
fn text_cells_are_read_as_in_a_text_file() {
    reads(edited(|sheet| sheet.write_row(1, 0, ["5°33'N", " -0,2 "])), "").has_weights(&[1.234; 2]);
}

#[test]
fn a_formula_gives_its_saved_result() {
    reads(edited(|sheet| sheet.write(1, 0, Formula::new("=5+33/60").set_result("5.55"))), "");
    refuses(edited(|sheet| sheet.write(1, 0, Formula::new("=5+33/60"))), "", "row 2, column 1 (Lat)")
        .says("no saved result");
    refuses(edited(|sheet| sheet.write(1, 0, Formula::new("=1/0").set_result("#DIV/0!"))), "", "#DIV/0!");
}

#[test]
fn a_date_is_not_a_coordinate_but_may_be_a_name() {
    let time = Format::new().set_num_format("h:mm:ss");
    refuses(
        edited(|sheet| sheet.write_with_format(1, 0, 5.55 / 24.0, &time)),
        "",
        "\"5:33:00\" is stored as a date",
    );
    let date = Format::new().set_num_format("yyyy-mm-dd");
    let dated = edited(|sheet| sheet.write(0, 3, "name")?.write_with_format(1, 3, 43_831, &date));
    load(dated, "").has_names(&["2020-01-01", ""]);
}

#[test]
fn hidden_rows_are_read_with_a_warning() {
    let mut sheet = towns("Towns", 0, 0);
    sheet.write_row(3, 0, [1, 2, 3]).unwrap().set_row_hidden(3).unwrap().set_row_hidden(9).unwrap();
    let bytes = workbook([towns("Other", 0, 0), sheet]);
    warns(&bytes, "--sheet 2", "1 hidden row (first row 4)").has_lines(&[2, 3, 4]);
    load(&bytes, "--sheet 2 --hidden-rows keep").has_lines(&[2, 3, 4]).has_no_warning();
    reads(&bytes, "--sheet 2 --hidden-rows skip").says("left out 1 hidden row");
    reads(&bytes, "--sheet 1");
}

#[test]
fn a_number_format_may_give_the_hemisphere() {
    let shown = |row, column, value: f64, code: &str| {
        edited(|sheet| sheet.write_with_format(row, column, value, &Format::new().set_num_format(code)))
    };
    for code in ["0.00\"°W\"", "0.0\\ \\W", "[Red]\"W \"0.0", "0\"°W\";0\"°E\"", "[<0]0\"E\";0\" West\""] {
        reads(shown(1, 1, 0.2, code), "");
    }
    for (value, code) in [(-0.2, "0.0\"°W\""), (-0.2, "0\"°E\";0\"°W\""), (-0.2, "0.00E+00")] {
        reads(shown(1, 1, value, code), "");
    }
    reads(shown(2, 1, -178.45, "0\"°W\";0\"°E\""), "");
    reads(shown(2, 0, 18.125, "0.000\"°S\""), "");
    reads(shown(1, 2, 1.234, "0\" W\""), "").has_weights(&[1.234; 2]);
}

#[test]
fn a_far_cell_costs_no_memory() {
    refuses(edited(|sheet| sheet.write(1_048_575, 16_383, "x")), "", "row 1048576");
}

#[test]
fn a_damaged_workbook_is_refused() {
    let bytes = workbook([towns("Towns", 0, 0)]);
    refuses(&bytes[..bytes.len() / 2], "", "truncated or corrupt");
}

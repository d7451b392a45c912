//! Columns that are already in memory, such as arrays or a data frame. They are read like a sheet.

use std::fmt::Write;
use std::ops::Range;

use super::cells::geometry::{Geometry, Run};
use super::error::{Refusal, Result, refuse};
use super::facilities::collector::Collector;
use super::facilities::parallel;
use super::facilities::reader::RowReader;
use super::facilities::stretch::Stretch;
use super::facilities::table::Table;
use super::layout::{Heading, Layout, SAMPLE_ROWS};
use super::limits;
use super::options::Options;
use super::rows::record::{Cell, CellKind, KeptRecord, Separator, trim};
use crate::failure::Failure;
use crate::request::InputArgs;

/// Rows of numbers need no parsing, so it takes so many to be worth another thread.
const ROWS_PER_TASK: usize = 1 << 15;

/// A NaN or an empty text is a missing value.
pub enum Column {
    Numbers(Vec<f64>),
    Texts(Vec<String>),
    /// A table that has this column takes its positions from it.
    Shapes(Shapes),
}

/// A geometry for each row.
pub struct Shapes {
    /// The x and y of every vertex in turn.
    pub coordinates: Vec<f64>,
    /// The index of each row's first vertex, and then the count of all.
    pub starts: Vec<u32>,
    /// The dimension of each: 0 for points, 1 for lines and 2 for polygons.
    pub dimensions: Vec<i8>,
}

impl Shapes {
    #[inline]
    fn vertices(&self, row: usize) -> &[[f64; 2]] {
        &self.coordinates.as_chunks().0[self.starts[row] as usize..self.starts[row + 1] as usize]
    }
}

/// A table, whose rows are numbered from 0.
pub struct Columns {
    /// Empty if there is no header.
    pub names: Vec<String>,
    /// One that is not [`Columns::needed`] may hold only the rows that are [`Columns::sampled_rows`].
    pub columns: Vec<Column>,
    pub rows: usize,
}

impl Columns {
    /// The first rows show what the columns mean, and the last may be a total.
    pub fn sampled_rows(rows: usize) -> Vec<usize> {
        (0..rows.min(SAMPLE_ROWS)).chain((rows > SAMPLE_ROWS).then(|| rows - 1)).collect()
    }

    /// The columns that are read in full, besides that of any groups.
    pub fn needed(&self, args: &InputArgs) -> Result<Vec<usize>, Failure> {
        Ok(self.layout(Options::new(args, None)).map_err(refused)?.used_columns())
    }

    /// Reads the facilities, on the current thread pool if there are many.
    pub fn read(&self, args: &InputArgs, group_by: Option<&str>) -> Result<Table, Failure> {
        let layout = self.layout(Options::new(args, group_by)).map_err(refused)?;
        self.collect(&layout, true).map_err(refused)
    }

    fn layout<'a>(&self, options: Options<'a>) -> Result<Layout<'a>> {
        limits::check_count(self.rows)?;
        let position = self.shapes().map(|(column, _)| [column; 2]);
        let heading = Heading::declared(self.names.clone(), position);
        let heading = Heading { names_coordinates: !self.names.is_empty(), ..heading };
        // Plain arrays leave nothing to guess, and a full sample would take as long as a small solve.
        let is_evident = (self.names == ["lat", "lon"] || self.names == ["lat", "lon", "weight"])
            && self.columns.iter().all(|column| matches!(column, Column::Numbers(_)));
        let count = self.rows.min(if is_evident { 1 } else { SAMPLE_ROWS });
        let kept: Vec<_> = (0..count).map(|row| self.record(row)).collect();
        let sample: Vec<_> = kept.iter().map(KeptRecord::record).collect();
        let layout = Layout::new(&heading, &heading.rows(&sample), Separator::Grid, options)?;
        if position.is_some_and(|[column, _]| layout.kept.contains(&column)) {
            refuse!("--keep names the geometry, which is no text");
        }
        Ok(layout)
    }

    fn collect(&self, layout: &Layout, takes_fast_path: bool) -> Result<Table> {
        let mut collector = Collector::new(layout.options.args, layout.context.clone());
        let pieces = (0..self.rows)
            .step_by(ROWS_PER_TASK)
            .map(|first| Ok(first..self.rows.min(first + ROWS_PER_TASK)));
        let read = |rows| self.read_rows(rows, layout, takes_fast_path);
        parallel::in_order(pieces, |_| 0, read, |stretch| collector.absorb(stretch))?;
        collector.finish()
    }

    fn read_rows(&self, rows: Range<usize>, layout: &Layout, takes_fast_path: bool) -> Result<Stretch> {
        let mut reader = RowReader::new(layout);
        reader.stretch.part.rows.reserve_exact(rows.len());
        let angles = layout.number_columns().and_then(|[y, x]| self.numbers(y).zip(self.numbers(x)));
        let shapes = self.shapes().filter(|_| layout.has_plain_geometry());
        let weights = layout.weight.map(|column| self.numbers(column));
        let (mut name, mut group) = Default::default();
        for row in rows {
            let degrees = match (angles, shapes.map(|(_, own)| (own.vertices(row), own.dimensions[row]))) {
                // The last row may be a total.
                _ if !takes_fast_path || row + 1 == self.rows => None,
                (Some((latitudes, longitudes)), _) => Some([latitudes[row], longitudes[row]]),
                (_, Some((&[[x, y]], 0))) => Some([y, x]),
                _ => None,
            };
            let labels = [(layout.name, &mut name), (layout.group, &mut group)]
                .map(|(column, buffer)| column.map_or("", |column| self.cell(column, row, buffer).text));
            let numbers = degrees.zip(weights.map_or(Some(1.0), |weights| Some(weights?[row])));
            if !numbers
                .is_some_and(|(degrees, weight)| reader.read_numbers(row as u32, degrees, weight, labels))
            {
                reader.read(&self.record(row).record())?;
            }
        }
        Ok(reader.stretch)
    }

    /// Where a column holds a row, if it does.
    #[inline]
    fn place(&self, column: usize, row: usize) -> Option<usize> {
        let held = match &self.columns[column] {
            Column::Numbers(numbers) => numbers.len(),
            Column::Texts(texts) => texts.len(),
            Column::Shapes(_) => 0,
        };
        if row + 1 == self.rows { held.checked_sub(1) } else { (row + 1 < held).then_some(row) }
    }

    /// A cell's text. That of a number is written into `buffer`, and reads back as the same number.
    #[inline]
    fn cell<'a>(&'a self, column: usize, row: usize, buffer: &'a mut String) -> Cell<'a> {
        match (&self.columns[column], self.place(column, row)) {
            (Column::Texts(texts), Some(place)) => Cell { text: trim(&texts[place]), kind: CellKind::Text },
            (Column::Numbers(numbers), Some(place)) if !numbers[place].is_nan() => {
                buffer.clear();
                let _ = write!(buffer, "{}", numbers[place]);
                Cell { text: buffer, kind: CellKind::Number }
            }
            _ => Cell::default(),
        }
    }

    fn record(&self, row: usize) -> KeptRecord {
        let mut buffer = String::new();
        let cells = (0..self.columns.len()).map(|column| {
            let Cell { text, kind } = self.cell(column, row, &mut buffer);
            (column, text.to_owned(), kind)
        });
        // Facilities need only know whether there are any runs.
        let geometry = self.shapes().map(|(_, shapes)| Geometry {
            vertices: shapes.vertices(row).to_vec(),
            runs: vec![Run::default(); usize::from(shapes.dimensions[row] > 0)],
            ..Geometry::default()
        });
        KeptRecord { line: row as u32, cells: cells.collect(), geometry, ..KeptRecord::default() }
    }

    fn shapes(&self) -> Option<(usize, &Shapes)> {
        self.columns.iter().enumerate().find_map(|(index, column)| match column {
            Column::Shapes(shapes) => Some((index, shapes)),
            _ => None,
        })
    }

    fn numbers(&self, column: usize) -> Option<&[f64]> {
        match &self.columns[column] {
            Column::Numbers(numbers) if numbers.len() == self.rows => Some(numbers),
            _ => None,
        }
    }
}

fn refused(Refusal(message): Refusal) -> Failure {
    Failure::Refused(message)
}

#[cfg(test)]
mod tests {
    use rand::rngs::ChaCha8Rng;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::request::AngleUnit;

    fn table(names: &[&str], columns: Vec<Column>, rows: usize) -> Columns {
        let names = names.iter().map(|&name| name.to_owned()).collect();
        Columns { names, columns, rows }
    }

    /// Rows in range, with an odd value now and then.
    fn numbers(random: &mut ChaCha8Rng, range: Range<f64>, rows: usize) -> Column {
        let odd = [f64::NAN, f64::INFINITY, 0.0, -0.0, -1.0, 90.0, 360.0, 361.0, 1e-300, 1e300, -999.0];
        let mut number = || match odd.get(random.random_range(0..400)) {
            Some(&odd) => odd,
            None => random.random_range(range.clone()),
        };
        Column::Numbers((0..rows).map(|_| number()).collect())
    }

    #[test]
    fn the_fast_path_reads_what_the_general_one_does() {
        let random = &mut ChaCha8Rng::seed_from_u64(1);
        let headers: [&[&str]; 4] = [
            &["lat", "lon", "weight", "name"],
            &["dec", "ra", "w", "set"],
            &["lat_rad", "lon", "a", "b"],
            &[],
        ];
        for case in 0..48 {
            let rows = if case == 0 { ROWS_PER_TASK + 9 } else { 150 };
            let ranges = [-1.5..1.5, if case < 24 { -170.0..170.0 } else { 0.0..6.0 }, 0.0..9.0, 0.0..3.0];
            let columns =
                table(headers[case % 4], ranges.map(|range| numbers(random, range, rows)).into(), rows);
            let angle_unit = [None, Some(AngleUnit::Rad), Some(AngleUnit::Hours)][case % 3];
            let args = InputArgs { skip_invalid: case % 5 < 4, angle_unit, ..InputArgs::default() };
            let Ok(layout) = columns.layout(Options::new(&args, Some("4"))) else {
                assert!(columns.names.is_empty(), "{case}");
                continue;
            };
            assert!(layout.number_columns().is_some(), "{case}");
            let [fast, general] = [true, false].map(|path| format!("{:?}", columns.collect(&layout, path)));
            assert!(fast == general, "{case}");
        }
    }

    #[test]
    fn the_fast_path_reads_points_among_other_shapes_as_the_general_one_does() {
        let (random, rows) = (&mut ChaCha8Rng::seed_from_u64(2), 500);
        let starts: Vec<_> = (0..=rows as u32).map(|row| row + [0, 0, 1, 1, 0][row as usize % 5]).collect();
        let Column::Numbers(coordinates) = numbers(random, -90.0..90.0, 2 * rows) else { unreachable!() };
        let shapes =
            Shapes { coordinates, starts, dimensions: (0..rows).map(|row| (row % 3) as i8).collect() };
        let columns =
            table(&["w", "shape"], vec![numbers(random, 0.0..9.0, rows), Column::Shapes(shapes)], rows);
        let args = InputArgs { skip_invalid: true, ..InputArgs::default() };
        let layout = columns.layout(Options::new(&args, None)).unwrap();
        assert!(layout.has_plain_geometry());
        let [fast, general] = [true, false].map(|path| columns.collect(&layout, path).unwrap());
        assert!(format!("{fast:?}") == format!("{general:?}"));
    }

    #[test]
    fn a_column_that_is_not_needed_may_be_left_short() {
        let rows = 1000;
        let label = |row| if row == rows - 1 { "Total".to_owned() } else { format!("site {row}") };
        let labels = Column::Texts(Columns::sampled_rows(rows).into_iter().map(label).collect());
        let [lat, lon, mut weight] = [10.5, 20.5, 1.0].map(|number| vec![number; rows]);
        weight[rows - 1] = 999.0;
        let columns = [labels].into_iter().chain([lat, lon, weight].map(Column::Numbers)).collect();
        let columns = table(&["site", "Latitude", "LON", "w"], columns, rows);
        let args = InputArgs::default();
        assert_eq!(columns.needed(&args).unwrap(), [1, 2, 3]);
        let refusal = columns.read(&args, None).unwrap_err().to_string();
        assert!(
            refusal.starts_with("row 999: \"Total, 10.5, 20.5, 999\" looks like a row of totals"),
            "{refusal}"
        );
    }
}

//! A sweep as one table: the columns of `summarize`, and those of each step.

use std::io::{self, Write};

use crate::output::number::{percent, readable, rounded_up, significant};
use crate::output::tabular::{self, Cell, Column};
use crate::output::{Sweep, SweepPoint, escape};
use crate::request::Parameter;
use crate::results::{self, Entry};

/// What the text has after the settings, for coverage and for the other objectives. The rest would not fit a screen.
#[rustfmt::skip]
const OF_COVERAGE: [&str; 10] = [
    "status", "covered_weight", "covered_share", "upper_bound", "covered_gap", "gain", "gain_per_unit", "arc_length", "jump", "route",
];
const OF_OTHERS: [&str; 10] = [
    "status",
    "value",
    "lower_bound",
    "gap",
    "gain",
    "gain_per_unit",
    "covered_share",
    "arc_length",
    "jump",
    "route",
];

/// It has these only where a gap is left open.
const OF_GAPS: [&str; 4] = ["upper_bound", "covered_gap", "lower_bound", "gap"];

const AS_PERCENTAGES: [&str; 3] = ["covered_share", "covered_gap", "gap"];

struct Row<'a> {
    point: &'a SweepPoint<'a>,
    entry: Entry,
}

type RowColumn<'a> = (&'static str, Box<dyn Fn(&Row<'a>) -> Cell + 'a>);

pub struct Table<'a> {
    sweep: &'a Sweep<'a>,
    columns: Vec<RowColumn<'a>>,
    rows: Vec<Row<'a>>,
}

impl<'a> Table<'a> {
    pub fn new(sweep: &'a Sweep<'a>, file: &str) -> io::Result<Self> {
        let row = |point: &'a SweepPoint| Ok(Row { point, entry: Entry::of(file, point.report)? });
        let rows = sweep.points.iter().map(row).collect::<io::Result<Vec<_>>>()?;
        let mut columns = Vec::<RowColumn>::new();
        for (heading, cell) in results::columns(rows.iter().map(|row| &row.entry)) {
            let cell = move |Row { point, entry }: &Row| {
                // A result does not say that one circle was allowed.
                let setting = point.settings.iter().find(|own| own.parameter().name() == heading);
                match (setting, cell(entry)) {
                    (Some(setting), _) => {
                        Cell::number(Some(setting.number(point.outcome.task.scale)), readable)
                    }
                    (None, Cell::Number { exact, .. }) if AS_PERCENTAGES.contains(&heading) => {
                        Cell::number(Some(exact), percent)
                    }
                    (None, other) => other,
                }
            };
            columns.push((heading, Box::new(cell)));
        }
        let own: [Column<Row<'a>>; 6] = [
            ("upper_bound", |row| {
                Cell::number(row.entry.covered.and_then(|covered| covered.upper_bound), rounded_up)
            }),
            ("edge_weight", |row| {
                Cell::number(row.entry.covered.and_then(|covered| Some(covered.edge?.weight)), readable)
            }),
            ("gain", |row| Cell::number(row.point.step.map(|step| step.gain), readable)),
            ("gain_per_unit", |row| {
                Cell::number(row.point.step.map(|step| step.gain_per_unit), |gain| significant(gain, 3))
            }),
            ("jump", |row| Cell::Flag(row.point.is_jump())),
            ("route", |row| Cell::text(row.point.route().as_deref())),
        ];
        columns.extend(own.map(|(heading, cell)| -> RowColumn { (heading, Box::new(cell)) }));
        Ok(Self { sweep, columns, rows })
    }

    pub fn write_csv(&self, out: &mut dyn Write, to_terminal: bool) -> io::Result<()> {
        tabular::write_csv(out, &self.columns, &self.rows, to_terminal)
    }

    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let (sweep, first) = (self.sweep, self.sweep.first());
        let has_gaps =
            sweep.points.iter().any(|point| !point.is_proven()) || first.outcome.task.settings.gap.is_some();
        let others = if first.is_coverage() { OF_COVERAGE } else { OF_OTHERS };
        let headings = first.settings.iter().map(|setting| setting.parameter().name()).chain(others);
        let columns: Vec<_> = headings
            .filter(|heading| has_gaps || !OF_GAPS.contains(heading))
            .filter(|&heading| {
                heading != "gain_per_unit"
                    || !matches!(sweep.parameter(), Parameter::Share | Parameter::Circles)
            })
            .filter(|&heading| {
                heading != "arc_length" || self.rows.iter().any(|row| row.entry.arc_length() != Some(0.0))
            })
            .filter_map(|heading| self.columns.iter().find(|column| column.0 == heading))
            .map(|(heading, cell)| (*heading, cell))
            .collect();
        writeln!(out, "{}\n", escape::terminal(&sweep.title()))?;
        tabular::write_aligned(out, &columns, &self.rows)?;
        let gain = if first.is_coverage() { "rise" } else { "fall" };
        writeln!(
            out,
            "\n{}. Lengths are in {}, and gain is the {gain} in {}.",
            sweep.proof(),
            first.report.units,
            sweep.up()
        )
    }
}

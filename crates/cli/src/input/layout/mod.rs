//! Decides what each column of a table means, from its header and its first rows.

mod angles;
mod choice;
mod comments;
pub mod context;
pub mod conversion;
mod describe;
mod field_choice;
mod field_names;
mod field_review;
pub mod header;
mod heading;
mod lists;
mod names;
mod orientation;
pub mod pairs;
mod parts;
pub mod position;
mod review;
mod rivals;
mod sample;
mod shape;
pub mod spans;
pub mod units;
mod weight;

pub use heading::Heading;

use super::cells::flaw::Fault;
use super::cells::wkt;
use super::error::{CURVE_ADVICE, Result, refuse};
use super::evidence::Evidence;
use super::options::Options;
use super::rows::record::{Record, Separator};
use crate::request::Kind;
use context::{Context, OrderBasis};
use conversion::Conversion;
use header::{Header, is_called};
use names::Family;
use position::{AngleColumns, Position, Scratch, Unit};
use review::Review;
use sample::Sample;
use shape::Shape;

/// How many rows are looked at. Titles and the header must be among them.
pub const SAMPLE_ROWS: usize = 128;

pub struct Layout<'a> {
    pub options: Options<'a>,
    pub separator: Separator,
    pub heading: Heading,
    pub position: Position,
    pub conversion: Option<Conversion>,
    pub weight: Option<usize>,
    pub name: Option<usize>,
    pub group: Option<usize>,
    pub subgroup: Option<usize>,
    pub kept: Vec<usize>,
    pub shape: Shape,
    pub context: Context,
}

impl<'a> Layout<'a> {
    pub fn new(
        heading: &Heading,
        rows: &[&Record],
        separator: Separator,
        options: Options<'a>,
    ) -> Result<Self> {
        if heading.names.is_empty() && rows.is_empty() {
            refuse!("no facilities: there are no rows of data");
        }
        let args = options.args;
        let mut heading = heading.clone();
        let lettered = heading.spread_over_angles(rows, separator, args);
        let width = rows.iter().map(|row| row.cells.len()).fold(heading.names.len(), usize::max);
        let header = heading.header(width);
        let declared = Conversion::declared(&heading, args)?;
        let is_projected = declared.as_ref().is_some_and(|declared| declared.system.is_projected());
        let sample = Sample { header, rows, args, is_projected };
        let mut texts = rows.iter().filter(|_| options.wants_shapes && heading.position.is_none());
        if let Some(row) = texts.find(|row| wkt::has_curve(&row.display())) {
            refuse!("{} {}: {CURVE_ADVICE}", separator.row_noun(), row.line);
        }
        let position = choice::choose(&sample, heading.position, lettered)?;

        let (mut used, mut of_weight) = (position.columns(), Evidence::default());
        if options.wants_shapes && position.convention().is_some() {
            refuse!("it holds orientations, not points, lines or polygons");
        }
        let weight =
            if options.wants_shapes { None } else { weight::choose(&sample, &used, &mut of_weight)? };
        let name = match &args.name {
            Some(wanted) => Some(header.select("--name", wanted)?),
            None => usual_name(header, heading.wants_exact_name),
        };
        let means_segment =
            |wanted| !heading.is_keyed && is_called(wanted, "segment") && header.select("", wanted).is_err();
        let select = |flag, wanted: Option<_>| {
            wanted
                .filter(|&wanted| !means_segment(wanted))
                .map(|wanted| header.select(flag, wanted))
                .transpose()
        };
        let group = select("--group-by", options.group_by)?;
        let subgroup =
            args.subgrouping.as_ref().map_or(Ok(None), |own| select(own.flag, own.column.as_deref()))?;
        let kept = header.select_kept(&args.keep)?;

        let wants_shapes = options.wants_shapes;
        let review =
            Review { sample: &sample, heading: &heading, position: &position, weight, name, wants_shapes };
        let mut evidence = review.evidence();
        evidence.absorb(of_weight);
        let conversion = Conversion::settle(declared, &sample, &heading, &position, &mut evidence)?;
        review.check_geometry(conversion.as_ref().map(|own| &*own.system), &mut evidence)?;
        let context = Context {
            kind: Kind {
                is_celestial: is_celestial(header, &position),
                ..args.orientation.kind(position.convention())
            },
            separator,
            evidence,
            order: order_basis(&sample, &position),
            swap_advice: describe::swap_advice(&sample, &position),
            groups_by_segment: options.group_by.is_some() && group.is_none(),
            subgroups_by_segment: args.subgrouping.is_some() && subgroup.is_none(),
            wants_shapes,
            kept_names: kept.iter().map(|&column| header.title(column)).collect(),
            is_projected: conversion.as_ref().is_some_and(|own| own.system.is_projected()),
            system: conversion.as_ref().map(|own| own.system.clone()).filter(|system| !system.is_plain()),
            has_columns: !(heading.is_keyed && heading.position.is_some()),
            names_angles: names::axis_name(header.name(used[0]))
                .is_some_and(|name| name.family != Family::Gis),
            converted_from: position.units()[1].name(),
            may_be_hours: !is_projected && review.may_be_hours(),
            may_be_radians: !is_projected && args.crs.is_none() && review.may_be_radians(),
        };
        used.extend(weight);
        // A group in the last column takes in any words after it, so it cannot shift.
        used.extend([group, subgroup].into_iter().flatten().filter(|group| group + 1 < heading.names.len()));
        let shape = Shape::new(&heading, rows, separator, &used, weight);
        Ok(Self {
            options,
            separator,
            heading,
            position,
            conversion,
            weight,
            name,
            group,
            subgroup,
            kept,
            shape,
            context,
        })
    }

    /// Reads a row's positions into `scratch`, as checked degrees.
    #[inline]
    pub fn read_position(&self, row: &Record, scratch: &mut Scratch) -> Result<(), Fault> {
        let Some(conversion) = &self.conversion else { return self.position.read(row, scratch) };
        self.position.read_raw(row, scratch)?;
        let column = self.position.start(1);
        scratch.check_system(row, |own| conversion.admits(own)).map_err(|flaw| (column, flaw))?;
        conversion.apply(scratch, column, self.options.args)?;
        self.position.check(scratch)
    }

    /// The fast paths convert no system, and read no subgroups or kept columns.
    fn has_fast_paths(&self) -> bool {
        self.conversion.is_none() && self.subgroup.is_none() && self.kept.is_empty()
    }

    /// The columns of the two coordinates, if a plain number in each is that angle in its unit.
    pub fn number_columns(&self) -> Option<[usize; 2]> {
        let (Position::Angles(angles) | Position::Unordered(angles)) = &self.position else { return None };
        let are_numbers = self.has_fast_paths() && angles.iter().all(AngleColumns::is_one_number);
        are_numbers.then(|| angles.each_ref().map(|angle| angle.start))
    }

    /// The same, if that unit is degrees.
    pub fn plain_columns(&self) -> Option<[usize; 2]> {
        self.number_columns().filter(|_| self.position.units().iter().all(|unit| unit.name().is_none()))
    }

    /// Whether the positions are those of the rows' own geometry, as they stand.
    #[cfg(any(test, feature = "parquet", feature = "python"))]
    pub fn has_plain_geometry(&self) -> bool {
        self.has_fast_paths()
            && !self.context.subgroups_by_segment
            && matches!(self.position, Position::Geometry(_))
    }

    /// Every column whose value matters.
    pub fn used_columns(&self) -> Vec<usize> {
        let single = [self.weight, self.name, self.group, self.subgroup].into_iter().flatten();
        [self.position.columns(), single.collect(), self.kept.clone()].concat()
    }

    pub fn is_readable(&self, row: &Record, scratch: &mut Scratch) -> bool {
        self.shape.check(&row.cells).is_ok()
            && self.read_position(row, scratch).is_ok()
            && !scratch.positions.is_empty()
    }

    pub fn count_readable(&self, rows: &[&Record]) -> usize {
        let mut scratch = Scratch::default();
        rows.iter().filter(|row| self.is_readable(row, &mut scratch)).count()
    }
}

/// The names that the flags ask for, and those that are used without being asked for.
pub fn wanted_names<'a>(options: Options<'a>) -> Vec<&'a str> {
    let args = options.args;
    let subgroup = args.subgrouping.as_ref().and_then(|own| own.column.as_deref());
    let labels =
        [args.weight.as_deref(), args.name.as_deref(), options.group_by, subgroup].into_iter().flatten();
    let flags = args.position_columns().chain(labels).flat_map(|flag| flag.split('+').chain([flag]));
    let kept = args.keep.iter().flat_map(|list| list.split(',').map(str::trim).chain([&**list]));
    flags.chain(kept).chain(weight::NAMES).chain(["name"]).collect()
}

/// The columns whose first rows could decide the layout. If the header shows where the position is, those are
/// the ones that are named for a role, and the neighbours that may hold a coordinate's minutes or its sign.
#[cfg(feature = "parquet")]
pub fn columns_that_may_count(heading: &Heading, options: Options) -> Vec<usize> {
    const WORDS: [&str; 7] = ["name", "z", "wkt", "geom", "geometry", "shape", "geojson"];
    let (header, args) = (heading.header(heading.names.len()), options.args);
    let is_shown =
        heading.position.is_some() || args.names_position() || !pairs::usual(header.names).is_empty();
    let has_role = |name: &str| {
        names::has_word(&names::words(name), &WORDS)
            || names::names_side(name)
            || angles::names_hemisphere(name)
    };
    let flagged: Vec<_> =
        wanted_names(options).iter().filter_map(|name| header.select("", name).ok()).collect();
    let starts = flagged
        .iter()
        .copied()
        .filter(|_| args.names_position())
        .chain(header.columns_where(may_name_position));
    let parts = starts.flat_map(|start| [vec![start], parts::named(header.names, start)].concat());
    let mut columns: Vec<_> = parts.flat_map(|column| column.saturating_sub(1)..column + 4).collect();
    columns.extend(header.columns_where(|name| !is_shown || has_role(name)));
    (0..header.width).filter(|column| columns.contains(column) || flagged.contains(column)).collect()
}

/// Whether a column of this name may hold a coordinate, both, or an angle of an orientation.
pub fn may_name_position(name: &str) -> bool {
    names::axis_name(name).is_some()
        || names::names_pair(name)
        || pairs::is_planar(name)
        || field_names::role(name).is_some()
}

fn is_celestial(header: Header, position: &Position) -> bool {
    let galactic = pairs::galactic(header.names);
    let names_sky = |column| {
        names::names_sky(header.name(column)) || galactic.iter().any(|pair| pair.longitude == column)
    };
    position.convention().is_none()
        && (position.units()[1].name() == Unit::Hours.name() || position.columns().into_iter().any(names_sky))
}

fn order_basis(sample: &Sample, position: &Position) -> OrderBasis {
    match *position {
        _ if position.is_unordered() => OrderBasis::Open,
        Position::Pair(column, ..) if choice::stated_order(sample, column).is_none() => OrderBasis::Assumed,
        _ => OrderBasis::Stated,
    }
}

/// The column called "name", or else the only one with that word, such as "Volcano Name".
fn usual_name(header: Header, must_be_exact: bool) -> Option<usize> {
    let exact = header.names.iter().position(|name| name.eq_ignore_ascii_case("name"));
    exact.or_else(|| match header.columns_where(|name| names::has_word(&names::words(name), &["name"]))[..] {
        [column] if !must_be_exact => Some(column),
        _ => None,
    })
}

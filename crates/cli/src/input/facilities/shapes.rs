//! Makes shapes of the runs of a file's rows, dividing the edges that are not great circles.

use std::sync::atomic::Ordering;

use girdle_geom::internal::{Untraced, point_inside, trace};
use girdle_geom::{Point, Shapes};

use super::table::Row;
use crate::input::cells::geometry::{Role, Run};
use crate::input::error::{CURVE_ADVICE, Refusal, Result, counted, refuse};
use crate::input::evidence::Evidence;
use crate::input::layout::context::Context;
use crate::input::limits::{SHAPE_VERTICES, check_vertices};
use crate::request::{InputArgs, Origin, ShapeSet};

const CLOSED: [&str; 2] = [
    "closed segments are read as lines, not polygons",
    "put # @VGMT1.0 @GPOLYGON, or @GLINESTRING, on the file's first line",
];
const LONG: [&str; 2] = [
    "an edge spans over 180 degrees of longitude, so it runs the long way round",
    "if it should cross the antimeridian, cut it there or write longitudes beyond 180",
];

struct Pen<'a> {
    context: &'a Context,
    args: &'a InputArgs,
    shapes: Shapes,
    vertices: usize,
    /// The first vertex of the shape that is being drawn.
    anchor: [f64; 2],
}

/// The x and y of each vertex of a run, with a ring's closing one.
type Path = Vec<[f64; 2]>;

/// Each row comes with its name.
pub fn draw<'a>(
    mut rows: impl Iterator<Item = (Row, &'a str)>,
    runs: &[Run],
    context: &Context,
    args: &InputArgs,
    evidence: &mut Evidence,
) -> Result<ShapeSet> {
    let noun = context.separator.row_noun();
    let mut pen = Pen { context, args, shapes: Shapes::default(), vertices: 0, anchor: [0.0; 2] };
    // GMT's first segment needs no mark.
    let leading = runs.first().filter(|run| run.role == Role::Segment).copied().unwrap_or_default();
    let runs = [Run { start: 0, ..leading }].into_iter().chain(runs.iter().copied());
    let ends = runs.clone().skip(1).map(|run| run.start).chain([usize::MAX]);
    let paths = runs.zip(ends).filter_map(|(run, end)| {
        let rows = Vec::from_iter(rows.by_ref().take(end - run.start));
        let mut path = Path::from_iter(rows.iter().map(|(row, _)| [row.longitude, row.latitude]));
        path.extend(run.role.is_closed().then_some(*path.first()?));
        Some((rows, run, path))
    });
    let (mut paths, mut closed, mut long, mut origins) = (paths.peekable(), None, None, Vec::new());
    while let Some((rows, run, path)) = paths.next() {
        let (line, mut parts) = (rows[0].0.line, vec![path]);
        while let Some((.., ring)) =
            paths.next_if(|(_, next, _)| run.role == Role::FirstRing && next.role == Role::NextRing)
        {
            parts.push(ring);
        }
        if run.role == Role::Segment && parts[0].len() > 3 && parts[0].first() == parts[0].last() {
            closed.get_or_insert(line);
        }
        if run.role != Role::Points
            && !run.is_spherical
            && !context.is_projected
            && parts.iter().any(goes_long_way)
        {
            long.get_or_insert(line);
        }
        pen.add(run, &parts).map_err(|Refusal(cause)| Refusal(format!("{noun} {line}: {cause}")))?;
        origins.extend(rows[..pen.shapes.iter().len() - origins.len()].iter().map(|&(row, name)| Origin {
            name: (!name.is_empty()).then(|| name.to_owned()),
            row: Some(row.line.into()),
            ..Origin::default()
        }));
    }
    for (line, [guess, remedy]) in [closed.zip(Some(CLOSED)), long.zip(Some(LONG))].into_iter().flatten() {
        evidence.doubt(format_args!("{guess} (first {noun} {line})"), remedy);
    }
    evidence.note(format!("read {}", counted(pen.shapes.iter().len(), "shape")));
    Ok(ShapeSet { shapes: pen.shapes, origins, ..ShapeSet::default() })
}

fn goes_long_way(path: &Path) -> bool {
    let is_at_pole = |ends: &[[f64; 2]]| ends.iter().all(|[_, y]| y.abs() == 90.0);
    path.windows(2).any(|ends| (ends[0][0] - ends[1][0]).abs() > 180.0 && !is_at_pole(ends))
}

impl Pen<'_> {
    /// Only a polygon has more than one part.
    fn add(&mut self, run: Run, parts: &[Path]) -> Result<()> {
        if self.args.stop.load(Ordering::Relaxed) {
            refuse!("reading was interrupted");
        }
        if run.role.is_closed() && parts.iter().any(|ring| ring.len() < 4) {
            refuse!("{}", girdle_geom::Error::ShortRing);
        }
        self.anchor = parts[0][0];
        let is_straight = !run.is_spherical && run.role != Role::Points;
        let traced = parts.iter().map(|path| self.trace(path, is_straight)).collect::<Result<Vec<_>>>()?;
        let inside = || point_inside(parts, &traced, &|at| self.place(at, self.anchor));
        let added = match run.role {
            Role::Controls => refuse!("{CURVE_ADVICE}"),
            Role::NextRing => refuse!("a hole follows no polygon"),
            Role::FirstRing => match is_straight.then(inside).flatten() {
                Some(inside) => self.shapes.add_polygon_around(inside, &traced),
                None => self.shapes.add_polygon(&traced),
            },
            _ if run.role != Role::Points && traced[0].len() > 1 => self.shapes.add_line(&traced[0]),
            _ => {
                traced[0].iter().for_each(|&point| self.shapes.add_point(point));
                Ok(())
            }
        };
        added.map_err(|error| Refusal(error.to_string()))
    }

    fn trace(&mut self, path: &Path, is_straight: bool) -> Result<Vec<Point>> {
        let room = SHAPE_VERTICES - self.vertices;
        let points = match trace(
            path,
            is_straight,
            &|at| self.place(at, if is_straight { self.anchor } else { at }),
            room,
        ) {
            Ok(points) => points,
            Err(Untraced::OffTheMap([x, y])) => {
                refuse!("the edge to {x} {y} leaves the coordinate system's range")
            }
            Err(Untraced::TooLong) => refuse!(
                "with their edges divided, the shapes have more vertices than the limit of {SHAPE_VERTICES}; clip \
                 them to the region that matters"
            ),
        };
        if (self.vertices + points.len()).leading_zeros() < self.vertices.leading_zeros() {
            check_vertices(self.vertices + points.len())?;
        }
        self.vertices += points.len();
        Ok(points)
    }

    fn place(&self, xy: [f64; 2], anchor: [f64; 2]) -> Option<Point> {
        let [x, y] =
            self.context.system.as_ref().map_or(Some(xy), |system| Some(system.to_degrees(xy, anchor)?.0))?;
        Point::from_degrees(y, x).ok()
    }
}

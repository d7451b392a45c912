//! What a map shows, whichever kind it is.

use std::f64::consts::PI;

use girdle_engine::{Facility, Side};
use girdle_geom::Point;

use super::band::{self, Patch};
use super::projection::Xy;
use super::region::Region;
use super::shapes::{self, ShapeLayer};
use super::{naming, thinning};
use crate::output::curve::Curve;
use crate::output::fit::{Connection, Fit, Part};
use crate::output::format::number::count;
use crate::output::report::{Confidence, Outcome, Report};
use crate::output::summary::Summary;
use crate::request::{Task, Typical};

/// In characters.
pub const LONGEST_NAME: usize = 60;

/// With more facilities than this, a line from each to the circle would hide the map.
const MOST_CONNECTED: usize = 150;

/// Beyond so many parts, their numbers would hide the map, and only those with a facility in sight are drawn.
const MOST_NUMBERED: usize = 100;

/// The rest of more circles than this about one centre would hide their arcs.
const MOST_WHOLE: usize = 10;

/// The radius in pixels of one disc with the area of all the dots: for equal ones, and at most for weighted ones.
/// These are 2% and 21% of the smallest map.
const DOT_SCALES: [f64; 2] = [50.0, 150.0];

pub struct Scene<'a> {
    pub outcome: Outcome<'a>,
    pub report: &'a Report,
    pub summary: &'a Summary<'a>,
    pub fit: &'a Fit,
    /// The indices of the facilities to draw, in order.
    pub shown: Vec<usize>,
    /// Those of the parts to draw, in order.
    pub drawn: Vec<usize>,
    /// The least and the greatest weight.
    pub weights: [f64; 2],
    /// The places that the circle had to pass through.
    pub through: Vec<Point>,
    pub shapes: Vec<ShapeLayer>,
    /// Every answer that the map must suit: its own or, for a sweep, that of each point.
    pub answers: Vec<Outcome<'a>>,
    /// The indices of the facilities to name, the most important first.
    pub named: Vec<usize>,
}

impl<'a> Scene<'a> {
    /// It shows no facility and no part until it is [`Scene::thinned`].
    pub fn new(summary: &'a Summary<'a>) -> Self {
        let Summary { outcome, report, .. } = *summary;
        let weights = outcome.table.facilities().iter().map(Facility::weight);
        let weights =
            weights.fold([f64::MAX, 0.0], |[least, most], weight| [least.min(weight), most.max(weight)]);
        // A map draws an axis at the end that the arc serves.
        let is_on_arc = summary.kind.convention.is_none() && outcome.best.is_none();
        let drawn =
            |&point| outcome.fit.main().filter(|_| is_on_arc).map_or(point, |part| part.end_of(point));
        let through = outcome.task.through.iter().map(drawn).collect();
        Self {
            outcome,
            report,
            summary,
            fit: outcome.fit,
            shown: Vec::new(),
            drawn: Vec::new(),
            weights,
            through,
            shapes: shapes::layers(outcome.task),
            answers: vec![outcome],
            named: Vec::new(),
        }
    }

    /// The same facilities, with another of its answers. It leaves the shapes to this one.
    pub fn showing(&self, summary: &'a Summary<'a>) -> Self {
        let Summary { outcome, report, .. } = *summary;
        let (shown, through, drawn) =
            (self.shown.clone(), self.through.clone(), (0..outcome.fit.parts.len()).collect());
        let (shapes, answers, weights) = (Vec::new(), vec![outcome], self.weights);
        Self {
            outcome,
            report,
            summary,
            fit: outcome.fit,
            shown,
            drawn,
            weights,
            through,
            shapes,
            answers,
            named: Vec::new(),
        }
    }

    pub fn titles(&self) -> Vec<String> {
        self.outcome.task.map.titles(self.summary.title())
    }

    /// The poles of the fit, and those of the best one.
    pub fn poles(&self) -> impl Iterator<Item = Point> + use<'a> {
        poles(self.fit).chain(self.best_points())
    }

    /// The centres that are worth a mark, each with the index of the part whose colour it takes.
    pub fn centers(&self) -> impl Iterator<Item = (usize, Point)> {
        let own = self.fit.parts.iter().enumerate().filter(|_| self.fit.shared_center().is_none());
        let own = own.filter_map(|(index, part)| Some((index, part.landmark()?)));
        own.chain(poles(self.fit).map(|pole| (0, pole)))
    }

    /// The parts to draw, with their indices.
    pub fn parts(&self) -> impl Iterator<Item = (usize, &'a Part)> + Clone {
        self.drawn.iter().map(|&index| (index, &self.fit.parts[index]))
    }

    /// Whether each part is marked with its number.
    pub fn has_numbers(&self) -> bool {
        (2..=MOST_NUMBERED).contains(&self.fit.parts.len())
    }

    /// What is drawn of a whole circle beyond its arc.
    pub fn rest(&self, part: &Part) -> Option<Curve> {
        part.rest().filter(|_| self.fit.shared_center().is_none() || self.fit.parts.len() <= MOST_WHOLE)
    }

    /// Chooses the facilities to show, for a drawing of this height.
    pub fn thinned(self, height: f64, pixel: impl Fn(Point) -> Xy) -> Self {
        let facilities = self.outcome.table.facilities();
        let pixel = |index| pixel(self.point(index));
        let named = naming::choose(&self.answers, self.has_unequal_weights(), pixel);
        let shown = thinning::choose(facilities, height, pixel, named.iter().copied().chain(self.support()));
        let mut drawn: Vec<_> = match self.fit.parts.len() {
            count @ ..=MOST_NUMBERED => (0..count).collect(),
            _ => shown
                .iter()
                .filter_map(|&index| self.outcome.connection(index).number().checked_sub(1))
                .collect(),
        };
        drawn.sort_unstable();
        drawn.dedup();
        Self { shown, drawn, named, ..self }
    }

    pub fn weight(&self, index: usize) -> f64 {
        self.outcome.table.facilities()[index].weight()
    }

    /// Of an axis, the end that the arc serves.
    pub fn point(&self, index: usize) -> Point {
        self.outcome.connection(index).end
    }

    /// The indices of the facilities that fix the circle.
    pub fn support(&self) -> impl Iterator<Item = usize> {
        self.fit.support.iter().map(|support| support.index)
    }

    /// The indices of the facilities that get a line to the circle.
    pub fn connected(&self) -> Vec<usize> {
        if self.report.facilities <= MOST_CONNECTED {
            self.served(true).collect()
        } else {
            self.support().collect()
        }
    }

    /// The indices of the facilities to draw that the circle serves, or of those that it leaves out.
    pub fn served(&self, is_served: bool) -> impl Iterator<Item = usize> {
        self.shown.iter().copied().filter(move |&index| naming::is_served(&self.answers, index) == is_served)
    }

    /// Whether each facility takes the colour of what serves it.
    fn has_colors(&self) -> bool {
        self.fit.network.is_some() && self.answers.len() == 1
    }

    /// Those that are served, by the index of the part whose colour they take. The plain ones come first.
    pub fn served_by_color(&self) -> Vec<(Option<usize>, Vec<usize>)> {
        let has_colors = self.has_colors();
        let parts = self.drawn.iter().copied().filter(|_| has_colors);
        let mut groups: Vec<_> =
            [None].into_iter().chain(parts.map(Some)).map(|part| (part, Vec::new())).collect();
        for index in self.served(true) {
            let group = if has_colors { self.place_of(&self.outcome.connection(index)) } else { 0 };
            groups[group].1.push(index);
        }
        groups
    }

    /// For a facility that is shown: the place from 1 of its part among those drawn, or 0 for what exists.
    pub fn place_of(&self, connection: &Connection) -> usize {
        self.drawn.partition_point(|&part| part < connection.number())
    }

    /// Whether any line to the circle has a length.
    pub fn has_connections(&self) -> bool {
        let is_off = |index| self.outcome.connection(index).side() != Side::On;
        !self.fit.is_exact && self.connected().into_iter().any(is_off)
    }

    pub fn has_unequal_weights(&self) -> bool {
        self.weights[0] < self.weights[1]
    }

    /// In pixels: the radius of the heaviest facility's dot, and of the smallest dot that is drawn.
    pub fn dot_radii(&self) -> [f64; 2] {
        let plain = (DOT_SCALES[0] / (self.shown.len() as f64).sqrt()).clamp(1.2, 4.0);
        let largest = if self.has_unequal_weights() { (2.5 * plain).max(7.0) } else { plain };
        // Many weights of one size would merge into a blot, so all the dots share a limited area.
        let area: f64 = self.shown.iter().map(|&index| self.weight(index) / self.weights[1]).sum();
        [largest.min(DOT_SCALES[1] / area.sqrt()).max(plain), (0.5 * plain).max(0.9)]
    }

    /// The radius of a facility's dot, by its index.
    pub fn dot_radius(&self) -> impl Fn(usize) -> f64 {
        let [largest, smallest] = self.dot_radii();
        move |index| smallest.max(largest * (self.weight(index) / self.weights[1]).sqrt())
    }

    /// How far along the sphere the covered facilities may be from the circle or, where the worst distance counts,
    /// the heaviest.
    pub fn band(&self) -> Option<f64> {
        // Bands round many circles about one centre would merge.
        let main = self.fit.main().filter(|_| self.fit.shared_center().is_none())?;
        if let Some(covered) = &self.fit.covered {
            return Some(covered.half_width.min(PI));
        }
        let is_of_worst = self.summary.profile.typical == Typical::Worst && !self.fit.is_exact;
        is_of_worst.then(|| main.reach(self.fit.value / self.weights[1]))
    }

    /// The band round what is built. On a stereonet, that is only the arcs that are answers by themselves.
    pub fn patches(&self) -> Vec<Patch> {
        let is_on_a_net = self.summary.kind.convention.is_some();
        let built = self
            .fit
            .parts
            .iter()
            .enumerate()
            .filter(|&(index, part)| if is_on_a_net { part.is_cut() } else { self.fit.is_built(index) });
        built.filter_map(|(_, part)| Some(band::patches(part.arc(), self.band()?))).flatten().collect()
    }

    /// For a stereonet: the band round each whole circle, as that part and the radii of its edges.
    pub fn annuli(&self) -> impl Iterator<Item = (&Part, [f64; 2])> {
        let circles = self.fit.parts.iter().filter(|part| !part.is_cut());
        circles.filter_map(|part| Some((part, [part.radius() - self.band()?, part.radius() + self.band()?])))
    }

    /// The limits on the radius that the circle does not already trace. Round an arc's centre they would mean nothing.
    pub fn radius_limits(&self) -> Vec<f64> {
        let Task { question, scale, .. } = self.outcome.task;
        let limits = [question.conditions.min_radius, question.conditions.max_radius].into_iter().flatten();
        limits
            .filter(|_| !self.outcome.solved().is_cut())
            .map(|limit| scale.radians(limit))
            .filter(|&limit| {
                limit > 0.0 && self.outcome.solved().parts.iter().any(|part| part.radius() != limit)
            })
            .collect()
    }

    /// The circles that those limits make round each centre that had to meet them.
    pub fn limit_circles(&self) -> impl Iterator<Item = Curve> {
        let round = |part: &'a Part| {
            self.radius_limits().into_iter().map(|limit| Curve::around(part.center(), limit))
        };
        self.outcome.solved().parts.iter().flat_map(round)
    }

    /// For `evaluate --compare`: the parts of the best fit, unless its poles stand for them.
    pub fn best(&self) -> impl Iterator<Item = &'a Part> + use<'a> {
        self.outcome
            .best
            .into_iter()
            .filter(|best| best.shared_center().is_none())
            .flat_map(|best| &best.parts)
    }

    /// Those poles, or those of its parts that are points.
    pub fn best_points(&self) -> impl Iterator<Item = Point> + use<'a> {
        let points = self.best().filter(|best| best.is_point()).filter_map(Part::landmark);
        points.chain(self.outcome.best.into_iter().flat_map(poles))
    }

    pub fn confidence(&self) -> Option<Confidence> {
        self.report.compare.as_ref().map_or(self.report.confidence, |best| best.confidence)
    }

    /// Round the centre, or along an arc, each with its id in a figure. They may overlap.
    pub fn regions(&self) -> Vec<(&'static str, Region)> {
        let (Some(part), Some(Confidence { center, arc, .. })) =
            (self.outcome.solved().main(), self.confidence())
        else {
            return Vec::new();
        };
        let [start, middle, end] = part.arc().waypoints();
        let ellipses = match arc {
            Some(arc) => vec![
                ("confidence-start", start, arc.start),
                ("confidence", middle, arc.middle),
                ("confidence-end", end, arc.end),
            ],
            None if self.fit.shared_center().is_some() => vec![
                ("confidence", part.center(), center),
                ("confidence-antipode", part.center().antipode(), center),
            ],
            None => vec![("confidence", part.center(), center)],
        };
        ellipses
            .into_iter()
            .filter_map(|(id, point, ellipse)| Some((id, Region::new(point, ellipse)?)))
            .collect()
    }

    pub fn notes(&self) -> Vec<String> {
        let ([shown, all], kind) = ([self.shown.len(), self.report.facilities], self.summary.kind);
        let thinned = (shown != all).then(|| {
            format!(
                "Thinned to {} of {}: {}.",
                count(shown as u64),
                self.summary.counted(all),
                thinning::RULE
            )
        });
        let ends = (kind.is_axial && kind.convention.is_none())
            .then(|| "Each axis is drawn at the end that the arc serves.".to_owned());
        let colors = (self.has_colors() && !self.fit.parts.is_empty())
            .then(|| format!("Each {} has the colour of what serves it.", kind.nouns()[0]));
        let partial = (self.drawn.len() < self.fit.parts.len())
            .then(|| "Only the arcs of those shown are drawn.".to_owned());
        let simplified = self.shapes.iter().filter(|layer| layer.is_thinned);
        let simplified = simplified.map(|layer| {
            format!("{} shapes are drawn with fewer vertices than they have.", layer.role.adjective)
        });
        thinned.into_iter().chain(partial).chain(ends).chain(colors).chain(simplified).collect()
    }
}

/// The centre that a fit's parts share, and its antipode.
fn poles(fit: &Fit) -> impl Iterator<Item = Point> + use<> {
    fit.shared_center().into_iter().flat_map(|center| [center, center.antipode()])
}

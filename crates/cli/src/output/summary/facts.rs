//! The summary as labelled facts.

use girdle_engine::Facility;

use super::{arc, certainty, groups, network, obstacles, proof};
use crate::output::fit::{Fit, Part};
use crate::output::format::field;
use crate::output::format::number::{self, counted, percent, readable, rounded_down, rounded_up};
use crate::output::report::{Arc, Conditions, Covered, Ellipse, Orientation, Outcome, Report, Status};
use crate::request::{
    CircleKind, Distance, Kind, LatLon, Need, Profile, Quantity, Scale, Typical, Unit, Wording,
};

/// The least eigenvalue of a girdle that is 0.3° thick is 0.00003, and keeps two digits.
const EIGENVALUE_DECIMALS: i32 = 6;

/// A label and what it says.
pub type Fact = (&'static str, String);

/// A heading and its facts.
pub type Section = (String, Vec<Fact>);

pub struct Summary<'a> {
    pub outcome: Outcome<'a>,
    pub report: &'a Report,
    pub profile: &'static Profile,
    pub kind: Kind,
    /// Whether any weight differs from 1.
    pub is_weighted: bool,
    /// How many decimals of a degree matter.
    pub decimals: i32,
}

impl<'a> Summary<'a> {
    pub fn new(outcome: Outcome<'a>, report: &'a Report) -> Self {
        let is_weighted = outcome.table.facilities().iter().any(|facility| facility.weight() != 1.0);
        let worst = worst_distance(outcome, report);
        let typical = report.mean_distance.or(report.rms_distance).unwrap_or(worst);
        // Nor should it move by more than a tenth of the room that it has to spare.
        let typical = room_to_spare(report).map_or(typical, |room| (100.0 * room).min(typical + room));
        // A circle typed back in from the text should move by a thousandth of a typical distance at most.
        let degrees = (typical / outcome.task.scale.length(1.0)).to_degrees();
        let (kind, magnitude) = (outcome.task.kind, number::magnitude(degrees.max(1e-20)));
        // A compass is read to a degree, and there a hundredth of a typical distance is more than enough.
        let decimals =
            if kind.convention.is_some() { (2 - magnitude).clamp(2, 9) } else { (3 - magnitude).clamp(4, 9) };
        Self { outcome, report, profile: report.objective.profile(), kind, is_weighted, decimals }
    }

    pub fn title(&self) -> String {
        let report = self.report;
        let facilities = self.counted(report.facilities);
        let shape = self.subject(self.outcome.fit, self.shape());
        let subject = match (report.search_status(report.status), report.point) {
            (Status::Evaluated, _) if self.outcome.fit.parts.is_empty() => {
                return format!("What exists, scored on {facilities}");
            }
            (Status::Evaluated, _) => return format!("Your {shape}, scored on {facilities}"),
            (_, Some(_)) => self.choose(&self.profile.point_title).to_owned(),
            (Status::Optimal, None) => format!("Best {shape}"),
            (_, None) => format!("Best {shape} found"),
        };
        format!("{subject} for {facilities}: {}{}", self.choose(&self.profile.goal), self.band())
    }

    /// What a heading calls a fit, which is `plain` unless it is a network.
    fn subject(&self, fit: &Fit, plain: &str) -> String {
        if fit.network.is_some() { network::subject(self, fit) } else { plain.to_owned() }
    }

    /// Such as "arc 2", for the part with this index.
    pub fn name(&self, part: usize) -> String {
        network::name(self, self.outcome.fit, part)
    }

    /// Such as "16 planes".
    pub fn counted(&self, facilities: usize) -> String {
        let [one, many] = self.kind.nouns();
        counted(facilities as u64, one, many)
    }

    /// What `--within` or `--share` adds to the goal.
    fn band(&self) -> String {
        let Some(&Conditions { within, share, .. }) = self.report.conditions.as_ref() else {
            return String::new();
        };
        match (within.map(|within| self.length(within)), share) {
            (Some(within), _) if self.profile.within == Need::Required => format!(" within {within}"),
            (Some(within), _) => format!(", capped at {within}"),
            (None, Some(share)) => {
                let whole = if self.is_weighted { "the weight" } else { "them" };
                format!(" to {}% of {whole}", readable(100.0 * share))
            }
            (None, None) => String::new(),
        }
    }

    pub fn choose(&self, wording: &Wording) -> &'static str {
        if self.is_weighted { wording.weighted } else { wording.plain }
    }

    /// The orbit's height, if the circle is a ground track.
    pub fn altitude(&self) -> Option<f64> {
        self.report.conditions.as_ref()?.altitude
    }

    pub fn shape(&self) -> &'static str {
        self.outcome.fit.main().map_or("network", |part| self.noun(part))
    }

    pub(super) fn noun(&self, part: &Part) -> &'static str {
        let is_of_orientations = self.kind.convention.is_some();
        match self.report.circle {
            _ if self.altitude().is_some() => "orbit",
            _ if part.is_cut() => part.noun(),
            CircleKind::Great => "great circle",
            CircleKind::Any if part.is_point() && is_of_orientations => "axis",
            CircleKind::Any if part.is_point() => "point",
            CircleKind::Any if is_of_orientations => "cone",
            CircleKind::Any => "circle",
        }
    }

    /// What was asked, the circle, its score and its proof.
    pub fn facts(&self) -> Vec<Fact> {
        let report = self.report;
        let mut facts = self.parts(self.outcome.fit);
        facts.extend(self.score());
        facts.extend(network::existing(self));
        facts.extend(arc::served(self, self.outcome.fit));
        if let ([only], None) = (&self.outcome.fit.parts[..], self.outcome.fit.shared_center()) {
            facts.extend(self.tensor(report.orientation.filter(|_| !report.arc_only)));
            let serves_any = (0..report.facilities).any(|index| self.outcome.fit.serves(0, index));
            facts.extend(self.covering_arc(only, serves_any));
        }
        facts.extend(certainty::confidence(self, report.confidence));
        facts.extend(report.great_circle_test.map(|test| certainty::test(self, test)));
        facts.extend(self.conditions().filter(|_| report.compare.is_none()));
        facts.extend(match report.status {
            Status::Evaluated => obstacles::broken(self),
            _ => obstacles::touched(self, &report.contacts),
        });
        facts.extend(self.assumptions());
        if report.status != Status::Evaluated {
            facts.extend(proof::status(self, report.status, report.value, report.lower_bound));
        }
        facts
    }

    /// All that follows those facts: any comparison, and each of several circles.
    pub fn sections(&self) -> Vec<Section> {
        let members = self.report.compare.as_ref().map_or(&self.report.circles, |best| &best.circles);
        self.comparison().into_iter().chain(network::sections(self, self.outcome.solved(), members)).collect()
    }

    /// For `evaluate --compare`: the best circle, and what it saves.
    pub fn comparison(&self) -> Option<Section> {
        let best = self.report.compare.as_ref()?;
        let mut facts = self.parts(self.outcome.solved());
        facts.extend(self.objective(best.value, best.covered, self.outcome.solved().is_exact));
        facts.extend(arc::served(self, self.outcome.solved()));
        facts.extend(best.center_distance.map(|apart| ("From yours", self.length(apart))));
        facts.push(("Saving", proof::saving(self, best)));
        facts.extend(certainty::confidence(self, best.confidence));
        facts.extend(self.conditions());
        facts.extend(obstacles::touched(self, &best.contacts));
        facts.extend(proof::status(self, best.status, best.value, best.lower_bound));
        let shape = match self.report.circle {
            _ if best.arc.is_some() => self.outcome.solved().noun(),
            CircleKind::Great => self.shape(),
            CircleKind::Any if self.kind.convention.is_some() => "cone",
            CircleKind::Any => "circle",
        };
        let shape = self.subject(self.outcome.solved(), shape);
        let found = if self.report.search_status(best.status) == Status::Optimal { "" } else { " found" };
        Some((format!("The best {shape}{found}"), facts))
    }

    /// Where there are several, each has a section of its own instead.
    fn parts(&self, fit: &Fit) -> Vec<Fact> {
        if fit.shared_center().is_some() {
            return groups::poles(self, fit);
        }
        let mut facts = network::extent(self, fit);
        if let [only] = &fit.parts[..] {
            facts.extend(self.part(fit, only));
            facts.extend(network::share(self, fit, 0));
        }
        facts
    }

    pub(super) fn part(&self, fit: &Fit, part: &Part) -> Vec<Fact> {
        let limit = self.report.conditions.as_ref().and_then(|asked| asked.max_length);
        if part.is_cut() {
            arc::course(self, part, limit.filter(|_| fit.status != girdle_engine::Status::Evaluated))
        } else {
            self.circle(self.outcome.center(part), self.outcome.radius(part))
        }
    }

    pub(super) fn circle(&self, center: LatLon, (degrees, radius): (f64, f64)) -> Vec<Fact> {
        if self.kind.convention.is_some() {
            let plane = (degrees == 90.0).then(|| ("Plane", field::plane(center, self.decimals)));
            let half_angle = || ("Half-angle", format!("{}°", number::fixed(degrees, self.decimals)));
            let size = (degrees > 0.0).then(|| plane.unwrap_or_else(half_angle));
            return [("Axis", self.place(center))].into_iter().chain(size).collect();
        } else if degrees == 0.0 {
            return vec![("Point", self.place(center))];
        }
        let decimals = self.decimals - number::magnitude(radius / degrees);
        let shown =
            if (1e-7..1e15).contains(&radius) { number::fixed(radius, decimals) } else { readable(radius) };
        let length = format!("{shown} {}", self.report.units);
        let radius = match (self.report.units, self.in_metres(radius)) {
            _ if degrees == 90.0 => format!("{length} (a great circle)"),
            (Unit::Deg, _) => length,
            (_, Some(metres)) => format!("{length} ({metres})"),
            (_, None) => format!("{length} ({}°)", number::fixed(degrees, self.decimals)),
        };
        vec![("Centre", self.place(center)), ("Radius", radius)]
    }

    pub(super) fn ellipse(&self, ellipse: Ellipse) -> String {
        let [major, minor] = [ellipse.major_deg, ellipse.minor_deg].map(|degrees| self.angle(degrees, 3));
        let direction = match ellipse.azimuth_deg {
            Some(azimuth) => format!("at azimuth {}°", number::fixed(azimuth, 1)),
            None => format!("towards {}", self.place(ellipse.major_end)),
        };
        format!("an ellipse of ±{major} by ±{minor}\nlongest {direction}")
    }

    /// The figures that other programs give for a fit.
    pub(super) fn tensor(&self, orientation: Option<Orientation>) -> Vec<Fact> {
        let Some(Orientation { eigenvalues: Some(eigenvalues), mad_deg, .. }) = orientation else {
            return Vec::new();
        };
        let eigenvalues = eigenvalues.map(|value| number::fixed(value, EIGENVALUE_DECIMALS)).join(", ");
        let mad = mad_deg
            .map(|mad| ("MAD", format!("{}°, about the plane of the eigenvectors", number::fixed(mad, 2))));
        [("Eigenvalues", eigenvalues)].into_iter().chain(mad).collect()
    }

    fn score(&self) -> Vec<Fact> {
        let report = self.report;
        let mut facts = self.objective(report.value, report.covered, self.outcome.fit.is_exact);
        facts.extend(room_to_spare(report).map(|room| ("Room to spare", self.length(room))));
        if self.outcome.fit.is_exact {
            return facts;
        }
        facts.extend(report.covered.and_then(|covered| self.edge(covered)));
        let mean = |mean| self.length(mean) + if report.covered.is_some() { ", capped" } else { "" };
        facts.extend(report.mean_distance.map(|length| ("Mean distance", mean(length))));
        facts.extend(report.rms_distance.map(|length| ("Root mean square", mean(length))));
        facts.extend(report.arc_bounds.map(|bounds| {
            let (lower, upper) = (rounded_down(bounds.lower), self.value(rounded_up(bounds.upper)));
            ("By arc distance", format!("the best total is between {lower} and {upper}"))
        }));
        facts
    }

    /// A circle's value, and whom it covers.
    fn objective(&self, value: f64, covered: Option<Covered>, is_exact: bool) -> Vec<Fact> {
        let text = match self.profile.quantity {
            Quantity::Weight => readable(value),
            _ if is_exact => format!("0{}, an exact fit", self.profile.unit(self.report.units)),
            Quantity::Length => self.length(value),
            Quantity::WeightedLength if !self.is_weighted => self.length(value),
            _ => self.value(readable(value)),
        };
        let within = self.report.conditions.as_ref().and_then(|conditions| conditions.within);
        let within = within.unwrap_or(if is_exact { 0.0 } else { value });
        let cover = covered.map(|covered| ("Cover", self.cover(covered, within)));
        cover.into_iter().chain([(self.profile.label, text)]).collect()
    }

    fn cover(&self, covered: Covered, within: f64) -> String {
        let Report { total_weight, facilities, .. } = *self.report;
        // A length as it was typed, and otherwise a round one: the exact one stands nearby.
        let is_typed = readable(within) == number::significant(within, 12);
        let length = if is_typed { readable(within) } else { number::significant(within, 3) };
        let distance = self.in_metres(within).unwrap_or(length + &self.unit());
        let (part, whole, share) = (readable(covered.weight), readable(total_weight), percent(covered.share));
        let reach = format!("reaches {part} of {whole} ({share}) within {distance}");
        if !self.is_weighted {
            return reach;
        }
        let all = self.counted(facilities);
        format!("{reach}\nat {} of {all}", number::count(covered.facilities as u64))
    }

    /// What a buffer in a GIS may lose.
    fn edge(&self, covered: Covered) -> Option<Fact> {
        let edge = covered.edge?;
        let width = self.in_metres(edge.width).unwrap_or(number::significant(edge.width, 3) + &self.unit());
        let (facilities, share) = (self.counted(edge.facilities), percent(edge.weight / covered.weight));
        let who = match edge.facilities {
            0 => return Some(("Near the edge", format!("nothing covered is within {width} of it"))),
            _ if self.is_weighted => {
                format!("{} ({share} of the cover), at {facilities}", readable(edge.weight))
            }
            _ => format!("{facilities} ({share} of the cover)"),
        };
        Some(("Near the edge", format!("{who}\nwithin {width} of it, so a buffer in a GIS may lose them")))
    }

    /// The part of a whole circle that would be built.
    pub(super) fn covering_arc(&self, part: &Part, serves_any: bool) -> Option<Fact> {
        let is_of_use = part.arc().length() > 0.0 || part.radius() > 0.0 && serves_any;
        (!part.is_cut() && is_of_use).then(|| ("Arc", self.arc(self.outcome.arc(part))))
    }

    fn arc(&self, arc: Arc) -> String {
        let (start, end) = (self.place(arc.start), self.place(arc.end));
        let length = match self.kind.convention {
            Some(_) => format!("{}° round the axis", number::fixed(arc.angle_deg, self.decimals)),
            None => self.length(arc.length),
        };
        if arc.length == 0.0 {
            return format!("{length}, at {start}");
        }
        format!("{length}, {} of the circle\nfrom {start}\nto {end}", percent(arc.angle_deg / 360.0))
    }

    /// Whatever the reader could not assume.
    fn assumptions(&self) -> Vec<Fact> {
        let report = self.report;
        let mut facts = Vec::new();
        match self.kind.convention {
            Some(convention) => facts.push(("Data", field::premise(convention, report.axial))),
            None if report.axial => {
                facts.push(("Data", "axes: a facility and its antipode are the same".to_owned()))
            }
            None => {}
        }
        if report.distance_type == Distance::Plane {
            facts.push(("Distances", "straight to the circle's plane".to_owned()));
        }
        if let Some(altitude) = self.altitude() {
            facts.push((
                "Distances",
                format!("straight to the orbit, {} above the circle", self.length(altitude)),
            ));
        }
        if report.sphere_radius_km != Scale::default().sphere_radius_km() {
            facts.push(("Sphere", format!("radius {} km", number::significant(report.sphere_radius_km, 9))));
        }
        if self.is_weighted {
            facts.push(("Total weight", readable(report.total_weight)));
        }
        if report.skipped > 0 {
            facts.push((
                "Left out",
                counted(report.skipped as u64, "invalid row or placeholder", "invalid rows or placeholders"),
            ));
        }
        facts
    }

    fn conditions(&self) -> Option<Fact> {
        let asked = self.report.conditions.as_ref()?;
        let Conditions { radius, min_radius, max_radius, ref through, .. } = *asked;
        let limits = [("exactly", radius), ("at least", min_radius), ("at most", max_radius)];
        let limits = limits
            .into_iter()
            .filter_map(|(how, limit)| Some(format!("radius {how} {}", self.length(limit?))));
        let through = through.iter().map(|&place| format!("through {}", self.place(place)));
        let lines: Vec<_> = limits
            .chain(arc::conditions(self, asked))
            .chain(through)
            .chain(obstacles::conditions(self, asked))
            .collect();
        (!lines.is_empty()).then(|| ("Conditions", lines.join("\n")))
    }

    /// Whether the listed facilities fix an optimum.
    pub fn is_fixed(&self) -> bool {
        self.report.search_status(self.report.status) == Status::Optimal && self.outcome.fit.freedom.is_none()
    }

    /// What the listed facilities have in common, where they cannot be said to fix an optimum.
    pub fn support_place(&self) -> String {
        let fit = self.outcome.fit;
        let place = match self.profile.typical {
            Typical::Worst if !self.outcome.fit.is_exact => "at the worst distance",
            Typical::FarthestCovered if !self.outcome.fit.is_exact => "farthest among those covered",
            _ if fit.is_point() => "at the point",
            _ => return format!("on the {}", fit.noun()),
        };
        place.to_owned()
    }

    /// A number with the unit of the objective.
    pub(super) fn value(&self, number: String) -> String {
        number + &self.profile.weighted_unit(self.report.units, self.is_weighted)
    }

    /// The unit as it follows a length.
    pub fn unit(&self) -> String {
        let is_field_angle = self.kind.convention.is_some() && self.report.units == Unit::Deg;
        if is_field_angle { "°".to_owned() } else { format!(" {}", self.report.units) }
    }

    /// An angle in degrees as a length in the printed unit.
    pub fn angle(&self, degrees: f64, digits: i32) -> String {
        number::significant(self.outcome.task.scale.length(degrees.to_radians()), digits) + &self.unit()
    }

    pub(super) fn length(&self, length: f64) -> String {
        let text = readable(length) + &self.unit();
        self.in_metres(length).map_or_else(|| text.clone(), |metres| format!("{text} ({metres})"))
    }

    /// Kilometres are the default unit, but nobody can picture 0.0017 of one.
    fn in_metres(&self, length: f64) -> Option<String> {
        let is_short = self.report.units == Unit::Km && (1e-7..0.1).contains(&length);
        is_short.then(|| format!("{} m", number::significant(1000.0 * length, 4)))
    }

    /// For positions, signed degrees as the options take them back.
    pub fn place(&self, LatLon { lat, lon }: LatLon) -> String {
        let shown = |degrees| number::fixed(degrees, self.decimals);
        // At a pole the longitude is rounding.
        let lon = if shown(lat.abs()) == shown(90.0) { 0.0 } else { lon };
        match self.kind.convention {
            Some(convention) => {
                field::spelled(field::of_lines(convention), LatLon { lat, lon }, self.decimals)
            }
            None => format!("lat {}, lon {}", shown(lat), shown(lon)),
        }
    }
}

/// For the objectives that have no mean. A network lists no facilities that fix it.
fn worst_distance(outcome: Outcome, report: &Report) -> f64 {
    if outcome.fit.network.is_none() {
        return report.support.iter().map(|support| support.distance).fold(0.0, f64::max);
    }
    let heaviest = || outcome.table.facilities().iter().map(Facility::weight).fold(0.0, f64::max);
    report.covered.map_or_else(|| report.value / heaviest(), |covered| covered.farthest)
}

/// For coverage: by how much the distance could shrink before a facility is lost.
fn room_to_spare(report: &Report) -> Option<f64> {
    let covered = report.covered.filter(|covered| covered.facilities > 0)?;
    let within = report.conditions.as_ref()?.within?;
    (report.objective.profile().within == Need::Required).then_some((within - covered.farthest).max(0.0))
}

pub fn capitalised(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

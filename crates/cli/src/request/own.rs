//! The circle or the arc that `evaluate` is to score.

use std::f64::consts::{FRAC_PI_2, PI};

use girdle_geom::{Circle, CoveringArc, Point};

use super::place::{LatLon, Places, SAME_PLACE};
use super::question::{CircleKind, Question};
use super::units::Scale;
use crate::failure::Failure;

/// As a share of an arc's length: how far its ends may miss the circle that is given for it. Rounded figures miss by
/// far less, and the wrong place or the wrong circle by far more.
const MOST_MISS: f64 = 0.01;

/// What is built.
#[derive(Clone, Copy)]
pub enum Shape {
    Circle(Circle),
    Arc(CoveringArc),
}

/// The options that describe it.
pub struct Own<'a> {
    pub question: &'a Question,
    pub places: &'a Places,
    /// `--radius`, in radians.
    pub radius: Option<f64>,
    pub scale: Scale,
    pub is_axial: bool,
}

fn refuse<T>(why: impl Into<String>) -> Result<T, Failure> {
    Err(Failure::Refused(why.into()))
}

impl Own<'_> {
    /// `None` if there is no more than a centre to score, or a name is yet to be found.
    pub fn shape(&self) -> Result<Option<Shape>, Failure> {
        if !self.question.has_own || self.question.is_concentric() {
            return Ok(None);
        }
        self.check_options()?;
        if self.places.pinned_count() < self.question.pinned_places().count() {
            return Ok(None);
        }
        let center = self.places.center.map(LatLon::point).transpose()?;
        let ends: Vec<_> = self.places.ends().map(LatLon::point).collect::<Result<_, _>>()?;
        Ok(Some(match (center, &ends[..]) {
            (Some(center), &[from, to]) => Shape::Arc(self.arc_round(center, from, to)?),
            (None, &[from, to]) => Shape::Arc(self.arc_through(from, to)?),
            (Some(center), _) => Shape::Circle(self.circle(center)?),
            (None, _) => return refuse("give your circle's --center, or your arc's --from and --to"),
        }))
    }

    /// Refuses what no places could make right.
    fn check_options(&self) -> Result<(), Failure> {
        let (Question { circle, conditions, .. }, center) = (self.question, &self.question.conditions.center);
        let (is_great, has_ends) = (*circle == CircleKind::Great, conditions.from.is_some());
        refuse(match self.radius {
            _ if has_ends != conditions.to.is_some() => {
                "one end does not fix your arc; give both --from and --to"
            }
            Some(radius) if is_great && radius != FRAC_PI_2 => {
                "--circle great replaces --radius; give one of the two"
            }
            Some(radius) if radius > PI => "--radius is more than half the circumference (180 degrees)",
            None if center.is_some() && !is_great && !has_ends => {
                "give your circle's --radius, or --circle great"
            }
            Some(_) if center.is_none() && !is_great => {
                "several arcs of one --radius join two ends; give your arc's --center, or a place that it passes --through"
            }
            _ if center.is_none() && is_great && !conditions.through.is_empty() => {
                "--circle great and --through each say how your arc bends; give one of the two"
            }
            _ => return Ok(()),
        })
    }

    fn circle(&self, center: Point) -> Result<Circle, Failure> {
        let circle = Circle::new(center, self.radius.unwrap_or(FRAC_PI_2))?;
        // An axial centre points downwards, as a great circle's does.
        let center = if self.is_axial { Circle::great(circle.center()) } else { circle }.center();
        Ok(Circle::new(center, circle.radius())?)
    }

    /// Anticlockwise. It ends exactly where it is told to, and the centre gives way by what its figures lack.
    fn arc_round(&self, center: Point, from: Point, to: Point) -> Result<CoveringArc, Failure> {
        let reaches = [from, to].map(|end| center.distance(end));
        let is_great = self.question.circle == CircleKind::Great || self.radius == Some(FRAC_PI_2);
        let radius = if is_great { FRAC_PI_2 } else { self.radius.unwrap_or(reaches[0]) };
        let miss = (reaches[0] - radius).abs().max((reaches[1] - radius).abs());
        let circle = if miss <= SAME_PLACE {
            Circle::clamped(center, radius)
        } else if is_great {
            let pole = Circle::great(from).footpoint(center);
            Circle::through_two(from, to).filter(|_| !is_degenerate(from, to)).unwrap_or(Circle::great(pole))
        } else {
            let bisector = Circle::bisector(from, to).filter(|_| from.distance(to) > SAME_PLACE);
            let center = bisector.map_or(center, |bisector| bisector.footpoint(center));
            Circle::clamped(center, center.distance(from))
        };
        // A circle in its normal form may have the opposite centre.
        let [start, end] = if circle.center().distance(center) > FRAC_PI_2 { [to, from] } else { [from, to] };
        let arc = CoveringArc::between(circle, start, end);
        let size = if from.distance(to) > SAME_PLACE { from.distance(to) } else { circle.radius() };
        if miss > MOST_MISS * size + SAME_PLACE {
            let [first, second, radius] =
                [reaches[0], reaches[1], radius].map(|angle| self.scale.spelled(angle));
            let wanted = if is_great || self.radius.is_some() {
                format!("both {radius}")
            } else {
                "equally far".to_owned()
            };
            return refuse(format!(
                "the ends of your arc are {first} and {second} from its --center, and must be {wanted} from it"
            ));
        }
        Ok(arc)
    }

    /// The shortest way, or the way through the places that are given.
    fn arc_through(&self, from: Point, to: Point) -> Result<CoveringArc, Failure> {
        let through: Vec<_> =
            self.places.through.iter().map(|place| place.point()).collect::<Result<_, _>>()?;
        let is_closed = from.distance(to) <= SAME_PLACE;
        let [second, third] = match (is_closed, &through[..]) {
            (false, []) => {
                let Some(circle) = Circle::through_two(from, to).filter(|_| !is_degenerate(from, to)) else {
                    return refuse(
                        "--from and --to are antipodes, so every way is as short; give a place that your arc passes --through",
                    );
                };
                let [forth, back] = both_ways(circle, from, to);
                return Ok(if forth.angle() <= back.angle() { forth } else { back });
            }
            (false, &[via]) => [via, to],
            (true, &[via, other]) => [via, other],
            (false, _) => return refuse("its ends and one more place fix your arc, so give --through once"),
            (true, _) => {
                return refuse(
                    "--from and --to are one place, which closes a ring; give its --center, or --through twice",
                );
            }
        };
        let are_apart =
            [(from, second), (second, third), (third, from)].iter().all(|&(a, b)| a.distance(b) > SAME_PLACE);
        let Some(circle) = Circle::through_three(from, second, third).filter(|_| are_apart) else {
            return refuse(
                "--through repeats another place of your arc, so it does not say how the arc bends",
            );
        };
        let [forth, back] = both_ways(circle, from, if is_closed { from } else { to });
        Ok(if forth.distance(second) <= back.distance(second) { forth } else { back })
    }
}

/// Whether two points are one place or antipodes, so that many great circles join them.
fn is_degenerate(first: Point, second: Point) -> bool {
    !(SAME_PLACE..=PI - SAME_PLACE).contains(&first.distance(second))
}

fn both_ways(circle: Circle, from: Point, to: Point) -> [CoveringArc; 2] {
    [CoveringArc::between(circle, from, to), CoveringArc::between(circle, to, from)]
}

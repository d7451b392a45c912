//! Places names beside their marks so that they cover neither each other nor the marks.

use unicode_width::UnicodeWidthStr;

use super::projection::Xy;
use super::view::WIDTH;

/// Generous for 12-pixel type, as the reader's font is not known.
const LETTER_WIDTH: f64 = 7.2;
const LINE_HEIGHT: f64 = 15.0;

/// How far from its mark a name may be, in pixels. Beyond the first it needs a leader line.
const DISTANCES: [f64; 5] = [9.0, 26.0, 44.0, 64.0, 90.0];

/// In pixels: a name moves out by one or two of those steps to keep off the arc, but no farther.
const COST_ON_ROUTE: usize = 30;

/// Right and down. The diagonals come first, since an arc usually runs straight through the mark.
const DIRECTIONS: [Xy; 8] =
    [[0.7, -0.7], [0.7, 0.7], [-0.7, -0.7], [-0.7, 0.7], [1.0, 0.0], [-1.0, 0.0], [0.0, -1.0], [0.0, 1.0]];

pub struct Placement {
    /// Where the text's baseline is anchored.
    pub at: Xy,
    /// An SVG `text-anchor`.
    pub anchor: &'static str,
    /// Where a line from the mark should end, if the name is not right beside it.
    pub leader: Option<Xy>,
}

#[derive(Clone, Copy)]
struct Rectangle {
    middle: Xy,
    half: Xy,
}

impl Rectangle {
    fn overlaps(&self, other: &Self) -> bool {
        (0..2).all(|axis| (self.middle[axis] - other.middle[axis]).abs() < self.half[axis] + other.half[axis])
    }
}

pub struct Labeller {
    height: f64,
    /// What a name must not cover.
    taken: Vec<Rectangle>,
    /// What it had better not cover.
    route: Vec<Rectangle>,
}

impl Labeller {
    pub fn new(height: f64, marks: impl Iterator<Item = Xy>, route: &[Vec<Xy>]) -> Self {
        let along = |step: &[Xy]| {
            let [from, to] = [step[0], step[1]];
            let pieces = ((to[0] - from[0]).hypot(to[1] - from[1]).min(WIDTH) / 8.0).ceil().max(1.0);
            (0..=pieces as u32).map(move |piece| {
                [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * f64::from(piece) / pieces)
            })
        };
        let route = route.iter().flat_map(|line| line.windows(2).flat_map(along));
        Self {
            height,
            taken: marks.map(|middle| Rectangle { middle, half: [6.0; 2] }).collect(),
            route: route.map(|middle| Rectangle { middle, half: [2.0; 2] }).collect(),
        }
    }

    /// Keeps names off other text, whose baseline starts at a place.
    pub fn avoid(&mut self, [x, y]: Xy, text: &str) {
        let half = half_size(text);
        self.taken.push(Rectangle { middle: [x + half[0], y - 4.0], half });
    }

    /// `None` if there is no room anywhere near.
    pub fn place(&mut self, [x, y]: Xy, text: &str) -> Option<Placement> {
        let half = half_size(text);
        let side = |part: f64| if part == 0.0 { 0.0 } else { part.signum() };
        let spots =
            DISTANCES.into_iter().flat_map(|distance| DIRECTIONS.map(|direction| (distance, direction)));
        let (distance, right, near, space) = spots
            .map(|(distance, [right, down])| {
                let near = [x + right * distance, y + down * distance];
                let middle = [near[0] + side(right) * half[0], near[1] + side(down) * half[1]];
                (distance, right, near, Rectangle { middle, half })
            })
            .filter(|(.., space)| self.is_free(space))
            .min_by_key(|(distance, .., space)| {
                *distance as usize
                    + COST_ON_ROUTE * usize::from(self.route.iter().any(|part| part.overlaps(space)))
            })?;
        self.taken.push(space);
        let anchor = ["end", "middle", "start"][(side(right) + 1.0) as usize];
        let leader = (distance > DISTANCES[0]).then_some(near);
        Some(Placement { at: [near[0], space.middle[1] + 4.0], anchor, leader })
    }

    fn is_free(&self, space: &Rectangle) -> bool {
        let fits =
            |axis: usize, size: f64| (space.middle[axis] - size / 2.0).abs() + space.half[axis] < size / 2.0;
        fits(0, WIDTH) && fits(1, self.height) && !self.taken.iter().any(|other| other.overlaps(space))
    }
}

fn half_size(text: &str) -> Xy {
    [text.width() as f64 * LETTER_WIDTH / 2.0, LINE_HEIGHT / 2.0]
}

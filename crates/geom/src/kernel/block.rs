use fearless_simd::{f64x8, prelude::*};

use crate::frame::Frame;
use crate::internal::Vector;
use crate::point::Point;

/// Points in a block.
pub const LANES: usize = 8;

/// The most blocks that one call should sum. It bounds the rounding of a lane's running sum.
pub const BLOCKS_PER_SUM: usize = 32;

/// One number for each point of a block.
pub type Lanes = [f64; LANES];

/// Eight weighted points. A lane of weight 0 is padding, and every kernel ignores it.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Block {
    pub(super) x: Lanes,
    pub(super) y: Lanes,
    pub(super) z: Lanes,
    pub(super) weight: Lanes,
}

impl Block {
    /// The first eight of at least one weighted point.
    #[inline(always)]
    pub fn new(points: impl IntoIterator<Item = (Point, f64)>) -> Self {
        let mut block = Self::default();
        block.set(points);
        block
    }

    /// The same in place. Copying a block that has just been written lane by lane waits for every store.
    #[inline(always)]
    pub fn set(&mut self, points: impl IntoIterator<Item = (Point, f64)>) {
        let mut count = 0;
        for (point, weight) in points.into_iter().take(LANES) {
            [self.x[count], self.y[count], self.z[count]] = point.xyz();
            self.weight[count] = weight;
            count += 1;
        }
        if count < LANES {
            for lanes in [&mut self.x, &mut self.y, &mut self.z] {
                let last = lanes[count.saturating_sub(1)];
                lanes[count..].fill(last);
            }
            self.weight[count..].fill(0.0);
        }
    }

    /// The point in a lane.
    #[inline]
    pub fn point(&self, lane: usize) -> Point {
        Point(Vector::new(self.x[lane], self.y[lane], self.z[lane]))
    }

    /// The weight in a lane.
    #[inline]
    pub fn weight(&self, lane: usize) -> f64 {
        self.weight[lane]
    }

    /// The weights in all of them.
    #[inline]
    pub fn weights(&self) -> &Lanes {
        &self.weight
    }

    /// Changes the weight in a lane.
    #[inline]
    pub fn set_weight(&mut self, lane: usize, weight: f64) {
        self.weight[lane] = weight;
    }

    #[inline(always)]
    pub(super) fn dot<S: Simd, V: Floats<S>>(&self, part: Part<S>, vector: &Vector) -> V {
        let partial = part.of::<V>(&self.y).mul_add(vector.y, part.of::<V>(&self.z) * vector.z);
        part.of::<V>(&self.x).mul_add(vector.x, partial)
    }

    /// The squared chords to a point: a cheap key that sorts as the distances do.
    #[inline(always)]
    pub(super) fn squared_chords<S: Simd, V: Floats<S>>(&self, part: Part<S>, point: Point) -> V {
        let x = part.of::<V>(&self.x) - point.0.x;
        let y = part.of::<V>(&self.y) - point.0.y;
        let z = part.of::<V>(&self.z) - point.0.z;
        x.mul_add(x, y.mul_add(y, z * z))
    }
}

/// How the members of eight clusters lie around the points of a [`Block`] that stand for them.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Spread {
    pub(super) rms: Lanes,
    pub(super) radius: Lanes,
    /// The coefficients of `xx, yy, zz, xy, xz, yz` in the variance along a direction.
    covariance: [Lanes; 6],
}

impl Spread {
    /// Describes the cluster in a lane. No member is farther from its point than `radius`. `rms` is at least
    /// their weighted root mean square distance, and within a factor `1 + radius²/4` of that of their chords.
    /// The covariance is given as `xx, yy, zz` and `xy, yz, zx`.
    pub fn set(&mut self, lane: usize, rms: f64, radius: f64, [squares, products]: [Vector; 2]) {
        let terms = [squares.x, squares.y, squares.z, 2.0 * products.x, 2.0 * products.z, 2.0 * products.y];
        (self.rms[lane], self.radius[lane]) = (rms, radius);
        for (lanes, term) in self.covariance.iter_mut().zip(terms) {
            lanes[lane] = term;
        }
    }

    /// The variance across the line of sight, times the squared length of the tangent `towards` the cluster.
    /// The direction comes from that tangent, because forming it from the centre cancels close to the cluster.
    #[inline(always)]
    pub(super) fn across<S: Simd, V: Floats<S>>(&self, part: Part<S>, frame: &Frame, towards: [V; 2]) -> V {
        let [x, y, z] = sideways(frame, towards);
        let [xx, yy, zz, xy, xz, yz] = &self.covariance;
        let by_x = x.mul_add(part.of::<V>(xx), y.mul_add(part.of::<V>(xy), z * part.of::<V>(xz)));
        let by_y = y.mul_add(part.of::<V>(yy), z * part.of::<V>(yz));
        x.mul_add(by_x, y.mul_add(by_y, z * z * part.of::<V>(zz)))
    }

    /// The same for a unit tangent, and the covariance of that direction with the one from the cluster to the centre.
    #[inline(always)]
    pub(super) fn across_and_skew<S: Simd, V: Floats<S>>(
        &self,
        part: Part<S>,
        frame: &Frame,
        towards: [V; 2],
        [sin, cos]: [V; 2],
    ) -> [V; 2] {
        let ([x, y, z], [xx, yy, zz, xy, xz, yz]) = (sideways(frame, towards), &self.covariance);
        let (xy, xz, yz) = (part.of::<V>(xy), part.of::<V>(xz), part.of::<V>(yz));
        let product = [
            y.mul_add(xy, z * xz).mul_add(0.5, x * part.of::<V>(xx)),
            x.mul_add(xy, z * yz).mul_add(0.5, y * part.of::<V>(yy)),
            x.mul_add(xz, y * yz).mul_add(0.5, z * part.of::<V>(zz)),
        ];
        let (first, second) = (dot(product, frame.first), dot(product, frame.second));
        let ahead = towards[0].mul_add(first, towards[1] * second);
        [
            towards[0].mul_sub(second, towards[1] * first),
            sin.mul_sub(dot(product, frame.origin.0), cos * ahead),
        ]
    }

    #[inline(always)]
    pub(super) fn rms<S: Simd>(&self, part: Part<S>) -> Register<S> {
        part.of(&self.rms)
    }

    #[inline(always)]
    pub(super) fn radius<S: Simd>(&self, part: Part<S>) -> Register<S> {
        part.of(&self.radius)
    }
}

/// A tangent, turned by a right angle from the frame's first towards its second, as a vector in space.
#[inline(always)]
fn sideways<S: Simd, V: Floats<S>>(frame: &Frame, [first, second]: [V; 2]) -> [V; 3] {
    [
        first.mul_sub(frame.second.x, second * frame.first.x),
        first.mul_sub(frame.second.y, second * frame.first.y),
        first.mul_sub(frame.second.z, second * frame.first.z),
    ]
}

#[inline(always)]
fn dot<S: Simd, V: Floats<S>>([x, y, z]: [V; 3], other: Vector) -> V {
    x.mul_add(other.x, y.mul_add(other.y, z * other.z))
}

/// Eight weighted points that a kernel can sum over.
pub trait Points: Sync {
    /// Where they are.
    fn block(&self) -> &Block;

    /// A bit for each lane that counts, unless all of them do.
    #[inline(always)]
    fn lanes(&self) -> Option<u8> {
        None
    }

    /// What they stand for, if they are clusters.
    fn spread(&self) -> Option<&Spread>;
}

impl Points for Block {
    #[inline(always)]
    fn block(&self) -> &Block {
        self
    }

    #[inline(always)]
    fn spread(&self) -> Option<&Spread> {
        None
    }
}

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, lanes: &Lanes) -> f64x8<S> {
    f64x8::load_array_ref(simd, lanes)
}

#[inline(always)]
pub(super) fn splat<S: Simd>(simd: S, value: f64) -> f64x8<S> {
    f64x8::splat(simd, value)
}

/// As many lanes as the instruction set has.
pub(super) type Register<S> = <S as Simd>::f64s;

#[inline(always)]
pub(super) fn fill<S: Simd>(simd: S, value: f64) -> Register<S> {
    Register::<S>::splat(simd, value)
}

/// A vector of any width up to a block's.
pub(super) trait Floats<S: Simd>: SimdFloat<S, Element = f64> {}

impl<S: Simd, V: SimdFloat<S, Element = f64>> Floats<S> for V {}

/// The lanes of a block that one vector holds. Kernels with many live values take a block a register's
/// width at a time, or they would spill to memory.
#[derive(Clone, Copy)]
pub(super) struct Part<S: Simd> {
    pub simd: S,
    start: usize,
}

impl<S: Simd> Part<S> {
    #[inline(always)]
    pub fn whole(simd: S) -> Self {
        Self { simd, start: 0 }
    }

    #[inline(always)]
    pub fn each_register(simd: S) -> impl Iterator<Item = Self> {
        (0..LANES / S::f64s::LEN).map(move |index| Self { simd, start: index * S::f64s::LEN })
    }

    #[inline(always)]
    pub fn of<V: Floats<S>>(self, lanes: &Lanes) -> V {
        V::from_slice(self.simd, &lanes[self.start..][..V::LEN])
    }

    /// The points' weights, which are 0 in the lanes that do not count.
    #[inline(always)]
    pub fn weights<V: Floats<S>>(self, points: &impl Points) -> V {
        let weights: V = self.of(&points.block().weight);
        let Some(lanes) = points.lanes() else { return weights };
        V::Mask::from_bitmask(self.simd, u64::from(lanes) >> self.start)
            .select(weights, V::splat(self.simd, 0.0))
    }

    #[inline(always)]
    pub fn store<V: Floats<S>>(self, values: V, lanes: &mut Lanes) {
        values.store_slice(&mut lanes[self.start..][..V::LEN]);
    }
}

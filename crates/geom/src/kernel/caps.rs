//! Caps in blocks.

use super::block::{Block, LANES, Lanes, Points, Spread};
use crate::point::Point;

/// Eight weighted caps, each of which stands for points within it. A single point is a cap of radius 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Caps {
    /// Their centres and weights.
    pub block: Block,
    /// Their radii.
    pub radii: Lanes,
}

impl Caps {
    /// Single points.
    pub fn of_points(block: Block) -> Self {
        Self { block, radii: [0.0; LANES] }
    }

    /// Puts a cap into a lane.
    #[inline]
    pub fn set(&mut self, lane: usize, center: Point, weight: f64, radius: f64) {
        let Self { block, radii } = self;
        [block.x[lane], block.y[lane], block.z[lane]] = center.xyz();
        (block.weight[lane], radii[lane]) = (weight, radius);
    }

    /// Copies a lane of other caps into one of these.
    #[inline]
    pub fn copy(&mut self, lane: usize, Self { block, radii }: &Self, from: usize) {
        let own = &mut self.block;
        (own.x[lane], own.y[lane], own.z[lane]) = (block.x[from], block.y[from], block.z[from]);
        (own.weight[lane], self.radii[lane]) = (block.weight[from], radii[from]);
    }
}

impl Points for Caps {
    #[inline(always)]
    fn block(&self) -> &Block {
        &self.block
    }

    #[inline(always)]
    fn spread(&self) -> Option<&Spread> {
        None
    }
}

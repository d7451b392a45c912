//! The pass that sums an [`Expansion`].

use fearless_simd::{dispatch, prelude::*};

use super::block::{Block, Part, Points, Register, fill};
use super::cluster::{ClusterSums, Piece};
use super::cubic::CubicSums;
use super::distance::{Gauge, Viewpoint, angle, sight};
use super::expansion::Expansion;
use super::fold::FoldSums;
use super::multipliers::Pass;
use super::orbit::{Orbit, OrbitSums};
use super::stiffness::StiffnessSums;
use super::taylor::TaylorSums;
use super::terms::{Sighting, Terms};

/// Blocks go through several short loops this many at a time. One long loop would not fit the registers, and the processor
/// could not start on a block until the square root, arcsine and division of the last were nearly done.
const BATCH: usize = 8;

/// Points whose expansion is compiled here, once, and not again in every crate that asks for one.
pub trait Summable: Points + Sized {
    /// See [`expand`].
    fn expand(view: &Viewpoint, pass: &Pass, blocks: &[Self]) -> Expansion;
}

impl Summable for Block {
    fn expand(view: &Viewpoint, pass: &Pass, blocks: &[Self]) -> Expansion {
        at_level(view, pass, blocks)
    }
}

impl Summable for Piece<'_> {
    fn expand(view: &Viewpoint, pass: &Pass, blocks: &[Self]) -> Expansion {
        at_level(view, pass, blocks)
    }
}

/// Expands the sum over `blocks`.
pub fn expand<P: Summable>(view: &Viewpoint, pass: &Pass, blocks: &[P]) -> Expansion {
    P::expand(view, pass, blocks)
}

#[inline(never)]
fn at_level(view: &Viewpoint, pass: &Pass, blocks: &[impl Points]) -> Expansion {
    // An orbit's sums get loops of their own, or they would crowd the others out of their registers.
    match view.gauge {
        Gauge::Slant(orbit) => {
            dispatch!(view.level.token, simd => in_registers(simd, view, pass, blocks, Some(orbit)))
        }
        _ => dispatch!(view.level.token, simd => in_registers(simd, view, pass, blocks, None)),
    }
}

#[inline(always)]
fn in_registers<S: Simd>(
    simd: S,
    view: &Viewpoint,
    pass: &Pass,
    blocks: &[impl Points],
    orbit: Option<Orbit>,
) -> Expansion {
    let (zero, &Pass { reach, radius, .. }) = (fill(simd, 0.0), pass);
    let mut sightings = [Sighting { first: zero, second: zero, cos: zero, sin: zero }; BATCH];
    let mut terms = [Terms::at_miss(zero); BATCH];
    let (mut total, is_quadratic) = (Expansion::default(), pass.is_quadratic());
    let is_stiff = is_quadratic || orbit.is_some();
    let wants_cubic = is_quadratic && reach > 0.0 && orbit.is_none() && view.gauge == Gauge::Arc;
    for part in Part::each_register(simd) {
        let (mut sums, mut stiffness) = (TaylorSums::new(simd), StiffnessSums::new(simd));
        let mut clusters = ClusterSums::new(simd, view.frame, is_quadratic, is_stiff);
        let (mut slants, mut cubic) = (OrbitSums::new(simd, reach), CubicSums::new(simd));
        let mut folds =
            if view.is_axial && orbit.is_none() { Some(FoldSums::new(simd, pass.corners)) } else { None };
        for blocks in blocks.chunks(BATCH) {
            let (sightings, terms) = (&mut sightings[..blocks.len()], &mut terms[..blocks.len()]);
            for (block, sighting) in blocks.iter().zip(&mut *sightings) {
                *sighting = sight(&view.frame, part, block.block());
            }
            if view.is_axial {
                for sighting in &mut *sightings {
                    *sighting = sighting.of_nearer_ends();
                }
            }
            let is_flat = orbit.is_none() && view.gauge == Gauge::Plane;
            for (sighting, terms) in sightings.iter().zip(&mut *terms) {
                terms.miss = match orbit {
                    Some(orbit) => orbit.miss(sighting),
                    None if is_flat => view.gauge(simd, sighting) - radius,
                    None => angle(simd, sighting.sin, sighting.cos) - radius,
                };
            }
            pass.weigh(part, blocks, terms);
            for ((block, sighting), terms) in blocks.iter().zip(&*sightings).zip(&mut *terms) {
                sums.add_values(terms, is_quadratic);
                if let Some(orbit) = orbit {
                    slants.put_on_ground(orbit, terms, sighting, width(part, block), is_quadratic);
                }
                sums.add_multipliers(terms.multiplier);
            }
            if let Some(folds) = &mut folds {
                for ((block, sighting), terms) in blocks.iter().zip(&*sightings).zip(&mut *terms) {
                    folds.add(part, sighting, block.spread(), terms);
                }
            }
            let batch = blocks.iter().zip(&*sightings).zip(terms);
            if is_flat {
                for ((block, sighting), terms) in batch {
                    sums.add_gradient([sighting.first, sighting.second], terms.multiplier);
                    if let Some(spread) = block.spread() {
                        clusters.add_plane(part, spread, terms, sighting.cos, reach);
                    }
                }
            } else if !is_stiff {
                for ((block, sighting), terms) in batch {
                    let outlook = sums.add_arc(simd, sighting, terms.multiplier, reach, width(part, block));
                    if let Some(spread) = block.spread() {
                        clusters.add_arc(part, spread, terms, &outlook);
                    }
                }
            } else {
                for ((block, sighting), terms) in batch {
                    let outlook = sums.add_arc(simd, sighting, terms.multiplier, reach, width(part, block));
                    if orbit.is_some() {
                        slants.take_sag(part, terms, &outlook, block.spread(), &view.frame);
                    }
                    stiffness.add(part, terms.stiffness, block.spread(), &outlook);
                    let mut offset = None;
                    if let Some(spread) = block.spread() {
                        offset = Some(clusters.add_arc(part, spread, terms, &outlook));
                    }
                    if wants_cubic {
                        cubic.add(terms, offset, &outlook);
                    }
                }
            }
        }
        sums.add_to(&mut total);
        clusters.add_to(&mut total);
        if is_stiff {
            total.stiffness = total.stiffness + stiffness.total();
        }
        if wants_cubic {
            total.cubic = Some(total.cubic.unwrap_or_default() + cubic.total());
        }
        if let Some(folds) = &folds {
            total.fold = total.fold + folds.total();
            total.cluster_slack += folds.cluster_slack.reduce_sum();
        }
        if orbit.is_some() {
            slants.add_to(&mut total);
        }
    }
    total
}

/// How far a cluster's members lie from its point. It is 0 for single points.
#[inline(always)]
fn width<S: Simd>(part: Part<S>, block: &impl Points) -> Register<S> {
    if let Some(spread) = block.spread() { spread.radius(part) } else { fill(part.simd, 0.0) }
}

//! A checked problem as the methods read it: the allowed circles, and the facilities with their summaries.

mod active_set;
mod axes;
mod blocked;
mod cap;
mod cap_tree;
mod clusters;
mod core;
mod domain;
mod instance;
mod limit;
mod median;
mod moments;
mod obstacles;
mod order;
mod packer;
mod radii;
mod sites;
mod tiers;
mod track;

pub(crate) use active_set::{ActiveSet, ActiveStack, Coarseness, Remains, WeightSplit, open_places, reserve};
pub(crate) use axes::nearer_end;
pub(crate) use blocked::{Blocked, Gap, Outlook};
pub(crate) use cap::Cap;
pub(crate) use cap_tree::CapTree;
#[cfg(test)]
pub(crate) use cap_tree::Node;
pub(crate) use clusters::Clusters;
pub(crate) use domain::{Centers, Domain, circle_about};
pub(crate) use instance::{Instance, Scored};
pub(crate) use limit::{Limit, Way};
pub(crate) use median::weighted_median;
pub(crate) use obstacles::{CHECKED_LEEWAY, KEPT_LEEWAY, Obstacles, PROVEN_LEEWAY, built, chord_of};
pub(crate) use packer::Packer;
pub(crate) use radii::{Radii, SAME_ANGLE};
pub(crate) use sites::{Aggregate, Arrangement, LEAST_WEIGHT, Sites};
pub(crate) use track::BISECTOR_ERROR;

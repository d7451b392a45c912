//! A checked problem as the methods read it: the allowed circles, and the facilities with their summaries.

mod axes;
mod cap;
mod clusters;
mod core;
mod domain;
mod instance;
mod moments;
mod nest;
mod order;
mod radii;
mod sites;
mod track;
mod tree;

pub(crate) use axes::nearer_end;
pub(crate) use cap::Cap;
pub(crate) use clusters::Clusters;
pub(crate) use domain::{Centers, Domain};
pub(crate) use instance::{Instance, Scored};
pub(crate) use nest::{Nest, Node};
pub(crate) use radii::Radii;
pub(crate) use sites::{Aggregate, Arrangement, Sites};
pub(crate) use track::BISECTOR_ERROR;

//! Finds the best circle for weighted facilities on a sphere, and proves that it is the best.
//!
//! A [`Problem`] and [`Settings`] go in, and a [`Solution`] comes out. Lengths are in radians.
//!
//! ```
//! use girdle_engine::{Facility, Objective, Point, Problem, Settings, Status, solve};
//!
//! let places = [(-36.0, 0.0), (36.0, 0.0), (-45.0, 0.0), (45.0, 0.0), (0.0, 27.0), (0.0, -27.0)];
//! let mut facilities = Vec::new();
//! for (latitude, longitude) in places {
//!     facilities.push(Facility::new(Point::from_degrees(latitude, longitude)?, 1.0)?);
//! }
//! let solution = solve(&Problem::new(&facilities, Objective::Minisum), &Settings::default())?;
//! assert_eq!(solution.status, Status::Optimal);
//! assert!((solution.value.to_degrees() - 36.0).abs() < 1e-9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Outliers
//!
//! [`Objective::Coverage`], [`Objective::Quantile`] and [`Problem::within`] ignore how far the far facilities are.
//!
//! ```
//! # use girdle_engine::*;
//! let places = [(0.0, 0.0), (0.1, 20.0), (-0.1, 40.0), (0.0, 60.0), (50.0, 30.0)];
//! let facility = |(latitude, longitude)| Facility::new(Point::from_degrees(latitude, longitude).unwrap(), 1.0);
//! let facilities = places.into_iter().map(facility).collect::<Result<Vec<_>, _>>()?;
//! let problem = Problem::new(&facilities, Objective::Coverage).within(0.01).great_circle();
//! let covered = solve(&problem, &Settings::default())?.covered.unwrap();
//! assert_eq!((covered.facilities, covered.contains(4)), (4, false));
//! # Ok::<(), Error>(())
//! ```
//!
//! # Arcs, networks and concentric circles
//!
//! An [`ArcProblem`] limits the length of the answer, or fixes its ends. A [`NetworkProblem`] locates several circles or arcs,
//! or locates them beside [`Shapes`] that exist. A [`ConcentricProblem`] finds one centre for the circles of many groups.
//!
//! # Obstacles
//!
//! [`Problem::avoid`] and [`Problem::enclose`] keep any of those but concentric circles out of [`Shapes`], or take it round them.
//!
//! # How sure the circle is
//!
//! [`Bootstrap`] gives a confidence region for the centre and the radius. [`GreatCircleTest`] says whether a small
//! circle fits significantly better than a great one.
//!
//! # Threads, progress and cancellation
//!
//! A solve runs in the current rayon pool and starts no threads of its own. The default method gives
//! the same bits on any number of threads. [`solve_with`] takes a [`Control`]:
//!
//! ```
//! # use girdle_engine::*;
//! # use std::sync::atomic::{AtomicBool, Ordering};
//! # let place = |k: i32| Point::from_degrees(f64::from(k * 37 % 80), f64::from(k * 91 % 180)).unwrap();
//! # let facilities: Vec<_> = (0..50).map(|k| Facility::new(place(k), 1.0).unwrap()).collect();
//! let problem = Problem::new(&facilities, Objective::Minimax).great_circle();
//! let stop = AtomicBool::new(false);
//! let watch = |progress: &Progress| stop.store(progress.value < 10.0, Ordering::Relaxed);
//! let control = Control::default().on_progress(&watch).cancel_on(&stop);
//!
//! let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build()?;
//! let solution = pool.install(|| solve_with(&problem, &Settings::default(), control))?;
//! assert_eq!(solution.status, Status::Interrupted);
//! assert!(solution.lower_bound <= Some(solution.value));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Lets the unit tests share the integration tests' cases.
#[cfg(test)]
extern crate self as girdle_engine;

mod api;
mod arc;
mod bounds;
mod certainty;
mod checkpoint;
mod circle;
mod concentric;
mod model;
mod network;
mod objective;
mod parallel;
mod search;
mod solve;

pub use api::{
    ArcProblem, ConcentricProblem, Contact, Distance, Error, Facility, Line, Method, NetworkProblem,
    Objective, Obstacle, Problem, Progress, Settings, Side, Status,
};
pub use certainty::{
    ArcConfidence, Bootstrap, Confidence, Curvature, Ellipse, GreatCircleTest, Significance,
};
pub use checkpoint::Checkpoint;
pub use girdle_geom::{Circle, CoveringArc, Footpoint, Point, Shape, Shapes};
#[doc(hidden)]
pub use parallel::span::work_and_span;
pub use solve::{
    ArcSolution, Baseline, ConcentricSolution, Control, Covered, Member, NetworkSolution, Ring, Solution,
    Stats, Support, check, evaluate, solve, solve_with,
};

#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct LibraryPage;

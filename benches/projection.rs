//! Work, critical path and cell counts on a million uniform facilities, and the speed-ups that they
//! project. The size can be given as an argument.
#![allow(missing_docs)]

use girdle_engine::{Facility, Objective, Point, Problem, Settings, solve, work_and_span};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

const CORES: [f64; 3] = [16.0, 64.0, 128.0];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let count = std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(1_000_000);
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut facilities = Vec::new();
    for _ in 0..count {
        let latitude = random.random_range(-1.0..1.0_f64).asin().to_degrees();
        facilities
            .push(Facility::new(Point::from_degrees(latitude, random.random_range(-180.0..180.0))?, 1.0)?);
    }
    let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build();

    println!("| problem | work | critical path | cells, 1 thread | cells, 64 | 16 cores | 64 | 128 |");
    for objective in [Objective::Minimax, Objective::Minisum] {
        let any = Problem::new(&facilities, objective);
        for (circle, problem) in [("great", any.clone().great_circle()), ("any", any)] {
            let cells = || solve(&problem, &Settings::default()).map(|solution| solution.stats.cells);
            let mut alone = Ok(0);
            let (work, span) = pool(1)?.install(|| work_and_span(|| alone = cells()));
            let (alone, crowded) = (alone?, pool(64)?.install(cells)?);
            // Brent's bound for a greedy scheduler.
            let (work, span) = (work.as_secs_f64(), span.as_secs_f64());
            let [few, many, most] = CORES.map(|cores| work / ((work - span) / cores + span));
            println!(
                "| {objective:?} {circle} | {work:.2} s | {:.0} ms | {alone} | {crowded} | {few:.1} | {many:.1} | {most:.1} |",
                1e3 * span
            );
        }
    }
    Ok(())
}

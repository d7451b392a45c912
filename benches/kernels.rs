//! The SIMD kernels against a scalar `atan2` loop over the same points.
#![allow(missing_docs)]

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use girdle_geom::Point;
use girdle_geom::internal::Frame;
use girdle_geom::kernel::{
    self, BLOCKS_PER_SUM, Block, Chords, Expansion, Gauge, LANES, Lanes, Level, Multipliers, Origin, Pass,
    Viewpoint, Window,
};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

const POINTS: usize = 10_000;

/// All that a minisum cell does with the facilities, and with no hint of where the median is.
fn minisum_cell(view: &Viewpoint, blocks: &[Block], window: &mut Window) -> Expansion {
    let origin = Origin { point: view.frame.origin, is_axial: false };
    window.fill(view.level, &Chords { blocks, origin, weight_cap: f64::INFINITY }, &(0.0..=f64::INFINITY));
    let median = window.median(view.level).expect("the window holds every point");
    let pass = Pass {
        radius: 2.0 * (0.5 * median.key.sqrt()).asin(),
        reach: 0.01,
        corners: &[],
        weight_cap: f64::INFINITY,
        multipliers: Multipliers::Median { origin, key: median.key, beyond: 1.0, tied: median.tied },
    };
    let parts = blocks.chunks(BLOCKS_PER_SUM).map(|blocks| kernel::expand(view, &pass, blocks));
    parts.fold(Expansion::default(), |sum, part| sum + part)
}

fn kernels(criterion: &mut Criterion) {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut point = || {
        let latitude = random.random_range(-1.0..1.0_f64).asin().to_degrees();
        Point::from_degrees(latitude, random.random_range(-180.0..180.0)).expect("both are in range")
    };
    let center = point();
    let points: Vec<_> = (0..POINTS).map(|_| point()).collect();
    let blocks: Vec<_> =
        points.chunks(LANES).map(|points| Block::new(points.iter().map(|&point| (point, 1.0)))).collect();
    let mut out = vec![Lanes::default(); blocks.len()];

    let mut window = Window::default();

    let mut group = criterion.benchmark_group("kernels");
    group.throughput(Throughput::Elements(POINTS as u64));
    group.bench_function("scalar_atan2", |bencher| {
        bencher.iter(|| {
            for (point, out) in points.iter().zip(black_box(out.as_flattened_mut())) {
                *out = center.distance(*point);
            }
        });
    });
    for level in Level::available() {
        let view = Viewpoint { level, frame: Frame::at(center), gauge: Gauge::Arc, is_axial: false };
        group.bench_function(format!("distances/{}", level.name()), |bencher| {
            bencher.iter(|| kernel::distances(&view, &blocks, black_box(&mut out)));
        });
        group.bench_function(format!("minisum_cell/{}", level.name()), |bencher| {
            bencher.iter(|| minisum_cell(black_box(&view), &blocks, &mut window));
        });
    }
    group.finish();
}

criterion_group!(benches, kernels);
criterion_main!(benches);

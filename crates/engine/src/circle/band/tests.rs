//! Tries to break the ranges, the tree of caps and the whole step, on seeded cells of every size and shape.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::atomic::{AtomicBool, Ordering};

use girdle_geom::internal::Frame;
use girdle_geom::kernel::{Block, Caps, LANES, Level, Ranges, Sifted, Sweep};
use girdle_geom::{Circle, Point};

use super::cell::Cell;
use super::draws;
use super::examiner::{Examiner, Scratch, tree_for};
use super::mean::error_of_mean;
use super::ranged_caps::get;
use super::window::Window;
use crate::circle::testing::cases::{Case, Random, seeds};
use crate::circle::testing::{cell_around, contains, instance_of, records, samples};
use crate::model::{
    ActiveStack, Arrangement, CapTree, Centers, Coarseness, Node, Radii, Remains, Scored, open_places,
    weighted_median,
};
use crate::objective::Aim;
use crate::search::IncumbentView;
use crate::{Control, Facility, Objective, Problem, Progress, Settings, solve_with};

#[test]
fn no_distance_leaves_its_range() {
    for seed in seeds(8000) {
        let mut random = Random::new(seed);
        let points: Vec<_> = random.facilities(LANES).iter().map(Facility::point).collect();
        let (near, far) = (random.magnitude(-9.0, 0.0), random.between(0.0, 3.15));
        let distance = random.one_of(&[0.0, near, far, far, PI - near, FRAC_PI_2 - near]);
        let around = random.point_from(points[0], distance);
        let polygon = cell_around(&mut random, around, points[0]);
        let frame = Frame::at(polygon.middle());
        let Some(chart) = polygon.chart(&frame).filter(|chart| chart.span <= 0.5) else { continue };
        let caps = [Caps::of_points(Block::new(points.iter().map(|&point| (point, 1.0))))];
        let reference = random.one_of(&[
            None,
            Some(points[1]),
            Some(points[0]),
            Some(points[1].antipode()),
            Some(around),
        ]);
        let centers = samples(&mut random, &polygon);
        let case = Case { axial: seed % 3 == 0, ..Case::new(Vec::new(), Objective::Minisum) };
        for level in Level::available() {
            let mut ranges = [Ranges::default()];
            Sweep { level, frame: &frame, chart: &chart, is_axial: case.axial }.ranges(
                reference,
                &caps,
                &mut ranges,
            );
            for (&center, lane) in
                centers.iter().flat_map(|center| (0..LANES).map(move |lane| (center, lane)))
            {
                let distance =
                    case.away(center, points[lane]) - reference.map_or(0.0, |point| center.distance(point));
                let range = ranges[0].least[lane]..=ranges[0].greatest[lane];
                assert!(
                    range.contains(&distance),
                    "seed {seed}, {}: {distance} is not in {range:?}",
                    level.name()
                );
            }
        }
    }
}

/// The facilities under one cap, which is checked on the way.
fn facilities_under(tree: &CapTree, node: Node) -> Vec<(Point, f64)> {
    let Node { center, weight, radius, fork } = node;
    if radius == 0.0 {
        return vec![(center, weight)];
    }
    let facilities = tree.forks[fork as usize].map(|part| facilities_under(tree, part)).concat();
    assert!(facilities.iter().all(|(point, _)| center.distance(*point) <= radius));
    assert!((facilities.iter().map(|facility| facility.1).sum::<f64>() / weight - 1.0).abs() < 1e-14);
    facilities
}

#[test]
fn every_cap_holds_its_facilities_and_their_weight() {
    for seed in seeds(60) {
        let mut random = Random::new(seed);
        let count = random.one_of(&[1, 2, 97, 700, 3000]);
        let sites = instance_of(&Case::new(random.facilities(count), Objective::Minisum)).sites;
        let tree = CapTree::new(&sites);
        let found = tree.top.iter().flat_map(|&node| facilities_under(&tree, node));
        assert!(found.eq((0..sites.count).map(|place| sites.get(place))), "seed {seed}");
    }
}

#[test]
fn no_mean_distance_is_farther_than_its_error_from_that_of_the_centre_of_mass() {
    let mut tightest: f64 = 0.0;
    for seed in seeds(3000) {
        let mut random = Random::new(seed);
        let (middle, width) = (random.point(), random.magnitude(-12.0, -0.5));
        let facility = |_| {
            let distance = width * random.one_of(&[1.0, 1.0, 0.3]);
            Facility::new(random.point_from(middle, distance), random.magnitude(-2.0, 0.0)).unwrap()
        };
        let facilities = (0..2 + seed % 4).map(facility).collect();
        let tree = CapTree::about_means(&instance_of(&Case::new(facilities, Objective::Minisum)));
        for &cap in tree.forks.as_flattened().iter().filter(|cap| cap.radius > 0.0) {
            let (members, mean) = (facilities_under(&tree, cap), cap.center);
            let (near, reach) = (cap.radius * random.between(2.0, 9.0), random.one_of(&[0.0, cap.radius]));
            let distance = random.one_of(&[near, PI - near, FRAC_PI_2, 1.0]);
            let anchor = random.point_from(cap.center, distance);
            let Some(error) = error_of_mean(cap.radius, anchor.distance(cap.center), reach) else { continue };
            let center = random.point_from(anchor, reach);
            let excess =
                |(point, weight): &(Point, f64)| weight * (center.distance(*point) - center.distance(mean));
            let found = members.iter().map(excess).sum::<f64>().abs() / cap.weight;
            assert!(found <= error, "seed {seed}: {found} is above {error}");
            tightest = tightest.max(found / error);
        }
    }
    assert!(tightest > 0.3, "no case came nearer than {tightest}");
}

#[test]
fn an_active_set_that_is_opened_to_the_end_has_the_facilities_of_the_caps_that_it_kept() {
    for seed in seeds(60) {
        let mut random = Random::new(seed);
        let count = random.one_of(&[1, 9, 97, 700]);
        let tree = CapTree::new(&instance_of(&Case::new(random.facilities(count), Objective::Minisum)).sites);
        let mut store = ActiveStack::default();
        let mut active = store.begin(&tree);
        let mut open: Vec<_> = store.caps(&active).iter().map(|_| random.below(256) as u8).collect();
        let kept = open_places(&open).filter(|&place| place < active.count);
        let mut expected: Vec<_> = kept.flat_map(|place| facilities_under(&tree, tree.top[place])).collect();

        for radius in [0.1, 1e-3].into_iter().chain([0.0; 30]) {
            (active.count..open.len() * LANES)
                .for_each(|place| open[place / LANES] &= !(1 << (place % LANES)));
            let remains = Remains::new(&active, &Sifted::default(), false);
            active = store.narrow(&tree, remains, &open, Coarseness { radius, moment: radius });
            open = vec![u8::MAX; store.caps(&active).len()];
        }
        let caps = open_places(&open).map(|place| get(store.caps(&active), place));
        let mut found: Vec<_> = caps.filter(|(_, weight)| *weight > 0.0).collect();
        for list in [&mut expected, &mut found] {
            list.sort_by_key(|(point, weight)| (point.xyz().map(f64::to_bits), weight.to_bits()));
        }
        assert_eq!(found, expected, "seed {seed}");
    }
}

/// Holds to one target, whatever is found.
struct FixedTarget(f64);

impl IncumbentView<Scored> for FixedTarget {
    fn value(&self) -> f64 {
        self.0
    }

    fn target(&self) -> f64 {
        self.0
    }

    fn offer(&mut self, _: Scored) {}

    fn spend(&mut self, _: usize) {}
}

/// A narrow band for axes that nearly agree can take very many cells, so the search is cut short.
fn fair_circle(case: &Case) -> Circle {
    let stop = AtomicBool::new(false);
    let watch = |progress: &Progress| stop.store(progress.done > 1_000_000, Ordering::Relaxed);
    let control = Control::default().on_progress(&watch).cancel_on(&stop);
    solve_with(&case.problem(), &Settings { gap: Some(1e-2), ..Settings::default() }, control).unwrap().circle
}

/// A radius at which a capped sum has a local minimum, by fitting the plain sum to the facilities within the band, again and again.
fn stationary_radius(case: &Case, radii: Radii, center: Point, mut radius: f64) -> f64 {
    let (within, weight) = (case.within.unwrap(), |facility: &Facility| facility.weight());
    let distance = |facility: &Facility| case.away(center, facility.point());
    for _ in 0..1000 {
        let before = radius;
        let near = case.facilities.iter().filter(|facility| (distance(facility) - radius).abs() <= within);
        let mut terms: Vec<_> = near.map(|facility| (distance(facility), weight(facility))).collect();
        let total: f64 = terms.iter().map(|term| term.1).sum();
        radius = radii.clamp(match case.objective {
            _ if terms.is_empty() => radius,
            Objective::Minisum => weighted_median(&mut terms, 0.5 * total),
            _ => {
                radius
                    + terms.iter().map(|(distance, weight)| (distance - radius) * weight).sum::<f64>() / total
            }
        });
        if radius == before {
            break;
        }
    }
    radius
}

/// Follows a circle that only just beats the target down through the cells that hold it.
#[test]
fn no_step_loses_a_circle_that_beats_the_target() {
    let mut steps = 0;
    for seed in seeds(500) {
        let mut random = Random::new(seed);
        let count = random.one_of(&[1, 2, 3, 5, 20, 20, 150, 900]);
        let case = match seed % 4 {
            0 => random.orbit(count),
            1 => records::recorded(seed).0,
            _ => random.case(count),
        };
        let case = random.banded(case);
        let case = if seed % 5 == 4 { random.axial(case) } else { case };
        let (aim, instance) = (Aim::new(&case.problem()).unwrap(), instance_of(&case));
        let (goal, domain) = (aim.on(&instance), &instance.domain);
        let tree = tree_for(goal, goal.band.unwrap());
        if matches!(domain.centers, Centers::Few { .. }) {
            continue;
        }
        let few =
            Case { facilities: case.facilities[..case.facilities.len().min(20)].to_vec(), ..case.clone() };
        let good = fair_circle(&few);
        for _ in 0..4 {
            let facility = random.one_of(&case.facilities).point();
            let choices = [good.center(), good.center(), good.center().antipode(), random.point(), facility];
            let center = domain.nearest_center(random.one_of(&choices));
            let radius = domain.radii.clamp(random.one_of(&[good.radius(), case.away(center, facility)]));
            let radius = domain.forced_radius(center).unwrap_or(radius);
            let has_obstacles = seed % 3 == 0 && !case.axial;
            let has_slopes =
                !has_obstacles && domain.freedom() == 3 && goal.band.unwrap().graded_cost(0.0).is_some();
            let radius =
                if has_slopes { stationary_radius(&case, domain.radii, center, radius) } else { radius };
            let size = instance.sites.cap.radius * random.magnitude(-3.0, 0.0);
            let hemmed = has_obstacles.then(|| instance_of(&random.hemming(&case, center, radius, size)));
            let goal = aim.on(hemmed.as_ref().unwrap_or(&instance));
            // Bounds are for a quantile's exact share, without the leeway of its value.
            let exact = Case { share: case.share.map(|share| share * (1.0 + 9e-13)), ..case.narrowed(1e-15) };
            let value = exact.score_if_farther(center, radius, 1e-14) / goal.value_unit();
            let mut view = FixedTarget((value * (1.0 + 1e-14)).next_up());
            let holds = |cell: &Cell| {
                let measured = radius - cell.window.reference.map_or(0.0, |point| center.distance(point));
                let [least, greatest] = cell.window.radii;
                contains(&cell.polygon, center, 2e-15)
                    && (least - 4e-15..=greatest + 4e-15).contains(&measured)
            };
            let mut scratch = Scratch::default();
            let mut examiner = Examiner::new(goal, goal.band.unwrap(), &tree, &mut scratch);
            let polygon = cell_around(&mut random, center, instance.sites.cap.center);
            let (mut cell, mut active) =
                (Cell { polygon, window: Window::whole(domain), bound: 0.0, promise: 0.0, caps: 0 }, None);
            for _ in 0..60 {
                let node =
                    examiner.step(cell, active, &mut view).unwrap_or_else(|| panic!("seed {seed}: dropped"));
                assert!(holds(&node.cell) && node.cell.bound <= view.0, "seed {seed}: {:?}", node.cell);
                let Some(division) = node.division else { break };
                let mut pieces = Vec::new();
                division.pieces(&node.cell, |piece| pieces.push(piece));
                cell = pieces
                    .into_iter()
                    .find(holds)
                    .unwrap_or_else(|| panic!("seed {seed}: no piece holds it"));
                (active, steps) = (Some(node.inheritance).filter(|_| random.below(8) > 0), steps + 1);
            }
        }
    }
    assert!(steps > 50_000, "only {steps} steps were tried");
}

#[test]
fn the_draws_find_a_planted_circle_and_keep_to_the_radius_limits() {
    for seed in seeds(10) {
        let mut random = Random::new(seed);
        let (center, radius) = (random.point(), random.between(0.3, 1.2));
        let point = |index| if index % 5 == 0 { random.point_from(center, radius) } else { random.point() };
        let facilities: Vec<_> = (0..1500).map(point).flat_map(|point| Facility::new(point, 1.0)).collect();
        let free = Problem::new(&facilities, Objective::Coverage).within(1e-3);
        let drawn = |problem: &Problem| {
            let aim = Aim::new(problem).unwrap();
            let instance = aim.instance(problem, Arrangement::Sorted).unwrap();
            let goal = aim.on(&instance);
            draws::improve(goal, goal.band.unwrap(), goal.score(Point::NORTH_POLE, 0.0))
        };
        assert!(drawn(&free).value <= 1200.0, "seed {seed}");
        assert!(drawn(&free.max_radius(0.2)).radius <= 0.2, "seed {seed}");
    }
}

//! Tries to break each bound on seeded cells of every size and shape.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use girdle_geom::Point;
use girdle_geom::internal::{Frame, Polygon, point_along, vector_of};
use girdle_geom::kernel::Expansion;

use super::carve::{Carved, carve};
use super::confine::confine;
use super::cut::Anchor;
use super::relaxer::Relaxer;
use super::single::{Recorder, SingleStep};
use super::split::Verdict;
use super::surface::Surface;
use super::trim::trim;
use super::valley::valley;
use crate::bounds::{Probe, Relaxation};
use crate::circle::testing::cases::{Case, Random, seeds};
use crate::circle::testing::{cell_around, contains, instance_of, records, samples};
use crate::model::{Aggregate, Cap, Instance, Radii, Scored};
use crate::objective::{Aim, Goal};
use crate::{Facility, Objective, Settings, solve};
use girdle_geom::internal::ROUNDOFF;

fn goal_of<'a>(case: &Case, instance: &'a Instance) -> Goal<'a> {
    Goal { instance, rules: Aim::new(&case.problem()).unwrap().rules, band: None }
}

/// Checks the cell's bound against the samples' values, and that clipping keeps any that beats the target.
fn check_cut(anchor: Anchor, polygon: &Polygon, cut: super::cut::Cut, samples: &[(Point, f64)], seed: u64) {
    for &(point, value) in samples {
        assert!(cut.bound <= value, "seed {seed}: bound {} is above {value}", cut.bound);
        let kept = anchor.clip(&cut, polygon, value.next_up());
        assert!(kept.is_some_and(|kept| contains(&kept, point, 2e-15)), "seed {seed}: cut away {value}");
    }
}

/// Follows each sample down through ever smaller pieces, and checks that the surface never clips it away while it beats
/// the target.
fn check_surface(
    relaxer: &Relaxer,
    anchor: Anchor,
    polygon: &Polygon,
    coarseness: usize,
    samples: &[(Point, f64)],
    seed: u64,
) {
    let Goal { instance, rules, .. } = relaxer.goal;
    if rules.aggregate() != Aggregate::Sum || !instance.domain.is_unpinned() {
        return;
    }
    let probe = Probe::over(instance, anchor.view, anchor.chart);
    let (mut relaxation, mut pieces) = relaxer.relax_over(&probe, coarseness);
    // Clusters near the circle are mostly opened, but the bound must not depend on that.
    if let Some((layer, signs)) = coarseness.checked_sub(1).zip(relaxation.signs).filter(|_| seed % 5 < 2) {
        pieces = relaxer.clusters.pieces(layer, anchor.view, None, 0.0);
        let closed = probe.expand(&pieces, relaxation.radius, signs).of_clusters(&probe, &relaxer.clusters);
        relaxation = Relaxation { signs: Some(signs), ..closed };
    }
    let cut = anchor.cut(&relaxation, instance.domain.radii, None);
    let mut surface = Surface::new(anchor, &probe, &relaxation, cut.curve, &pieces, relaxer.clusters.drift);
    for (index, &(point, value)) in samples.iter().enumerate() {
        let holds = |piece: &Polygon| contains(piece, point, 2e-15);
        let half = |piece: &Polygon| piece.halves(vector_of(point)).find(holds);
        let Some(piece) = std::iter::successors(Some(polygon.clone()), half).nth(index % 12) else {
            continue;
        };
        let Some(plane) = surface.plane_under(&piece, 0.0) else { continue };
        let kept = surface.clip(&plane, &piece, value.next_up());
        assert!(kept.as_ref().is_some_and(holds), "seed {seed}: a plane cut away {value}");
    }
    if let Some(&(point, value)) = samples.iter().min_by(|one, other| one.1.total_cmp(&other.1)) {
        let score = |center, _| (Scored { center, radius: 0.0, value: f64::INFINITY }, 0);
        let kept = carve(surface, &cut, polygon, 2400, &mut Recorder::new(value.next_up()), Some(score));
        let is_kept = matches!(kept, Carved::Left(Some(kept)) if contains(&kept, point, 2e-15));
        assert!(is_kept, "seed {seed}: carved away {value}");
    }
}

/// Checks the cut and the surface of a cell at each coarseness, against the best circles about some samples.
fn check_every_layer(case: &Case, polygon: &Polygon, random: &mut Random, seed: u64) {
    let instance = instance_of(case);
    let (radii, relaxer) = (instance.domain.radii, Relaxer::new(goal_of(case, &instance)));
    let view = instance.view(polygon.middle());
    let Some(chart) = polygon.chart(&view.frame) else { return };
    let anchor = Anchor { view: &view, chart: &chart };
    let value = |point| {
        (point, case.best_value_at(point, [radii.least, radii.greatest]) / instance.sites.weight_unit)
    };
    let samples: Vec<_> = samples(random, polygon).into_iter().map(value).collect();
    for coarseness in 0..=relaxer.coarsest() {
        let relaxation = relaxer.relax(&Probe::over(&instance, &view, &chart), coarseness);
        check_cut(anchor, polygon, anchor.cut(&relaxation, radii, None), &samples, seed);
        check_surface(&relaxer, anchor, polygon, coarseness, &samples, seed);
    }
}

/// Few facilities, so that no error hides among the slack of others, and close enough to the circle to change sides.
#[test]
fn no_centre_scores_below_the_surface_where_facilities_cross_the_circle() {
    for seed in seeds(3000) {
        let mut random = Random::new(seed);
        let (center, toward) = (random.point(), random.point());
        let polygon = cell_around(&mut random, center, toward);
        let radius = random.one_of(&[FRAC_PI_2, 1.0, 0.3, 0.02]);
        let (count, size) = random.one_of(&[(1, 0.0), (2, 0.0), (5, 0.0), (40, 0.0), (200, 0.3), (200, 3.0)]);
        let places: Vec<_> = (0..count.min(if size > 0.0 { 2 } else { count }))
            .map(|_| {
                let miss = random.between(-0.5, 0.5) * polygon.extent();
                random.point_from(center, radius + miss)
            })
            .collect();
        let member = |index: usize| {
            let (spread, weight) =
                (size * polygon.extent().min(0.05) * random.between(0.0, 1.0), random.magnitude(-1.0, 0.0));
            // A few of a cluster's members hold its weight, which makes it lopsided.
            let weight = if size > 0.0 && index >= 6 { 1e-12 } else { weight };
            Facility::new(random.point_from(places[index % places.len()], spread), weight).unwrap()
        };
        let mut case = Case::new((0..count).map(member).collect(), Objective::Minisum);
        case.radii = random.one_of(&[[radius; 2], [0.0, FRAC_PI_2], [0.0, radius], [radius, FRAC_PI_2]]);
        match seed % 4 {
            0 if case.radii[0] == FRAC_PI_2 => case.distance = crate::Distance::Plane,
            1 => case = random.axial(case),
            _ => {}
        }
        check_every_layer(&case, &polygon, &mut random, seed);
    }
}

#[test]
fn no_sum_of_signed_distances_falls_below_its_cut() {
    for seed in seeds(40_000) {
        let mut random = Random::new(seed);
        let count = random.one_of(&[1, 2, 2, 3, 6]);
        let points: Vec<_> = random.facilities(count).iter().map(Facility::point).collect();
        let mut multipliers: Vec<_> = points.iter().map(|_| random.between(-1.0, 1.0)).collect();
        if count > 1 && random.below(2) == 0 {
            // Those that cancel in an axial cap count with the sign of their end.
            let end = |point: &Point| vector_of(*point).dot(&vector_of(points[0])).signum();
            let is_axial = random.below(2) == 0;
            multipliers[0] -= points
                .iter()
                .zip(&multipliers)
                .map(|(point, part)| if is_axial { end(point) * part } else { *part })
                .sum::<f64>();
        }
        let distance = random.one_of(&[1.0, 1.0, 1e-3]) * random.between(0.0, 3.15);
        let around = random.point_from(points[0], distance);
        let polygon = cell_around(&mut random, around, points[0]);
        let instance =
            instance_of(&Case::new(vec![Facility::new(points[0], 1.0).unwrap()], Objective::Minisum));
        let view = instance.view(polygon.middle());
        let Some(chart) = polygon.chart(&view.frame) else { continue };
        let anchor = Anchor { view: &view, chart: &chart };

        let terms = || points.iter().copied().zip(multipliers.iter().copied());
        let sum = terms()
            .fold(Expansion::default(), |sum, (point, weight)| sum + anchor.term(point, weight, distance));
        let cap = points
            .iter()
            .fold(Cap::of_pair(points[0], points[count - 1]), |cap, &point| cap.including(point));
        let relaxation = Relaxation::new(distance, sum, cap);
        let cut = anchor.cut(&relaxation, Radii { least: distance, greatest: distance }, None);
        let value =
            |center: Point| terms().map(|(point, weight)| weight * (center.distance(point) - distance)).sum();
        let samples: Vec<_> =
            samples(&mut random, &polygon).into_iter().map(|point| (point, value(point))).collect();
        check_cut(anchor, &polygon, cut, &samples, seed);
    }
}

#[test]
fn no_centre_in_a_cell_scores_below_its_cut_at_any_layer_or_weight_cap() {
    let mut valleys = 0;
    for seed in seeds(1500) {
        let mut random = Random::new(seed);
        let count = random.one_of(&[1, 2, 3, 5, 20, 20, 200, 400]);
        let case = match seed % 3 {
            0 => random.case(count),
            1 => random.orbit(count),
            _ => records::recorded(seed).0,
        };
        let case = if seed % 4 == 3 { random.axial(case) } else { case };
        let optimum =
            solve(&case.problem(), &Settings { gap: Some(1e-3), ..Settings::default() }).unwrap().circle;
        let instance = instance_of(&case);
        let (domain, relaxer) = (&instance.domain, Relaxer::new(goal_of(&case, &instance)));
        let value = |point: Point| {
            let radii = domain
                .forced_radius(point)
                .map_or([domain.radii.least, domain.radii.greatest], |radius| [radius; 2]);
            (point, case.best_value_at(point, radii) / instance.sites.weight_unit)
        };
        for _ in 0..6 {
            // An axis changes its end at a right angle.
            let first = case.facilities[0].point();
            let choices = [
                optimum.center(),
                optimum.center().antipode(),
                random.point(),
                first,
                random.point_from(first, FRAC_PI_2),
            ];
            let around = domain.nearest_center(random.one_of(&choices));
            let polygon = cell_around(&mut random, around, instance.sites.cap.center);
            let allowed = samples(&mut random, &polygon)
                .into_iter()
                .chain([around])
                .map(|point| domain.nearest_center(point));
            let samples: Vec<_> =
                allowed.filter(|&point| contains(&polygon, point, 1e-15)).map(value).collect();

            let confined = confine(&instance, polygon.clone()).expect("the cell holds an allowed centre");
            assert!(samples.iter().all(|&(point, _)| contains(&confined, point, 2e-15)), "seed {seed}");
            let view = instance.view(domain.nearest_center(confined.middle()));
            let Some(chart) = confined.chart(&view.frame) else { continue };
            let anchor = Anchor { view: &view, chart: &chart };
            for coarseness in 0..=relaxer.coarsest() {
                check_surface(&relaxer, anchor, &confined, coarseness, &samples, seed);
                for weight_cap in [f64::INFINITY, random.magnitude(-7.0, 0.0)] {
                    let probe = Probe { weight_cap, ..Probe::over(&instance, &view, &chart) };
                    let relaxation = relaxer.relax(&probe, coarseness);
                    let cut = anchor.cut(&relaxation, domain.radii, domain.pivot);
                    check_cut(anchor, &confined, cut, &samples, seed);
                    for ((exact_cut, neighbours), &(point, value)) in
                        relaxation.exact_cut.iter().cycle().zip(&samples)
                    {
                        let target = value * (1.0 + 4.0 * ROUNDOFF) + 2e-15 * relaxation.sum.mass;
                        let kept = exact_cut.clip(&confined, target);
                        assert!(kept.is_some_and(|kept| contains(&kept, point, 2e-15)), "seed {seed}");
                        let target = target + 2e-15 * instance.sites.largest_weight;
                        let kept = trim(relaxer.goal, &probe, neighbours, confined.clone(), target, &mut 0);
                        assert!(kept.is_some_and(|kept| contains(&kept, point, 2e-15)), "seed {seed}");
                    }
                    if let Some(valley) =
                        valley(&relaxer, &anchor, &probe, coarseness, (&relaxation, f64::INFINITY))
                    {
                        check_cut(anchor, &confined, valley.cut, &samples, seed);
                        valleys += 1;
                    }
                }
            }
        }
    }
    assert!(valleys > 1000, "only {valleys} cuts along valleys were tried");
}

/// The core's own slack is next to nothing, so any that the strays lack shows.
#[test]
fn no_centre_scores_below_the_cut_of_a_core_and_its_strays() {
    for seed in seeds(2000) {
        let mut random = Random::new(seed);
        let (middle, size) = (random.point(), random.magnitude(-9.0, -3.0));
        let (count, strays) = (random.one_of(&[24, 24, 200]), 1 + random.below(3));
        let (far, light) = (random.one_of(&[3.0, 3.0, 0.1]), random.magnitude(-3.0, 0.0));
        let facility = |index: usize| {
            let (distance, weight) = if index < strays { (far, light) } else { (size, 1.0) };
            let distance = distance * random.between(0.3, 1.0);
            Facility::new(random.point_from(middle, distance), weight).unwrap()
        };
        let facilities = (0..count).map(facility).collect();
        let mut case = Case::new(facilities, random.one_of(&[Objective::Minisum, Objective::Squares]));
        match seed % 6 {
            0 => case = case.with_radius(random.between(0.0, FRAC_PI_2)),
            1 => case = Case { altitude: Some(random.altitude()), ..case.with_radius(FRAC_PI_2) },
            2 => case = random.axial(case),
            _ => {}
        }
        let instance = instance_of(&case);
        assert!(case.axial || instance.sites.strays.len() >= strays, "seed {seed}");
        let (stray, near) = (case.facilities[0].point(), random.magnitude(-3.0, 0.0));
        let choices = [random.point(), random.point_from(stray, near), random.point_from(middle, FRAC_PI_2)];
        let around = random.one_of(&choices);
        let polygon = cell_around(&mut random, around, middle);
        check_every_layer(&case, &polygon, &mut random, seed);
    }
}

/// Third-order terms cancel in pairs of opposite directions, so that nothing hides what the cubic leaves out: the fourth
/// order, and how far the members of clusters are off their points.
#[test]
fn no_centre_scores_below_the_cut_of_squares_whose_cubic_cancels() {
    for seed in seeds(3000) {
        let mut random = Random::new(seed);
        let (center, toward) = (random.point(), random.point());
        let polygon = cell_around(&mut random, center, toward);
        let frame = Frame::at(polygon.middle());
        let (away, turn) = (random.between(0.05, 1.5), random.between(0.0, TAU));
        let (count, size) = random.one_of(&[(2, 0.0), (200, 0.1 * away), (200, 0.01 * away)]);
        let member = |index: usize| {
            let place = frame.point_at(turn + PI * (index % 2) as f64, away);
            // Only one of the two is wide, or their offsets would cancel too.
            let spread = size * random.between(0.0, 1.0) * (index % 2) as f64;
            Facility::new(random.point_from(place, spread), 1.0).unwrap()
        };
        let mut case = Case::new((0..count).map(member).collect(), Objective::Squares);
        let radius = random.one_of(&[away, away, FRAC_PI_2, 0.0]);
        case.radii = random.one_of(&[[radius; 2], [radius; 2], [0.0, FRAC_PI_2]]);
        check_every_layer(&case, &polygon, &mut random, seed);
    }
}

#[test]
fn the_best_circle_about_a_centre_is_the_plain_one_whatever_the_hint() {
    // Then a median near π beside a mean near 0, and heavy facilities whose misses are below rounding.
    for seed in seeds(600).chain([1126, 1780, 8780]) {
        let mut random = Random::new(seed);
        let count = if seed % 100 == 0 { 20_000 } else { random.one_of(&[1, 2, 7, 8, 9, 150, 1500]) };
        let case = Case { through: Vec::new(), ..random.case(count) };
        let case = if seed % 7 == 2 { random.axial(case) } else { case };
        let instance = instance_of(&case);
        let distance = random.magnitude(-6.0, 0.5);
        let center = random.point_from(case.facilities[0].point(), distance);
        let radii = instance.domain.radii;
        let expected = case.best_value_at(center, [radii.least, radii.greatest]);
        let view = instance.view(center);
        let goal = goal_of(&case, &instance);
        let radius = goal.best_circle_at(center).radius;
        for likely_radii in [None, Some([radius - 1e-3, radius + 1e-3]), Some([radius + 1e-9, radius + 1e-8])]
        {
            let found = goal.rules.best_circle(&Probe { likely_radii, ..Probe::exact(&instance, &view) });
            let value = found.value * instance.sites.weight_unit;
            let rounding = case.rounding(value, 4e-15);
            assert!((value - case.score(center, found.radius)).abs() <= rounding, "seed {seed}");
            assert!(value <= expected * (1.0 + 1e-10) + rounding, "seed {seed}: {value} against {expected}");
        }
    }
}

#[test]
fn the_floor_of_antipodal_pairs_is_below_every_circle_and_meets_the_flat_optimum() {
    for seed in seeds(300) {
        let mut random = Random::new(seed);
        let mismatch = random.one_of(&[0.0, 1e-9, 1e-6]);
        let mut facilities = Vec::new();
        for _ in 0..=random.below(4) {
            let (point, weight) = (random.point(), random.magnitude(-1.0, 1.0));
            let opposite = point_along(vector_of(random.point_from(point, mismatch)) * -1.0).unwrap();
            let parts = [(point, weight), (opposite, 0.25 * weight), (opposite, 0.75 * weight)];
            facilities.extend(parts.map(|(point, weight)| Facility::new(point, weight).unwrap()));
        }
        let case = Case::new(facilities, Objective::Minisum).with_radius(random.one_of(&[0.0, 0.1]));
        let instance = instance_of(&case);
        let floor = goal_of(&case, &instance).rules.floor(&instance) * instance.sites.weight_unit;
        let best = case.brute_force(&mut random, &[case.facilities[0].point()]);
        assert!(floor <= best, "seed {seed}: {floor} is above {best}");
        assert!(mismatch > 0.0 || floor >= best * (1.0 - 1e-12), "seed {seed}: {floor} is far below {best}");
    }
}

#[test]
fn the_floor_of_tiny_data_is_below_every_circle_and_meets_a_level_optimum() {
    for seed in seeds(600) {
        let mut random = Random::new(seed);
        let (frame, size) = (Frame::at(random.point()), random.magnitude(-9.0, -4.0));
        let (count, is_even) = (4 + 2 * random.below(5), seed % 2 == 0);
        let facility = |index: usize| {
            let (angle, distance, weight) = if is_even {
                (TAU * index as f64 / count as f64, size, 1.0)
            } else {
                (random.between(0.0, TAU), size * random.magnitude(-1.0, 0.0), random.magnitude(-2.0, 0.0))
            };
            Facility::new(frame.point_at(angle, distance), weight).unwrap()
        };
        let mut case = Case::new((0..count).map(facility).collect(), Objective::Squares);
        case.radii[0] = (size * random.magnitude(2.0, 9.0)).min(random.between(1.0, FRAC_PI_2));
        if seed % 6 == 1 {
            (case.axial, case.radii[1]) =
                (true, (FRAC_PI_2 - size * random.between(0.0, 9.0)).max(case.radii[0]));
        }
        let instance = instance_of(&case);
        let floor = goal_of(&case, &instance).floor() * instance.sites.weight_unit;
        let mut best = f64::INFINITY;
        for radius in [case.radii[0], case.radii[1], FRAC_PI_2] {
            let centers = (0..180).map(|step| frame.point_at(f64::from(2 * step).to_radians(), radius));
            best = centers.map(|center| case.best_value_at(center, case.radii)).fold(best, f64::min);
        }
        assert!(floor <= best, "seed {seed}: {floor} is above {best}");
        let is_level = is_even && size < 1e-5 && case.radii[0] >= 1.0;
        assert!(
            !is_level || floor >= best - case.rounding(best, 1e-13),
            "seed {seed}: {floor} against {best}"
        );
    }
}

/// A whole objective hides an error in one cluster's terms among the slack of the others, so this one
/// has a single lopsided cluster, and light facilities to make up the numbers.
#[test]
fn no_cluster_scores_below_its_moments() {
    for seed in seeds(6000) {
        let mut random = Random::new(seed);
        let frame = Frame::at(random.point());
        let size = random.one_of(&[1.0, 1.0, 1e-7]) * random.magnitude(-3.0, -1.0);
        let member = |index: usize| {
            let (spread, weight) = if index < 3 { (1.0, random.magnitude(-2.0, 0.0)) } else { (12.0, 1e-12) };
            let distance = spread * size * random.between(0.0, 1.0).sqrt();
            Facility::new(random.point_from(frame.origin, distance), weight).unwrap()
        };
        let facilities = (0..300).map(member).collect();
        let mut away = random.one_of(&[1.0, 4.0 * size]) * random.between(0.0, 3.1);
        let mut case = Case::new(facilities, random.one_of(&[Objective::Minisum, Objective::Squares]));
        case = case.with_radius(random.one_of(&[0.0, FRAC_PI_2, FRAC_PI_2, away.min(1.5)]));
        match seed % 3 {
            // Least squares by plane distance takes no search, and so has no clusters.
            0 if case.radii[0] == FRAC_PI_2 => {
                (case.distance, case.objective) = (crate::Distance::Plane, Objective::Minisum);
            }
            1 => case = Case { altitude: Some(random.altitude()), ..case.with_radius(FRAC_PI_2) },
            2 if seed % 2 == 0 => (case.axial, away) = (true, FRAC_PI_2 + size * random.between(-2.0, 2.0)),
            _ => {}
        }
        assert!(Relaxer::new(goal_of(&case, &instance_of(&case))).coarsest() > 0);
        let around = random.point_from(frame.origin, away);
        let polygon = cell_around(&mut random, around, frame.origin);
        check_every_layer(&case, &polygon, &mut random, seed);
    }
}

/// Follows it down through the cells that hold it.
#[test]
fn no_detour_loses_a_circle_that_only_just_keeps_clear_and_beats_the_target() {
    let mut steps = 0;
    for seed in seeds(1200) {
        let mut random = Random::new(seed);
        let count = random.one_of(&[1, 3, 20]);
        let case = if seed % 8 == 0 { random.orbit(count) } else { random.case(count) };
        let free = instance_of(&case);
        let (facility, anywhere) = (random.one_of(&case.facilities).point(), random.point());
        let center = free.domain.nearest_center(random.one_of(&[facility, anywhere, free.sites.cap.center]));
        let (size, [least, greatest]) =
            (free.sites.cap.radius * random.magnitude(-3.0, 0.0), free.domain.radii_at(center));
        // The best radius is then likely to be blocked.
        let radius = goal_of(&case, &free).best_circle_at(center).radius + size * random.between(-1.0, 1.0);
        let radius = radius.clamp(least, greatest);
        let instance = instance_of(&random.hemming(&case, center, radius, size));
        let goal = goal_of(&case, &instance);
        let value = case.score_if_farther(center, radius, 1e-14) / goal.value_unit();
        let step = SingleStep {
            target: (value * (1.0 + 1e-14)).next_up(),
            is_last: false,
            may_be_level: false,
            likely_radii: [0.0, PI],
        };
        let mut polygon = cell_around(&mut random, center, instance.sites.cap.center);
        while polygon.extent() > 1e-13 {
            let clipped = step.clip(goal, polygon);
            assert!(
                !matches!(clipped.verdict, Err(Verdict::Drop)) && clipped.bound <= step.target,
                "seed {seed}"
            );
            let mut pieces = clipped.verdict.unwrap_or_default().halves(&clipped.polygon);
            polygon = pieces
                .find(|piece| contains(piece, center, 2e-15))
                .unwrap_or_else(|| panic!("seed {seed}: cut away"));
            steps += 1;
        }
    }
    assert!(steps > 20_000, "only {steps} steps were tried");
}

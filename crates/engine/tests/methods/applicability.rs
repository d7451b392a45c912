use girdle_engine::Method::{Branch, Enumerate, Grid, Weiszfeld};
use girdle_engine::Objective::{Minimax, Minisum, Squares};
use girdle_engine::{Distance, Error, Method, Problem, check};

use crate::inputs::{place, settings};

#[test]
fn a_method_refuses_what_it_does_not_honour_and_names_those_that_do() {
    let posed = |objective| Problem::new(&[], objective);
    let (here, there) = (place(10.0, 20.0), place(30.0, 40.0));
    let cases: [(Problem, &[Method]); _] = [
        (posed(Minisum), &[Branch, Enumerate, Grid, Weiszfeld]),
        (posed(Minisum).great_circle(), &[Branch, Enumerate, Grid, Weiszfeld]),
        (posed(Minisum).great_circle().distance(Distance::Plane), &[Branch, Enumerate, Grid]),
        (posed(Minisum).max_radius(0.5), &[Branch, Grid, Weiszfeld]),
        (posed(Minisum).min_radius(0.5), &[Branch, Grid, Weiszfeld]),
        (posed(Minimax), &[Branch, Enumerate, Grid]),
        (posed(Minimax).radius(0.0), &[Branch, Grid]),
        (posed(Squares), &[Branch]),
        (posed(Minisum).through(here), &[Branch]),
        (posed(Minimax).great_circle().through(here), &[Branch]),
        (posed(Minisum).great_circle().through(here).through(there), &[Branch]),
    ];
    for (problem, applicable) in cases {
        for method in [Branch, Enumerate, Grid, Weiszfeld] {
            let refusal = Error::MethodDoesNotApply { method, applicable: applicable.to_vec() };
            let expected = if applicable.contains(&method) { Ok(()) } else { Err(refusal) };
            assert_eq!(check(&problem, &settings(method)), expected, "{problem:?}");
        }
    }
}

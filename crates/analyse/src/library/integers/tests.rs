//! A bank against the formulas that it prints.

use seqmail_formula::Definition;
use seqmail_formula::evaluate::Point;
use seqmail_math::{Field, rationals};

use super::*;

fn bank(points: &[Point], size: usize) -> Bank {
    Bank::new(Plan {
        leaves: vec![Leaf::known("n", 1.0)],
        points,
        required: points.len(),
        has_tests: true,
        size,
    })
}

#[test]
fn each_expression_has_the_values_of_its_formula() {
    let points: Vec<Point> = (3..12).map(|n| Point::of(n, n)).collect();
    let bank = bank(&points, 20_000);
    assert_eq!(bank.places().len(), 20_000);
    for place in bank.places().filter(|place| place % 7 == 0 || *place < 1000) {
        let (expr, values) = (bank.expr(place), bank.values(place));
        assert_eq!(
            Definition::term(3, expr.clone()).terms(9),
            rationals(values.iter().copied()),
            "{expr}"
        );
        assert_eq!(bank.at(place, &points[8]), Some(values[8]), "{expr}");
    }
}

#[test]
fn the_costs_are_nearly_those_of_a_code() {
    let points: Vec<Point> = (3..15).map(|n| Point::of(n, n)).collect();
    let bank = bank(&points, 50_000);
    let total: f64 = bank.places().map(|place| (-bank.bits(place)).exp2()).sum();
    assert!(total < 4.0, "{total}");
}

#[test]
fn values_are_found_up_to_scale_and_shift() {
    let all = [[1, 4, 9, 16], [1, 2, 4, 8], [7, 7, 7, 7]];
    let lines = Lines::new(all.iter().map(|values| &values[..]).enumerate());
    let target = [5, -1, -11, -25];
    assert_eq!(Vec::from_iter(lines.like(&target)), [0]);
    assert_eq!(lines.like(&[3, 3, 3, 3]).count(), 0);
    let line = Line::through(&all[0], &target).unwrap();
    assert!(line.holds(25, -43) && !line.holds(25, -42));
    assert_eq!(Definition::term(25, line.of('n'.into())).terms(1)[0].small(), Some(-43));
}

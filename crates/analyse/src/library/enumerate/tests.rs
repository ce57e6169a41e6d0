//! Tables against the exact evaluator, and costs against Kraft's inequality.

use seqmail_formula::Definition;
use seqmail_math::residue;

use super::Kind::{Integers, Within};
use super::*;

static SMALL: Kind = Integers(1..=4);
#[rustfmt::skip]
static ARGUMENT: Kind = Within(8.0, &[
    (4, "n", &[]), (2, "u*n - v", &[&SMALL, &SMALL]), (1, "u^n", &[&SMALL]), (1, "n/u", &[&SMALL]),
]);
#[rustfmt::skip]
static EVERY_FUNCTION: Kind = Within(12.0, &[
    (2, "binomial(u,v)", &[&ARGUMENT, &ARGUMENT]), (1, "u! - u!!", &[&ARGUMENT]),
    (1, "Fibonacci(u)*Lucas(u)", &[&ARGUMENT]), (1, "Catalan(u) + Bell(u)/H(u)", &[&ARGUMENT]),
    (1, "abs(Stirling1(u,v)) + Stirling2(u,v)", &[&ARGUMENT, &SMALL]), (1, "Stirling1(u,2)", &[&ARGUMENT]),
    (1, "floor(sqrt(u)) + ceiling(Pi*u) + round(u)", &[&ARGUMENT]), (1, "floor(exp(2)*log(u+1))", &[&ARGUMENT]),
    (2, "gcd(u,v) + lcm(u,v)*(u mod v)", &[&ARGUMENT, &ARGUMENT]), (1, "min(u,5)^max(n,3)", &[&ARGUMENT]),
    (1, "sigma(u)/prime(u)", &[&ARGUMENT]),
]);

fn table() -> Table {
    let points: Vec<Point> = (0..8).map(|n| (n, 0)).collect();
    Builder::new(&points, points.len() - 1).table(&EVERY_FUNCTION)
}

#[test]
fn quick_values_are_the_exact_ones() {
    let (table, mut compared) = (table(), 0);
    for (index, piece) in table.pieces.iter().enumerate() {
        for (value, n) in table.values(index).iter().zip(0..).filter(|one| one.0.real.is_finite()) {
            let exact = Definition::term(n, piece.tree.expr()).terms(1);
            assert_eq!(
                exact.first().map(residue),
                Some(value.residue),
                "{} at {n}",
                piece.tree.expr()
            );
            compared += 1;
        }
    }
    assert!(compared > 1000, "{compared}");
}

#[test]
fn costs_are_those_of_a_code_and_rise() {
    let pieces = table().pieces;
    assert!(pieces.iter().map(|piece| (-piece.bits).exp2()).sum::<f64>() <= 1.0);
    assert!(pieces.is_sorted_by(|x, y| x.bits <= y.bits));
}

#[test]
fn equal_expressions_are_kept_once_as_the_shortest() {
    static EQUAL: Kind = Within(3.0, &[(3, "binomial(n,n-1)", &[]), (1, "n", &[])]);
    let pieces = Builder::new(&[(1, 0), (2, 0), (5, 0)], 0).table(&EQUAL).pieces;
    let written: Vec<String> = pieces.iter().map(|piece| piece.tree.expr().to_string()).collect();
    assert_eq!(written, ["n"]);
    assert!(pieces[0].bits < 1.0);
}

#[test]
fn irrationals_that_make_an_integer_are_not_rounded() {
    let floor = |text: &str| Tree::known(text).at((2, 0)).and_then(Value::integer);
    assert_eq!(floor("floor(sqrt(3)^n)"), None);
    assert_eq!(floor("floor(3^(n/2))"), Some(3));
}

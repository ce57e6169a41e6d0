//! Planted formulas must come back as they were written, and noise must give nothing.

use seqmail_formula::SeriesKind::{Exponential, Ordinary};
use seqmail_formula::{Definition, Expr, Rule, X, print};
use seqmail_math::{Q, rationals, whole};

use super::{guess, guess_briefly};
use crate::testing::{best_guess, list, table_of};
use seqmail_formula::simplify::series::tidy;

const GIVEN: usize = 15;

fn assert_recovered(planted: Definition) {
    let terms = planted.terms(GIVEN);
    let found =
        best_guess(&table_of(&[]), guess, &terms).map(|found| print::statement(&found.definition));
    assert_eq!(found, Some(print::statement(&planted)), "{}", list(&terms));
}

#[test]
fn generating_functions_are_recovered() {
    for (kind, formula) in [
        (Exponential, "exp(x*cos(x))"),
        (Exponential, "log(1 + x)/(1 - log(1 + x))^2"),
        (Exponential, "exp(2*x)/(4 - 3*exp(x))^(1/3)"),
        (Exponential, "cosh(tan(x*exp(x)))"),
        (Exponential, "cos(x)*LambertW(-2*x)"),
    ] {
        assert_recovered(Rule::Series(kind, Expr::known(formula)).from(0));
    }
}

#[test]
fn equations_are_recovered() {
    for (kind, right) in [
        (Ordinary, "1 + x*A(x)^3/(1 - x*A(x))^2"),
        (Ordinary, "1 + x*A(x)^5/A(-x)"),
        (Ordinary, "1 + x*A(x*A(x))^2"),
        (Exponential, "exp(x*A(x)^2) + x*A(x)^4"),
    ] {
        let equation = Rule::Equation(kind, Expr::own_series(X), Expr::known(right));
        assert_recovered(equation.from(0).starting(&[whole(1)]));
    }
}

#[test]
fn noise_of_any_growth_gets_nothing() {
    let mut random = fastrand::Rng::with_seed(1);
    for length in [1, 7, 8, 12, 16] {
        for factor in [|_| 1, |_| 3, |n| n] as [fn(i64) -> i64; 3] {
            let bounds =
                (1..=length).scan(9, |bound, n| Some(std::mem::replace(bound, *bound * factor(n))));
            let terms: Vec<Q> = rationals(bounds.map(|bound| random.i64(1..=bound)));
            assert!(
                best_guess(&table_of(&[]), guess_briefly, &terms).is_none(),
                "{}",
                list(&terms)
            );
        }
    }
}

#[test]
fn tidying_writes_the_same_series_as_a_person_would() {
    for (found, written) in [
        ("exp(x - 2*log(1 - x))", "exp(x)/(1 - x)^2"),
        ("1 + 4*x*(1/2 + exp(x)/2)^2", "1 + x*(1 + exp(x))^2"),
        ("1/(1 - 5*(exp(x) - 1))", "1/(6 - 5*exp(x))"),
        ("1/sqrt(4*(1 - x)^2 - 3)", "1/sqrt(1 - 8*x + 4*x^2)"),
        ("exp(x)/(1 - x*exp(x))", "1/(exp(-x) - x)"),
        ("exp(log(1 + x)/2 - log(1 - x)/2)", "sqrt((1 + x)/(1 - x))"),
    ] {
        let terms = |formula: Expr| Rule::Series(Ordinary, formula).from(0).terms(8);
        assert_eq!(tidy(&Expr::known(found)).to_string(), written);
        assert_eq!(terms(Expr::known(found)), terms(Expr::known(written)));
    }
}

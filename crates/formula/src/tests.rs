//! Formulas read, printed and computed, against terms worked out elsewhere.

use seqmail_math::{Q, rationals};

use super::evaluate::Stop;
use super::parse::{self, ParseError};
use super::*;

fn terms(text: &str) -> Vec<Q> {
    text.split_whitespace().map(|term| term.parse().unwrap()).collect()
}

fn definition(text: &str, origin: i64, first: &str) -> Definition {
    parse::rule(text, &|_| None).unwrap().from(origin).starting(&terms(first))
}

/// A statement as it is printed, its origin, the terms that it states, and its first terms.
#[rustfmt::skip]
const STATEMENTS: &[(&str, i64, &str, &str)] = &[
    ("a(n) = 7*n! + 5*n", 0, "", "7 12 24 57 188"),
    ("a(n) = n*(n+1)/2", 0, "", "0 1 3 6 10"),
    ("a(n) = 2^n mod 19", 0, "", "1 2 4 8 16 13"),
    ("a(n) = Sum_{k=0..n} 3^k*binomial(n,k)^2", 0, "", "1 4 22 136 886"),
    ("a(n) = (1/n)*Sum_{d|n} 2^d*phi(n/d)", 1, "", "2 3 4 6 8 14"),
    ("a(n) = Product_{k=1..n} (3*k+1)/2", 0, "", "1 2 7 35 455/2"),
    ("a(n) = floor((1 + sqrt(5))*n/2)", 1, "", "1 3 4 6 8 9"),
    ("a(n) = (1 + sqrt(2))^n + (1 - sqrt(2))^n", 0, "", "2 2 6 14 34"),
    ("a(n) = Lucas(n) + Fibonacci(n-2)", 0, "", "1 2 3 5 8"),
    ("a(n) = [x^n] (1 + x + x^2)^n", 0, "", "1 1 3 7 19 51"),
    ("(n+1)*a(n) = 2*(2*n-1)*a(n-1)", 0, "1", "1 1 2 5 14 42"),
    ("a(n) = a(a(n-1)) + a(n - a(n-1))", 1, "1 1", "1 1 2 2 3 4 4 4 5"),
    ("G.f.: 1/sqrt(1 - 8*x + 4*x^2)", 0, "", "1 4 22 136 886"),
    ("G.f.: (1 - sqrt(1 - 4*x))/(2*x)", 0, "", "1 1 2 5 14 42"),
    ("G.f.: Product_{k>=1} 1/(1 - x^k)", 0, "", "1 1 2 3 5 7 11"),
    ("G.f.: Series_Reversion(x - x^2)", 1, "", "1 1 2 5 14 42"),
    ("E.g.f.: exp(exp(x) - 1)", 0, "", "1 1 2 5 15 52"),
    ("E.g.f.: sec(x) + tan(x)", 0, "", "1 1 1 2 5 16 61"),
    ("E.g.f.: -LambertW(-x)", 1, "", "1 2 9 64 625"),
    ("E.g.f.: (1 + x)^x", 0, "", "1 0 2 -3 20 -90"),
    ("G.f. A(x) satisfies A(x) = 1 + x*A(x)^3", 0, "1", "1 1 3 12 55 273"),
    ("G.f. A(x) satisfies A(x) = x + A(x^2 + x^3)", 1, "1", "1 1 1 1 2 2 3 4 5"),
    ("E.g.f. A(x) satisfies A(x) = exp(x*A(x))", 0, "1", "1 1 3 16 125 1296"),
    ("E.g.f. A(x) satisfies A'(x) = 1 + A(x)^2", 0, "0", "0 1 0 2 0 16"),
];

#[test]
fn statements_give_their_terms_and_print_as_they_were_read() {
    for &(text, origin, first, expected) in STATEMENTS {
        let (read, expected) = (definition(text, origin, first), terms(expected));
        assert_eq!(read.terms(expected.len()), expected, "{text}");
        assert_eq!(read.counted_from(3).terms(expected.len()), expected, "{text}, moved");
        assert!(print::statement(&read).starts_with(text), "{}", print::statement(&read));
    }
}

#[test]
fn variants_of_the_notation_give_one_tree() {
    for (variant, plain) in [
        ("2x(1-x)**2", "2*x*(1 - x)^2"),
        ("sum(k=0,n,C(n,k)^2)", "Sum_{k=0..n} binomial(n,k)^2"),
        ("a[n-1] + e^x", "exp(x) + a(n-1)"),
        ("1.5 n % 4", "(3*n/2) mod 4"),
    ] {
        assert_eq!(Expr::known(variant), Expr::known(plain));
    }
}

#[test]
fn substitution_renames_an_index_that_would_capture() {
    let inner = Expr::known("Sum_{k=0..n} k*n").substitute('n', &(K + 1));
    assert_eq!(inner.to_string(), "Sum_{j=0..k+1} j*(k+1)");
}

#[test]
fn a_formula_that_cannot_be_computed_stops_and_says_why() {
    for (text, count, stop) in [
        ("a(n) = 1/(n-2)", 2, Stop::DivisionByZero),
        ("a(n) = 9^9^9^9", 0, Stop::TooLong),
        ("a(n) = Sum_{k=0..10^12} k*n", 0, Stop::TooSlow),
        ("a(n) = a(n-1)", 0, Stop::UnknownTerm),
        ("a(n) = sqrt(n)", 2, Stop::Irrational),
        ("G.f.: log(x)", 0, Stop::NoSeries),
    ] {
        let (computed, reason) = definition(text, 0, "").run(5, evaluate::STEPS);
        assert_eq!((computed.len(), reason), (count, Some(stop)), "{text}");
    }
    let error = |text: &str| parse::expression(text, &|_| None).unwrap_err();
    assert_eq!(error(&"(".repeat(500)), ParseError::TooDeep);
    assert_eq!(error(&"1+".repeat(5000)), ParseError::TooLong);
    assert_eq!(error("system(1)"), ParseError::Unknown("system".into()));
}

#[test]
fn a_triangle_with_unexplained_cells_stops_at_the_first_of_them() {
    let triangle = Triangle {
        symmetric: true,
        lines: vec![(0.into(), 1.into()), (1.into(), N.pow(2))],
        formula: None,
        ..Triangle::of(N)
    };
    let partial = Rule::Triangle(triangle.into()).from(0);
    assert_eq!(partial.terms(20), rationals([1, 1, 1, 1, 4, 1, 1, 9, 9, 1, 1, 16]));
    assert!(!partial.is_self_contained());
}

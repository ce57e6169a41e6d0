//! Formulas as a search leaves them, beside how a mathematician writes them.

use seqmail_math::rationals;

use super::{by_cases, shortest, tidy};
use crate::{Definition, Expr, N, parse, print};

#[test]
fn the_customary_form_is_chosen_though_it_is_no_shorter() {
    for (given, customary) in [
        ("Sum_{k=1..n} (2*k-1)", "n^2"),
        ("Sum_{k>=1} (8*k-7)*x^k", "x*(1 + 7*x)/(1 - x)^2"),
        ("1/(1 - 2*(x + x^2))^3", "1/(1 - 2*x - 2*x^2)^3"),
        (
            "1/(1 - x*(1 + 2*x + x/(1 - x - 2*x^2)))",
            "(1 + x)*(1 - 2*x)/((1 - 2*x^2)*(1 - 2*x - 2*x^2))",
        ),
        ("1/sqrt((1 - 3*x)/(1 + x))", "sqrt((1 + x)/(1 - 3*x))"),
        ("1/sqrt(4/(1 + x) - 3)", "sqrt((1 + x)/(1 - 3*x))"),
        ("(1 + x^k)^(-2*k-1)", "1/(1 + x^k)^(2*k+1)"),
        ("exp(log(10)/50)", "10^(1/50)"),
        ("a(n - 1 - a(a(n-1)))", "a(n - a(a(n-1)) - 1)"),
        ("x*exp(x)^2*(1 + x)", "x*(1 + x)*exp(2*x)"),
        ("sqrt(sqrt(7))", "7^(1/4)"),
        ("sqrt(4*Pi)", "2*sqrt(Pi)"),
        ("sqrt(1/(1 - x - x^2)^6)", "1/(1 - x - x^2)^3"),
        ("1 - (-x)^(4*k+1)", "1 + x^(4*k+1)"),
        ("binomial(n+3,n)", "binomial(n+3,3)"),
        ("Sum_{k=0..n} binomial(n-k+8,n-k)^2", "Sum_{k=0..n} binomial(k+8,8)^2"),
        ("(n+2) mod 2", "n mod 2"),
        ("sqrt(exp(sin(x)))", "exp(sin(x)/2)"),
        ("(-n-k^2)*2^k", "-(n + k^2)*2^k"),
        ("concat(k,10) + 1", "100*k + 11"),
        ("2*2^n/n", "2^(n+1)/n"),
        ("2/(2 - 26*x)", "1/(1 - 13*x)"),
        ("1 XOR n", "n + (-1)^n"),
        ("sigma(prime(n))", "prime(n) + 1"),
        ("-n*2^k/(k-n)", "n*2^k/(n-k)"),
        ("10^floor(n/2)/9 + (n mod 2) - 10/9", "(10^floor(n/2) - 10)/9 + (n mod 2)"),
    ] {
        assert_eq!(shortest(&Expr::known(given)), Expr::known(customary), "{given}");
    }
}

#[test]
fn an_identity_is_not_applied_where_it_fails() {
    for kept in ["sqrt((n-3)^2)", "binomial(n-2,n-4)", "(-x)^(3*k)", "sqrt(2)^n"] {
        assert_eq!(shortest(&Expr::known(kept)), Expr::known(kept));
    }
}

fn definition(text: &str) -> Definition {
    parse::rule(text, &|_| None).unwrap().from(0)
}

#[test]
fn exceptions_and_signs_are_not_left_to_a_rounding_or_a_part() {
    let patched = definition("a(n) = Bell(n)").starting(&rationals([5]));
    let series = definition("E.g.f.: exp(x + x^2)");
    for (given, customary) in [
        (definition("a(n) = floor(4*3^n/3)"), "a(n) = 4*3^(n-1) for n >= 1, with a(0) = 1"),
        (definition("a(n) = a(n-2)").starting(&rationals([0, 0])), "a(n) = 0 (offset 0)"),
        (definition("a(n) = floor(4*3^n/5)"), "a(n) = floor(4*3^n/5) (offset 0)"),
        (
            Definition::term(0, patched.at(&N, 0) * (N + 2)),
            "a(n) = (n+2)*Bell(n) for n >= 1, with a(0) = 10",
        ),
        (
            Definition::term(0, series.at(&N, 0) * Expr::known("(-1)^n")),
            "E.g.f.: exp(x^2 - x) (offset 0)",
        ),
    ] {
        let tidied = tidy(&given);
        assert_eq!(print::statement(&tidied), customary);
        assert_eq!(tidied.terms(30), given.terms(30));
    }
}

#[test]
fn a_choice_is_written_out_where_that_is_shorter() {
    for (formula, cases) in [
        ("(n - prime(n+1))*isprime(n) + prime(n+1)", "n if n is prime, otherwise prime(n+1)"),
        ("(n^2 + (-1)^n*(n - n^2 + 1) + n + 1)/2", "n + 1 if n is even, otherwise n^2"),
        (
            "((n+1) mod 2)*floor(n/2) + (n mod 2)*(6*ceiling(n/2) - 2)",
            "n/2 if n is even, otherwise 3*n + 1",
        ),
    ] {
        let given = definition(&format!("a(n) = {formula}"));
        let split = by_cases(&given).unwrap();
        assert_eq!(print::statement(&split), format!("a(n) = {cases} (offset 0)"));
        assert_eq!(split.terms(20), given.terms(20));
    }
    assert_eq!(by_cases(&definition("a(n) = n^2 + (-1)^n")), None);
}

//! Every row of the table of functions, against its spellings.

use num_traits::Signed;
use seqmail_math::Q;

use crate::functions::{self, Function, MANY, Notation, Spelling};
use crate::testing::assert_programs_give;
use crate::{Definition, Expr, Rule, SeriesKind, call};

/// Arguments of each sign and size, with primes, prime powers, a strong pseudoprime and fractions.
const FIRST: &str =
    "-7 -2 -1 0 1 2 3 4 6 8 9 12 17 25 30 41 72 121 360 1001 4096 3215031751 1/3 -1/2 5/2 -7/4";
const LATER: &str = "-3 0 1 2 3 10 12";
/// Real values are compared to this many digits.
const DIGITS: i64 = 120;

fn numbers(text: &str) -> impl Iterator<Item = Expr> {
    text.split_whitespace().map(Expr::known)
}

fn is_real(function: &Function) -> bool {
    function.word.is_none() && function.exact.is_none()
}

/// Calls of a function on numbers, with their values; those of a real function are scaled to integers.
fn samples(function: &'static Function) -> Vec<(Expr, Q)> {
    let arity = if function.arity == MANY { 3 } else { function.arity };
    let tuples = (0..arity).fold(vec![Vec::new()], |tuples: Vec<Vec<Expr>>, place| {
        let choices = [FIRST, LATER, "0 2", "1 3"][place];
        let longer = |tuple: &Vec<Expr>| {
            numbers(choices).map(|next| [tuple.clone(), vec![next]].concat()).collect::<Vec<_>>()
        };
        tuples.iter().flat_map(longer).collect()
    });
    let calls: Vec<Expr> = match function.name {
        "root" => ["root(t^3 - t - 1, 1, 2)", "root(2 - t^2, 0, 5/2)", "root(t - cos(t), 0, 1)"]
            .map(Expr::known)
            .into(),
        // Counting these by trial takes the programs too long on the larger samples.
        "powersums" | "distinctsums" => {
            let small = (0..60i64).flat_map(|n| [[n, 1, 2], [n, 2, 2], [n, 3, 3], [n, 4, 2]]);
            small.map(|all| Expr::Call(function, all.map(Expr::from).into())).collect()
        }
        "isplusform" => {
            let small = (0..60i64).flat_map(|n| [[n, 3, -1, 5], [n, 1, 9, 1], [n, 2, -2, 2]]);
            small.map(|all| Expr::Call(function, all.map(Expr::from).into())).collect()
        }
        _ => tuples.into_iter().map(|tuple| Expr::Call(function, tuple.into())).collect(),
    };
    let each = calls.into_iter().filter_map(|one| {
        let one =
            if is_real(function) { call("floor", [one * Expr::from(10).pow(DIGITS)]) } else { one };
        let value = Definition::term(0, one.clone()).terms(1).pop()?;
        // The programs refuse to round a real that is longer than this.
        let is_short = value.abs() < seqmail_math::whole(10).pow(200);
        (is_short || !is_real(function)).then_some((one, value))
    });
    each.collect()
}

#[test]
fn every_row_is_spelt_in_each_language() {
    for function in functions::all() {
        let takes_numbers = !samples(function).is_empty();
        assert!(takes_numbers || function.expansion.is_some(), "no sample suits {function:?}");
        assert!(function.gp != Spelling::Missing, "{function:?} in PARI/GP");
        assert_eq!(function.python != Spelling::Missing, takes_numbers, "{function:?} in Python");
        assert_eq!(
            function.python_series != Spelling::Missing,
            function.expansion.is_some(),
            "{function:?} on series"
        );
        let has_sign = matches!(function.notation, Notation::Infix | Notation::Relation)
            && function.arity != MANY;
        if has_sign || !function.latex.is_empty() {
            assert_eq!(
                function.latex.matches('#').count(),
                function.arity,
                "{function:?} in LaTeX"
            );
        }
    }
}

#[test]
fn a_row_says_if_its_values_are_signed_or_fractions() {
    for function in functions::all().filter(|function| !is_real(function)) {
        for (one, value) in samples(function) {
            let is_whole = |argument: &Expr| argument.as_integer().is_some();
            assert!(function.is_signed || !value.is_negative(), "{one}");
            assert!(
                function.is_fractional || value.is_integer() || !one.children().all(is_whole),
                "{one}"
            );
        }
    }
}

#[test]
#[ignore = "needs PARI/GP and Python"]
fn every_function_has_the_same_values_in_each_language() {
    /// PARI/GP cannot read a much longer list of cases.
    const AT_ONCE: usize = 40;
    let mut cases = Vec::new();
    for function in functions::all() {
        for some in samples(function).chunks(AT_ONCE) {
            let (calls, values) = some.iter().cloned().unzip();
            cases.push((Rule::Cases(calls).from(0), values));
        }
        if function.expansion.is_some() {
            let series = ["2*x - x^2/3", "1 + x - 3*x^3"].map(|argument| {
                Rule::Series(
                    SeriesKind::Exponential,
                    Expr::Call(function, [Expr::known(argument)].into()),
                )
                .from(0)
            });
            let defined = series
                .map(|series| (series.clone(), series.terms(12)))
                .into_iter()
                .find(|case| case.1.len() == 12);
            cases.push(defined.unwrap_or_else(|| panic!("no series suits {function:?}")));
        }
    }
    assert_programs_give(&cases);
}

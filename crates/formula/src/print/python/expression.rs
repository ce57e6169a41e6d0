//! An expression in Python. Values are integers, fractions and series, never floating point; a
//! real number is a fraction with 500 correct digits.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

use super::roots::{root_name, roots};
use crate::functions::{Function, Notation};
use crate::print::program::{Binding, Code, Kind, Language, Writer, precision};
use crate::{Expr, Fold, Operator, Range, X};

pub struct Python;

impl Language for Python {
    fn node(&self, writer: &Writer, expr: &Expr) -> Option<Code> {
        Some(match expr {
            _ if expr.has_minus_sign() => return None,
            _ if expr.is_quotient() => return quotient(writer, expr),
            Expr::Add(_) if writer.kind(expr) == Kind::Integer => {
                let is_whole = |one: &Expr| writer.kind(one) == Kind::Integer;
                (!expr.summands().iter().all(is_whole)).then_some(())?;
                let (above, below) = over_one_denominator(expr);
                (!below.is_one()).then(|| floor_quotient(writer, &above, &below))?
            }
            Expr::Power(pair) if expr.mentions('x') => series_power(writer, &pair[0], &pair[1]),
            Expr::Power(pair) => power(writer, expr, &pair[0], &pair[1]),
            Expr::Call(function, _)
                if function.name == "root"
                    && let Some(place) = roots(writer).iter().position(|root| root == expr) =>
            {
                Code::atom(root_name(writer, place))
            }
            Expr::Call(..) if is_truth(expr) => {
                let truth = condition(writer, expr).0;
                let is_conjunction = expr.arguments_of("and").is_some();
                Code::atom(if is_conjunction {
                    format!("int(bool({truth}))")
                } else {
                    format!("int({truth})")
                })
            }
            Expr::Call(function, all) => call(writer, function, all),
            Expr::Fold(one) => Code::atom(fold(writer, one)),
            Expr::Series(order, argument) => {
                let derivative = format!("{}A{}", "diff(".repeat(*order), ")".repeat(*order));
                Code::atom(match **argument == X {
                    true => derivative,
                    false => format!("compose({derivative}, {})", writer.text(argument)),
                })
            }
            Expr::Coefficient(pair) => {
                let order = precision::order_for(&writer.scope, &pair[1], &pair[0]);
                let (power, order) = (writer.integer(&pair[0]).0, writer.integer(&order).0);
                let series = series(&writer.cut_at(None), &pair[1]);
                Code::atom(format!("coefficient({power}, {order}, lambda x: {series})"))
            }
            _ => return None,
        })
    }

    fn whole(&self, value: Code) -> Code {
        Code::atom(format!("whole({})", value.0))
    }

    fn element(&self, writer: &Writer, index: &Expr, origin: i64) -> String {
        format!("a[{}]", writer.integer(&(index - origin)).0)
    }
}

/// A series, even if it is a constant one.
pub fn series(writer: &Writer, expr: &Expr) -> String {
    match expr.mentions('x') {
        true => writer.text(expr),
        false => format!("Series([(0, {})], x.order)", writer.exact(expr).0),
    }
}

/// A term, as an `int` if it is whole.
pub fn term(writer: &Writer, expr: &Expr) -> String {
    let is_tidy = matches!(expr, Expr::Number(_) | Expr::Term(..));
    match writer.kind(expr) {
        Kind::Rational if !is_tidy => format!("tidy({})", writer.text(expr)),
        _ => writer.exact(expr).0,
    }
}

fn is_truth(expr: &Expr) -> bool {
    matches!(expr, Expr::Call(function, _)
        if function.notation == Notation::Relation || !function.phrase.is_empty() || function.name == "among")
}

/// An expression of which only the truth matters.
pub fn condition(writer: &Writer, expr: &Expr) -> Code {
    let Expr::Call(function, all) = expr else { return writer.snapped(expr) };
    match (function.name, &all[..]) {
        ("and", _) => function
            .python
            .applied(function, all.iter().map(|one| condition(writer, one)).collect()),
        ("among", [first, others @ ..]) => {
            let first = writer.snapped(first).at_least(Binding::Sum);
            Code(format!("{first} in {}", writer.list(others)), Binding::Comparison)
        }
        _ if is_truth(expr) => call(writer, function, all),
        _ => writer.snapped(expr),
    }
}

/// The numerator and denominator, when the numerical denominators of a sum are cleared too.
fn over_one_denominator(expr: &Expr) -> (Expr, Expr) {
    let Expr::Add(all) = expr else { return expr.as_fraction() };
    let common =
        all.iter().fold(BigInt::one(), |common, one| common.lcm(one.split_number().0.denom()));
    (crate::sum(all.iter().map(|one| one * common.clone())), common.into())
}

fn floor_quotient(writer: &Writer, above: &Expr, below: &Expr) -> Code {
    let (above, below) =
        (writer.at_least(Binding::Product, above), writer.at_least(Binding::Power, below));
    Code(format!("{above}//{below}"), Binding::Remainder)
}

/// `None` where a plain `/` is exact, because one side is surely a series or a `Fraction`.
fn quotient(writer: &Writer, expr: &Expr) -> Option<Code> {
    let (above, below) = expr.as_fraction();
    let may_be_whole = |node: &Expr| match node {
        Expr::Call(function, _) => function.exact.is_some(),
        Expr::Fold(_) | Expr::Variable('t') => true,
        _ => false,
    };
    match writer.kind(expr) {
        Kind::Integer => Some(floor_quotient(writer, &above, &below)),
        Kind::Series => None,
        Kind::Real if !expr.contains(&may_be_whole) => None,
        _ => {
            Some(Code::atom(format!("Fraction({}, {})", writer.text(&above), writer.text(&below))))
        }
    }
}

fn raised(base: Code, exponent: Code) -> Code {
    Code(
        format!("{}**{}", base.at_least(Binding::Atom), exponent.at_least(Binding::Atom)),
        Binding::Power,
    )
}

fn power(writer: &Writer, whole: &Expr, base: &Expr, exponent: &Expr) -> Code {
    match writer.kind(exponent) {
        _ if whole.is_square_root() => Code::atom(format!("sqrt({})", writer.text(base))),
        Kind::Integer if writer.scope.is_nonnegative(exponent) => {
            raised(writer.write(base), writer.write(exponent))
        }
        // A negative power of an `int` would be a `float`.
        Kind::Integer if base.as_integer() == Some(-1) => {
            raised(writer.write(base), Code::atom(format!("abs({})", writer.text(exponent))))
        }
        Kind::Integer => {
            raised(Code::atom(format!("Fraction({})", writer.text(base))), writer.write(exponent))
        }
        _ => Code::atom(format!("real_power({}, {})", writer.text(base), writer.text(exponent))),
    }
}

fn series_power(writer: &Writer, base: &Expr, exponent: &Expr) -> Code {
    if exponent.mentions('x') {
        return writer.write(&crate::call("exp", [exponent * crate::call("log", [base.clone()])]));
    }
    let starts_with_one = precision::at_zero(&writer.scope, base).is_some_and(|lead| lead.is_one());
    match writer.kind(exponent) == Kind::Integer || starts_with_one {
        true => raised(writer.write(base), writer.exact(exponent)),
        false => Code::atom(format!("power({}, {})", writer.text(base), writer.exact(exponent).0)),
    }
}

fn call(writer: &Writer, function: &Function, all: &[Expr]) -> Code {
    let scope = &writer.scope;
    let arguments = match (function.name, all) {
        (_, [series]) if series.mentions('x') => {
            return function.python_series.applied(function, vec![writer.write(series)]);
        }
        ("root", [polynomial, low, high]) => {
            let (t, polynomial) =
                (writer.variable('t'), writer.scoped(scope.solving()).text(polynomial));
            vec![
                Code::atom(format!("lambda {t}: {polynomial}")),
                writer.write(low),
                writer.write(high),
            ]
        }
        ("floor", [fraction]) if writer.kind(fraction) == Kind::Rational => {
            match over_one_denominator(fraction) {
                (_, below) if below.is_one() => vec![writer.write(fraction)],
                (above, below) => return floor_quotient(writer, &above, &below),
            }
        }
        ("if", [test, yes, no]) => {
            let [test, yes, no] = [condition(writer, test), writer.write(yes), writer.write(no)]
                .map(|code| code.at_least(Binding::Conjunction));
            return Code(format!("{yes} if {test} else {no}"), Binding::Choice);
        }
        ("binomial", [n, k]) if scope.is_natural(n) && scope.is_natural(k) => {
            return Code::atom(format!("comb({}, {})", writer.text(n), writer.text(k)));
        }
        ("mod", [value, modulus]) => {
            let mut size = writer.integer(modulus);
            if !scope.is_nonnegative(modulus) {
                size = Code::atom(format!("abs({})", size.0));
            }
            match value {
                Expr::Power(pair)
                    if writer.kind(&pair[0]) == Kind::Integer && scope.is_natural(&pair[1]) =>
                {
                    let (base, exponent) = (writer.text(&pair[0]), writer.text(&pair[1]));
                    return Code::atom(format!("pow({base}, {exponent}, {})", size.0));
                }
                _ if let Some(reduced) = writer.reduced_summands(value, modulus) => {
                    vec![writer.integer(&reduced), size]
                }
                _ => vec![writer.integer(value), size],
            }
        }
        _ => writer.arguments(function, all),
    };
    function.python.applied(function, arguments)
}

/// `range(low, beyond)`, without a needless 0.
pub fn range(low: &str, beyond: &str) -> String {
    if low == "0" { format!("range({beyond})") } else { format!("range({low}, {beyond})") }
}

fn fold(writer: &Writer, fold: &Fold) -> String {
    let (index, inner) = (writer.variable(fold.index), writer.inside(fold));
    let values = match &fold.range {
        Range::Between(low, high) => {
            let last = match writer.kind(high) {
                Kind::Integer => high.clone(),
                _ => crate::call("floor", [high.clone()]),
            };
            range(&writer.integer(low).0, &writer.text(&(last + 1)))
        }
        Range::From(low) => {
            let order = writer.order.as_ref().map_or("x.order".into(), |order| writer.text(order));
            let kept = precision::runaway_exponent(fold);
            let kept = kept.map(|exponent| format!(" if {} < {order}", inner.text(&exponent)));
            let beyond = writer
                .order
                .as_ref()
                .map_or("x.order + 1".into(), |order| writer.text(&(order + 1)));
            range(&writer.integer(low).0, &beyond) + &kept.unwrap_or_default()
        }
        Range::Divisors(of) => format!("divisors({})", writer.integer(of).0),
    };
    let each = format!("{} for {index} in {values}", inner.text(&fold.body));
    let is_sum = fold.operator == Operator::Sum;
    let name = if is_sum { "sum" } else { "prod" };
    let is_never_empty =
        matches!(fold.range, Range::From(_)) && precision::runaway_exponent(fold).is_none();
    if !fold.body.mentions('x') || is_never_empty {
        return format!("{name}({each})");
    }
    format!("{name}(({each}), start={})", if is_sum { "0*x" } else { "1 + 0*x" })
}

/// The assignments that give the roots their names.
pub fn named_roots(writer: &Writer) -> Vec<String> {
    let assignment = |(place, root): (usize, &Expr)| {
        let Expr::Call(function, all) = root else { return None };
        Some(format!("{} = {}", root_name(writer, place), call(writer, function, all).0))
    };
    roots(writer).iter().enumerate().filter_map(assignment).collect()
}

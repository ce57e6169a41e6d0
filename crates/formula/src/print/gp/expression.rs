//! An expression in PARI/GP.

use crate::functions::{Function, Notation};
use crate::print::program::{Binding, Code, Kind, Language, Writer, precision};
use crate::{Expr, Fold, Operator, Range, X};

pub struct Gp;

impl Language for Gp {
    fn node(&self, writer: &Writer, expr: &Expr) -> Option<Code> {
        Some(match expr {
            _ if expr.has_minus_sign() || expr.is_quotient() => return None,
            Expr::Variable(name) if *expr != X && !writer.scope.binds(*name) => {
                Code::atom(format!("error(\"{} has no value\")", writer.variable(*name)))
            }
            Expr::Power(pair) => power(writer, expr, &pair[0], &pair[1]),
            Expr::Call(function, all) => call(writer, function, all),
            Expr::Fold(one) => Code::atom(fold(writer, one)),
            Expr::Series(order, argument) => {
                let derivative = format!("A{}", "'".repeat(*order));
                match **argument == X {
                    true => {
                        Code(derivative, if *order == 0 { Binding::Atom } else { Binding::Power })
                    }
                    false => {
                        Code::atom(format!("subst({derivative}, 'x, {})", writer.text(argument)))
                    }
                }
            }
            Expr::Coefficient(pair) => {
                let order = precision::order_for(&writer.scope, &pair[1], &pair[0]);
                let series = writer.cut_at(None).text(&pair[1]);
                let (power, order) = (writer.integer(&pair[0]).0, writer.text(&order));
                Code::atom(format!("coefficient({power}, {order}, x -> {series})"))
            }
            _ => return None,
        })
    }

    fn whole(&self, value: Code) -> Code {
        value
    }

    fn element(&self, writer: &Writer, index: &Expr, origin: i64) -> String {
        format!("a[{}]", writer.integer(&(index + (1 - origin))).0)
    }
}

fn order(writer: &Writer) -> Code {
    let own = || Code::atom("serprec(x, 'x)".into());
    writer.order.as_ref().map_or_else(own, |order| writer.write(order))
}

/// The argument of an analytic function. One that depends on an index may turn out a bare number,
/// as `k*x` does at 0, and would then give a real number.
fn analytic_argument(writer: &Writer, argument: &Expr) -> Code {
    let varies = |node: &Expr| matches!(node, Expr::Variable(_) | Expr::Term(..)) && *node != X;
    if !argument.mentions('x') || !argument.contains(&varies) {
        return writer.write(argument);
    }
    let order = order(writer).at_least(Binding::Atom);
    Code(format!("{} + O('x^{order})", writer.text(argument)), Binding::Sum)
}

fn power(writer: &Writer, whole: &Expr, base: &Expr, exponent: &Expr) -> Code {
    let base = match writer.kind(exponent) {
        Kind::Integer => writer.write(base),
        _ => analytic_argument(writer, base),
    };
    if whole.is_square_root() {
        return Code::atom(format!("sqrt({})", base.0));
    }
    let exponent = writer.operand(whole, exponent).at_least(Binding::Atom);
    Code(format!("{}^{exponent}", base.at_least(Binding::Atom)), Binding::Power)
}

fn call(writer: &Writer, function: &Function, all: &[Expr]) -> Code {
    let mut arguments = match (function.name, all) {
        ("root", [polynomial, low, high]) => {
            let inner = writer.scoped(writer.scope.solving());
            let (low, high, t) = (writer.text(low), writer.text(high), writer.variable('t'));
            return Code::atom(format!("solve({t} = {low}, {high}, {})", inner.text(polynomial)));
        }
        ("mod", [value, modulus])
            if let Some(reduced) = writer.reduced_summands(value, modulus) =>
        {
            return call(writer, function, &[reduced, modulus.clone()]);
        }
        ("mod", [Expr::Power(pair), modulus])
            if writer.scope.is_natural(&pair[1])
                && writer.kind(&pair[0]) == Kind::Integer
                && !pair[1].is_constant() =>
        {
            let (base, modulus) = (writer.text(&pair[0]), writer.integer(modulus).0);
            let exponent = writer.at_least(Binding::Atom, &pair[1]);
            return Code::atom(format!("lift(Mod({base}, {modulus})^{exponent})"));
        }
        ("floor", [fraction])
            if writer.kind(fraction) == Kind::Rational
                && let (above, below @ Expr::Number(_)) = fraction.as_fraction()
                && !below.is_one() =>
        {
            let above = writer.at_least(Binding::Product, &above);
            return Code(format!("{above}\\{below}"), Binding::Remainder);
        }
        (_, [series]) if series.mentions('x') => vec![analytic_argument(writer, series)],
        _ => writer.arguments(function, all),
    };
    // GP drops spaces, and would then read `n! == 1` as `n != =1`, and `k < -1` as `k <- 1`.
    if function.notation == Notation::Relation {
        let clashes = |code: &&mut Code| code.0.ends_with('!') || code.0.starts_with('-');
        arguments.iter_mut().filter(clashes).for_each(|code| code.1 = Binding::Conjunction);
    }
    function.gp.applied(function, arguments)
}

fn fold(writer: &Writer, fold: &Fold) -> String {
    let name = if fold.operator == Operator::Sum { "sum" } else { "prod" };
    let (index, inner) = (writer.variable(fold.index), writer.inside(fold));
    let body = inner.text(&fold.body);
    let (low, high) = match &fold.range {
        Range::Between(low, high) => (writer.integer(low).0, writer.snapped(high).0),
        Range::From(_) if !fold.body.mentions('x') => return "error(\"an endless range\")".into(),
        Range::From(low) => {
            let (low, order) = (writer.integer(low).0, order(writer).0);
            if let Some(exponent) = precision::runaway_exponent(fold) {
                let kept = format!("{} < {order}", inner.text(&exponent));
                return format!("vec{name}([{body} | {index} <- [{low}..{order}], {kept}])");
            }
            (low, order)
        }
        Range::Divisors(of) => {
            let of = writer.integer(of).0;
            return match fold.operator {
                Operator::Sum => format!("sumdiv({of}, {index}, {body})"),
                Operator::Product => format!("vecprod([{body} | {index} <- divisors({of})])"),
            };
        }
    };
    format!("{name}({index} = {low}, {high}, {body})")
}

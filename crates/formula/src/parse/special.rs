//! Special functions, which are read as the sums that define them.

use seqmail_math::Q;

use super::ParseError;
use super::expression::{Parsed, Parser, closing};
use crate::{Expr, N, Operator, Range, call, product};

/// A letter for an index that none of these has.
fn spare_index(all: &[Expr]) -> char {
    let is_spare =
        |&letter: &char| !all.iter().any(|one| one.contains(&|node| *node == letter.into()));
    "kjimr".chars().chain('α'..).find(is_spare).unwrap_or('k')
}

/// The formula that a name stands for at these arguments, if it is one of those below.
pub fn named(name: &str, arguments: &[Expr]) -> Option<Expr> {
    let (index, whole) =
        (spare_index(arguments), |one: &Expr| one.as_integer().filter(|order| *order >= 0));
    let k = Expr::from(index);
    Some(match (name.to_lowercase().as_str(), arguments) {
        ("phi" | "goldenratio", []) => (Expr::from(5).sqrt() + 1) / 2,
        ("gamma", [one]) if one.contains(&Expr::is_quotient) => call("Gamma", [one.clone()]),
        ("gamma", [one]) => (one - 1).factorial(),
        ("psi", [one]) if name == "Psi" => call("H", [(one - 1).distributed()]) - call("gamma", []),
        ("pochhammer" | "rf", [first, count]) => {
            count.factorial() * call("binomial", [first + count - 1, count.clone()])
        }
        (kind @ ("besseli" | "besselj"), [order, z]) if let Some(order) = whole(order) => {
            let sign = Expr::from(if kind == "besseli" { 1 } else { -1 }).pow(&k);
            let body =
                sign * (z / 2).pow(&k * 2 + order) / (k.factorial() * (&k + order).factorial());
            Expr::fold(Operator::Sum, index, Range::From(0.into()), body)
        }
        _ => return None,
    })
}

impl Parser<'_> {
    /// After its name: `([a,b], [c], z)`, `(a,b; c; z)` or `(a, b, c, z)`.
    pub(super) fn hypergeometric(&mut self) -> Parsed {
        let end = closing(self.need(&["(", "["])?);
        let mut groups = Vec::new();
        while groups.is_empty() || self.take(&[";", ","]).is_some() {
            let bracket = self.take(&["[", "{"]).map(closing);
            let mut group = Vec::new();
            while self
                .ahead()
                .first()
                .is_some_and(|next| ![";", end, bracket.unwrap_or(end)].contains(next))
            {
                group.push(self.sum()?);
                self.take(&[","]);
            }
            bracket.map(|bracket| self.need(&[bracket])).transpose()?;
            groups.push(group);
        }
        self.need(&[end])?;
        match &groups[..] {
            [upper, lower, z] if z.len() == 1 => Ok(hypergeometric(upper, lower, &z[0])),
            [all] if all.len() == 4 => Ok(hypergeometric(&all[..2], &all[2..3], &all[3])),
            _ => Err(ParseError::Unexpected(end.into())),
        }
    }
}

fn hypergeometric(upper: &[Expr], lower: &[Expr], z: &Expr) -> Expr {
    let index = spare_index(&[upper, lower, std::slice::from_ref(z)].concat());
    let k = Expr::from(index);
    let slope =
        |one: &Expr| (one.substitute('n', &(N + 1)) - one).distributed().as_number().cloned();
    let falls = |one: &Expr| {
        slope(one).is_some_and(|slope| slope < Q::default())
            || one.as_integer().is_some_and(|value| value <= 0)
    };
    // The rising factorial, over `k!`.
    let rising = |one: &Expr| match () {
        () if one.is_one() => 1.into(),
        () if falls(one) => {
            Expr::from(-1).pow(&k) * call("binomial", [(-one).distributed(), k.clone()])
        }
        () => call("binomial", [one + &k - 1, k.clone()]),
    };
    let factorials = k.factorial().pow(upper.len() as i64 - lower.len() as i64 - 1);
    let body = product(upper.iter().map(rising)) / product(lower.iter().map(rising))
        * factorials
        * z.pow(&k);
    // It ends where a parameter reaches 0. Of two that are a half apart, one always does.
    let ends = |one: &&Expr| {
        let is_whole = |one: &Expr| {
            slope(one).is_some_and(|slope| slope.is_integer())
                && one.substitute('n', &0.into()).as_integer().is_some()
        };
        let is_paired =
            || upper.iter().any(|other| (other - *one).distributed() == Expr::ratio(1, 2));
        falls(one) && (is_whole(one) || is_whole(&(*one * 2).distributed()) && is_paired())
    };
    let range = match upper.iter().find(ends) {
        Some(last) => Range::Between(0.into(), (-last).distributed()),
        None => Range::From(0.into()),
    };
    let is_even_sign = |node: &Expr| (*node == Expr::from(-1).pow(&k * 2)).then(|| 1.into());
    Expr::fold(Operator::Sum, index, range, body.rewrite(&is_even_sign))
}

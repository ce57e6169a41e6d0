//! Shortens a whole definition: its parts, its first terms, its equation and its origin.

use seqmail_math::Q;
use seqmail_math::counting::factorial;

use super::exceptions::{restated, unrounded, without_needless_terms};
use super::{sets, shortest};
use crate::{Definition, Expr, N, Rule, Sequence, SeriesKind, X, call, sum};

/// The origins that are tried, each with how much shorter it must make a formula than 0 does.
const ORIGINS: [(i64, f64); 3] = [(0, 0.0), (1, 0.5), (2, 2.5)];
/// The same for any other origin.
const ODD_ORIGIN: f64 = 6.0;

impl Definition {
    /// Its size, and a little more if it starts at an unusual index.
    pub fn awkwardness(&self) -> f64 {
        let usual = ORIGINS.iter().find(|origin| origin.0 == self.origin);
        self.size() as f64 + usual.map_or(ODD_ORIGIN, |origin| origin.1)
    }
}

/// The shortest form found, from whichever origin reads best.
pub fn tidy(definition: &Definition) -> Definition {
    let tidied = tidy_in_place(definition);
    if let Rule::Triangle(table) = &tidied.rule
        && table.layout.is_table()
    {
        let from_one =
            Definition { rule: Rule::Triangle(table.renumbered((1, 1)).into()), ..tidied.clone() };
        return shorter_of(tidied, from_one.map_expressions(shortest));
    }
    if !matches!(
        tidied.rule,
        Rule::Term(_)
            | Rule::Cases(_)
            | Rule::Series(..)
            | Rule::Equation(..)
            | Rule::Polynomials { .. }
    ) {
        return tidied;
    }
    let others = ORIGINS.iter().filter(|origin| origin.0 != tidied.origin);
    let moved = others.filter_map(|origin| {
        Some(with_parts_renumbered(tidied.moved_to(origin.0)?.map_expressions(shortest)))
    });
    let all: Vec<Definition> = moved.chain([tidied.clone()]).collect();
    all.into_iter().min_by(|x, y| x.awkwardness().total_cmp(&y.awkwardness())).unwrap_or(tidied)
}

/// The shortest form found that keeps its origin, unless it only renames a part, which it becomes.
pub fn tidy_in_place(definition: &Definition) -> Definition {
    if let Some(plainer) = unwrapped(definition)
        .or_else(|| alternated(definition))
        .or_else(|| unrounded(definition))
        .or_else(|| least_period(definition))
    {
        return tidy_in_place(&plainer);
    }
    if let Some(renamed) = sets::renamed(definition) {
        return renamed;
    }
    let mut tidied = balanced(definition).map_expressions(shortest);
    for part in definition.parts().iter().filter(|part| !matches!(part.rule, Rule::Listed(_))) {
        let shorter = match part.copied_entry() {
            Some((_, 0)) => {
                part.parts().first().map_or_else(|| tidy(part), |entry| (**entry).clone())
            }
            _ => tidy(part),
        };
        let replaced = tidied.replacing(part, &shorter);
        let written = written_out(&replaced, &shorter).unwrap_or_else(|| replaced.clone());
        tidied = shorter_of(written, replaced.map_expressions(shortest));
    }
    without_needless_terms(with_parts_renumbered(tidied))
}

fn shorter_of(first: Definition, second: Definition) -> Definition {
    if first.size() <= second.size() { first } else { second }
}

/// The part that a definition merely copies. A generating function may also be scaled and shifted,
/// and have a few first terms added or dropped.
fn unwrapped(definition: &Definition) -> Option<Definition> {
    const MOST_ALTERED: i64 = 2;
    let Rule::Term(formula) = &definition.rule else { return None };
    let shift = formula.constant_term();
    let varying = formula - &shift;
    let (scale, [Expr::Term(Sequence::Part(part), indices)]) = varying.split_number() else {
        return None;
    };
    let [index] = &indices[..] else { return None };
    // The index that the definition's first term has in the part.
    let origin = (index - N).as_integer()? + definition.origin;
    let stated = definition.first.len() as i64;
    match &part.rule {
        Rule::Listed(_) => None,
        _ if matches!(formula, Expr::Term(..)) && origin == part.origin && stated == 0 => {
            Some((**part).clone())
        }
        Rule::Term(inner)
            if matches!(formula, Expr::Term(..)) && stated == 0 && !inner.is_recurrent() =>
        {
            let kept = part.first.iter().skip(usize::try_from(origin - part.origin).ok()?);
            Some(Definition { rule: part.rule.clone(), origin, first: kept.cloned().collect() })
        }
        Rule::Set { .. } if matches!(formula, Expr::Term(..)) && origin + stated == part.origin => {
            let first = [&definition.first[..], &part.first].concat();
            Some(Definition { first, ..(**part).clone() })
        }
        Rule::Series(kind, series)
            if origin >= 0 && origin + stated <= part.origin + MOST_ALTERED =>
        {
            let ones =
                if *kind == SeriesKind::Ordinary { (-X + 1).pow(-1) } else { call("exp", [X]) };
            let whole = series * scale + ones * shift;
            let has = Rule::Series(*kind, whole.clone()).from(0).terms((origin + stated) as usize);
            let corrections = has.iter().zip(0..).map(|(has, n): (&Q, i64)| {
                let wanted = usize::try_from(n - origin)
                    .map_or(Q::default(), |at| definition.first[at].clone());
                let weight = if *kind == SeriesKind::Ordinary { 1.into() } else { factorial(n) };
                X.pow(n) * (wanted - has) / weight
            });
            Some(Rule::Series(*kind, whole + sum(corrections)).from(origin))
        }
        _ => None,
    }
}

/// A shorter period that a periodic definition has too, or the constant that it repeats.
fn least_period(definition: &Definition) -> Option<Definition> {
    let first = Some(&definition.first).filter(|_| definition.is_periodic())?;
    let repeats =
        |&period: &usize| first.len() % period == 0 && first.starts_with(&first[period..]);
    Some(match (1..first.len()).find(repeats)? {
        1 => Definition::term(definition.origin, (&first[0]).into()),
        period => Definition::term(definition.origin, Expr::own_term(N - period))
            .starting(&first[..period]),
    })
}

/// `A(-x)`, for `(-1)^n` times the terms of a part whose generating function is `A(x)`.
fn alternated(definition: &Definition) -> Option<Definition> {
    let unsigned = definition.explicit()? / Expr::from(-1).pow(N);
    let (scale, [Expr::Term(Sequence::Part(part), indices)]) = unsigned.split_number() else {
        return None;
    };
    let Rule::Series(kind, series) = &part.rule else { return None };
    (indices[..] == [N] && part.origin == definition.origin && part.first.is_empty())
        .then(|| Rule::Series(*kind, series.substitute('x', &-X) * scale).from(part.origin))
}

/// With the formula of a part that is no recurrence put wherever it is named, sums and all. The
/// part's exceptions become the definition's own.
fn written_out(definition: &Definition, part: &Definition) -> Option<Definition> {
    let regular = part.clone().starting(&[]);
    let formula = regular.explicit()?;
    let term = |node: &Expr| match node {
        Expr::Term(Sequence::Part(named), indices) if **named == *part => {
            Some(formula.substitute('n', indices.first()?))
        }
        _ => None,
    };
    let written = || definition.map_expressions(|expr| shortest(&expr.rewrite(&term)));
    match definition.rule {
        _ if part.first.is_empty() => Some(written()),
        // A sum would meet the exceptions in every term.
        _ if definition.expressions().iter().any(Expr::has_fold) => None,
        Rule::Term(_) | Rule::Cases(_) => restated(&written(), definition),
        _ => None,
    }
}

/// With each part that has no offset of its own counted from 0 or 1, whichever reads better.
fn with_parts_renumbered(definition: Definition) -> Definition {
    definition.parts().iter().fold(definition, |definition, part| {
        let moved =
            part.moved_to(i64::from(part.origin == 0)).map(|moved| moved.map_expressions(shortest));
        match moved {
            Some(moved) => shorter_of(definition.clone(), definition.replacing(part, &moved)),
            None => definition,
        }
    })
}

/// An equation `… = 0` solved for `A(x)` where its coefficient starts with a constant, and otherwise
/// with its negative summands on the right.
fn balanced(definition: &Definition) -> Definition {
    let Rule::Equation(kind, left, right) = &definition.rule else { return definition.clone() };
    if !right.is_zero() {
        return definition.clone();
    }
    let (series, left) = (Expr::own_series(X), shortest_summands(left));
    let linear = left.summands().iter().find(|one| {
        let coefficient = *one / &series;
        !coefficient.contains(&|node| matches!(node, Expr::Series(..)))
            && !coefficient.substitute('x', &0.into()).is_zero()
    });
    let sides = match linear {
        Some(linear) => {
            let coefficient = linear / &series;
            let lead = coefficient.substitute('x', &0.into());
            let others =
                left.summands().iter().filter(|one| *one != linear).map(|one| -one / &lead);
            let rest = shortest(&(-coefficient / &lead + 1)) * &series;
            [series, sum(others) + rest]
        }
        None => {
            let (negative, positive): (Vec<&Expr>, Vec<&Expr>) =
                left.summands().iter().partition(|one| one.has_minus_sign());
            let sides =
                [sum(positive.into_iter().cloned()), sum(negative.into_iter().map(|one| -one))];
            let has_series = |side: &Expr| side.contains(&|node| matches!(node, Expr::Series(..)));
            if has_series(&sides[0]) { sides } else { [sides[1].clone(), sides[0].clone()] }
        }
    };
    let [left, right] = sides;
    Definition { rule: Rule::Equation(*kind, left, right), ..definition.clone() }
}

fn shortest_summands(expr: &Expr) -> Expr {
    sum(expr.summands().iter().map(shortest))
}

//! How expressions give a whole sequence.

use std::sync::Arc;

use seqmail_math::Q;

use super::model::Model;
use super::{Expr, K, N, Operator, Range, Sequence, Triangle, X, call};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Definition {
    pub rule: Rule,
    /// The index of the first term.
    pub origin: i64,
    /// The terms that are stated outright, before the rule takes over.
    pub first: Vec<Q>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    /// `a(n)`: a closed form, or a recurrence if it names earlier terms.
    Term(Expr),
    /// With `m` cases, `a(m*n + r)` is case `r`.
    Cases(Vec<Expr>),
    /// A generating function, which has no power of `x` below the origin.
    Series(SeriesKind, Expr),
    /// Two sides that the generating function `A` makes equal. The first terms choose the solution.
    Equation(SeriesKind, Expr, Expr),
    /// The `value` at each `k >= from` that meets the `condition`, in turn. None is computed from
    /// `reach` on, though the set goes on.
    Set {
        from: i64,
        reach: i64,
        condition: Expr,
        value: Expr,
    },
    /// `a(n)` is the least `k >= from` that meets the `condition`, and is no earlier term if `is_new`.
    Least {
        from: Expr,
        condition: Expr,
        is_new: bool,
    },
    /// The product or sum, over the prime powers `p^e` of `n`, of the first case that takes `p`.
    Multiplicative {
        additive: bool,
        cases: Vec<(PrimeClass, Expr)>,
    },
    Triangle(Box<Triangle>),
    /// Polynomials in `x`, whose coefficients are the terms. The formula takes over after the `first`
    /// of them, and the `letter` is written for `x`.
    Polynomials {
        letter: char,
        formula: Expr,
        first: Vec<Expr>,
    },
    /// Run `k >= 1` is `length` copies of `value`. A run's own length, `a(k)`, is its value.
    Runs {
        length: Expr,
        value: Expr,
    },
    /// After one first term, the differences are the positive integers that are not terms.
    FigureFigure,
    /// The fixed point that starts with the first letter, of the map from letters to words.
    Substitution(Vec<(i64, Vec<i64>)>),
    /// What a model counts. The origin is no less than its first index.
    Model(Model),
    /// `a(n)` is partial quotient `n` of a constant, whose whole part is quotient 0.
    ContinuedFraction(Expr),
    /// The digits of a constant, of which `point` stand before the point.
    Digits {
        base: i64,
        point: i64,
        value: Expr,
    },
    /// The positive integers missing from an increasing sequence.
    Complement(Arc<Definition>),
    /// `a(n)` is `marked` if `n` is in the increasing sequence `places`, and otherwise `other`.
    Marked {
        places: Arc<Definition>,
        marked: i64,
        other: i64,
    },
    /// Only `a(2*n + parity)` is known, as this expression in `n`; so it gives no terms.
    Bisection {
        parity: i64,
        value: Expr,
    },
    /// Only the set of values is known, in increasing order; so it gives no terms.
    Values(Arc<Definition>),
    /// Nothing beyond the first terms: an entry of a table, or terms that were only read.
    Listed(Option<Citation>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SeriesKind {
    Ordinary,
    /// Term `n` is `n!` times its coefficient.
    Exponential,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Citation {
    /// Such as `A000045`.
    pub name: String,
    /// Whether the origin is the entry's own, and not merely chosen.
    pub has_offset: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PrimeClass {
    Prime(u64),
    Residue { residue: u64, modulus: u64 },
    Rest,
}

impl PrimeClass {
    pub fn holds(self, p: u64) -> bool {
        match self {
            PrimeClass::Prime(prime) => p == prime,
            PrimeClass::Residue { residue, modulus } => p % modulus == residue,
            PrimeClass::Rest => true,
        }
    }
}

impl Rule {
    /// The reach of a set that is sifted in some tenths of a second.
    pub const USUAL_REACH: i64 = 1_500_000;

    pub fn set(from: i64, condition: Expr, value: Expr) -> Rule {
        Rule::Set { from, reach: Rule::USUAL_REACH, condition, value }
    }

    /// This rule from `origin` on, with no terms stated.
    pub fn from(self, origin: i64) -> Definition {
        Definition { rule: self, origin, first: Vec::new() }
    }
}

impl Definition {
    /// `a(n) = formula` for `n >= origin`.
    pub fn term(origin: i64, formula: Expr) -> Definition {
        Rule::Term(formula).from(origin)
    }

    /// With these as the terms from its origin.
    pub fn starting(self, first: &[Q]) -> Definition {
        Definition { first: first.to_vec(), ..self }
    }

    /// The formula for every term, if there is one that names no earlier terms.
    pub fn explicit(&self) -> Option<&Expr> {
        match &self.rule {
            Rule::Term(formula) if self.first.is_empty() && !formula.is_recurrent() => {
                Some(formula)
            }
            _ => None,
        }
    }

    /// The letters of a formula for `a(n)` that have no value.
    pub fn parameters(&self) -> Vec<char> {
        if let Rule::Term(formula) = &self.rule { formula.parameters() } else { Vec::new() }
    }

    /// Whether each term is a power series in `x` and the next term, as the levels of a continued
    /// fraction are. Such a sequence can only be a part of a generating function.
    pub fn is_nested_series(&self) -> bool {
        matches!(&self.rule, Rule::Term(level) if level.mentions('x') && level.is_recurrent())
    }

    /// Whether it only repeats its first terms.
    pub fn is_periodic(&self) -> bool {
        self.first.len() > 1 && self.rule == Rule::Term(Expr::own_term(N - self.first.len()))
    }

    pub fn citation(&self) -> Option<&Citation> {
        if let Rule::Listed(citation) = &self.rule { citation.as_ref() } else { None }
    }

    /// The entry that it merely copies, and how many of that entry's terms it passes over.
    pub fn copied_entry(&self) -> Option<(&Citation, i64)> {
        let Expr::Term(Sequence::Part(entry), indices) = self.explicit()? else { return None };
        let [index] = &indices[..] else { return None };
        Some((entry.citation()?, (index - N).as_integer()? + self.origin - entry.origin))
    }

    /// The term at `index` when the first has index `base`: written out if that is as quick to
    /// compute, and otherwise as a term of a part.
    pub fn at(&self, index: &Expr, base: i64) -> Expr {
        let index = (index + (self.origin - base)).distributed();
        match self.explicit().filter(|formula| !formula.has_fold()) {
            Some(formula) => formula.substitute('n', &index),
            None => Expr::Term(Sequence::Part(self.clone().into()), [index].into()),
        }
    }

    /// The generating function when the first term has index `base`.
    pub fn series(&self, kind: SeriesKind, base: i64) -> Expr {
        match (&self.rule, kind) {
            (Rule::Series(SeriesKind::Ordinary, series), SeriesKind::Ordinary) => {
                series * X.pow(base - self.origin)
            }
            (Rule::Series(own, series), _) if *own == kind && base == self.origin => series.clone(),
            _ => {
                let weight = if kind == SeriesKind::Ordinary { 1.into() } else { K.factorial() };
                let summand = self.at(&K, base) * X.pow(K) / weight;
                Expr::fold(Operator::Sum, 'k', Range::From(base.into()), summand)
            }
        }
    }

    /// `a(n)` as one expression, for the rules that have one though they are not stated by it.
    pub fn as_term(&self) -> Option<Expr> {
        match &self.rule {
            Rule::Term(formula) => Some(formula.clone()),
            Rule::Series(SeriesKind::Ordinary, series) => Some(series.coefficient(N)),
            Rule::Series(SeriesKind::Exponential, series) => {
                Some(N.factorial() * series.coefficient(N))
            }
            Rule::Digits { base, point, value } => {
                let moved = Expr::from(*base).pow(N + (1 - self.origin - point)) * value;
                Some(call("mod", [call("floor", [moved]), (*base).into()]))
            }
            _ => None,
        }
    }

    /// The same with each of its own expressions changed, and each part that stands outside them.
    fn mapped(
        &self,
        change: &mut dyn FnMut(&Expr) -> Expr,
        change_part: &mut dyn FnMut(&Arc<Definition>) -> Arc<Definition>,
    ) -> Definition {
        let mut changed = self.clone();
        let expressions: Vec<&mut Expr> = match &mut changed.rule {
            Rule::Term(one)
            | Rule::Series(_, one)
            | Rule::ContinuedFraction(one)
            | Rule::Digits { value: one, .. }
            | Rule::Bisection { value: one, .. } => vec![one],
            Rule::Equation(_, one, other)
            | Rule::Set { value: one, condition: other, .. }
            | Rule::Least { from: one, condition: other, .. }
            | Rule::Runs { value: one, length: other } => vec![one, other],
            Rule::Cases(cases) => cases.iter_mut().collect(),
            Rule::Multiplicative { cases, .. } => {
                cases.iter_mut().map(|case| &mut case.1).collect()
            }
            Rule::Triangle(triangle) => {
                let Triangle { formula, lines, top, row_sum, .. } = &mut **triangle;
                let lines = lines.iter_mut().map(|line| &mut line.1);
                formula.iter_mut().chain(lines).chain(top).chain(row_sum).collect()
            }
            Rule::Polynomials { formula, first, .. } => {
                [formula].into_iter().chain(first).collect()
            }
            Rule::Complement(part) | Rule::Values(part) | Rule::Marked { places: part, .. } => {
                *part = change_part(part);
                Vec::new()
            }
            Rule::FigureFigure | Rule::Substitution(_) | Rule::Model(_) | Rule::Listed(_) => {
                Vec::new()
            }
        };
        expressions.into_iter().for_each(|expr| *expr = change(expr));
        changed
    }

    /// The same with each of its own expressions changed; its parts stay as they are.
    pub fn map_expressions(&self, mut change: impl FnMut(&Expr) -> Expr) -> Definition {
        self.mapped(&mut change, &mut Arc::clone)
    }

    /// Its own expressions, in the order that they are written.
    pub fn expressions(&self) -> Vec<Expr> {
        let mut found = Vec::new();
        self.map_expressions(|expr| {
            found.push(expr.clone());
            expr.clone()
        });
        found
    }

    /// With `new`, which gives the same terms from any origin, wherever it names the part `old`.
    pub fn replacing(&self, old: &Definition, new: &Definition) -> Definition {
        let within = |part: &Arc<Definition>| match () {
            () if **part == *old => Arc::new(new.clone()),
            () if part.citation().is_some() => part.clone(),
            () => Arc::new(part.replacing(old, new)),
        };
        let term = |node: &Expr| match node {
            Expr::Term(Sequence::Part(part), indices) => Some(match &indices[..] {
                [index] if **part == *old => new.at(index, old.origin),
                _ if **part == *old => return None,
                _ => Expr::Term(Sequence::Part(within(part)), indices.clone()),
            }),
            _ => None,
        };
        self.mapped(&mut |expr| expr.rewrite(&term), &mut |part| within(part))
    }

    /// Every sequence that it leans on, once each, in the order that they are first named.
    pub fn parts(&self) -> Vec<Arc<Definition>> {
        let mut parts = Vec::new();
        self.collect_parts(&mut parts);
        parts
    }

    fn collect_parts(&self, parts: &mut Vec<Arc<Definition>>) {
        let mut own = Vec::new();
        if let Rule::Complement(part) | Rule::Values(part) | Rule::Marked { places: part, .. } =
            &self.rule
        {
            own.push(part.clone());
        }
        for expr in self.expressions() {
            own.extend(expr.nodes().into_iter().filter_map(|node| match node {
                Expr::Term(Sequence::Part(part), _) => Some(part.clone()),
                _ => None,
            }));
        }
        for part in own {
            if !parts.contains(&part) {
                parts.push(part.clone());
                part.collect_parts(parts);
            }
        }
    }

    /// Whether every term comes from a rule, so that a program can compute them.
    pub fn is_self_contained(&self) -> bool {
        let computes = |definition: &Definition| match &definition.rule {
            Rule::Listed(_) | Rule::Bisection { .. } | Rule::Values(_) => false,
            // Programs are written for the triangle of their coefficients.
            Rule::Polynomials { .. } => false,
            Rule::Triangle(triangle) => triangle.is_complete(),
            _ => !definition.is_nested_series(),
        };
        computes(self) && self.parts().iter().all(|part| computes(part))
    }

    /// How much there is to read, on the scale of [`Expr::size`], with its parts.
    pub fn size(&self) -> usize {
        /// The `a(0) =` before a stated term, and the `where b(n) =` before a part.
        const LEAD_IN: usize = 3;
        /// The words of a rule that is a sentence.
        const SENTENCE: usize = 4;
        /// Those of a model, which are several lines.
        const PARAGRAPH: usize = 30;
        let own = |definition: &Definition| {
            let stated = definition.first.iter().map(|term| LEAD_IN + Expr::from(term).size());
            let words = match &definition.rule {
                Rule::Listed(Some(_)) => return 0,
                Rule::Equation(..) if definition.first.len() == 1 => {
                    return definition.expressions().iter().map(Expr::size).sum();
                }
                Rule::Term(_)
                | Rule::Series(..)
                | Rule::Equation(..)
                | Rule::Polynomials { .. } => 0,
                Rule::Cases(cases) => SENTENCE * cases.len(),
                Rule::Multiplicative { cases, .. } => SENTENCE * cases.len(),
                Rule::Substitution(images) => images.iter().map(|image| 2 + image.1.len()).sum(),
                Rule::Model(_) => PARAGRAPH,
                _ => SENTENCE,
            };
            words + stated.chain(definition.expressions().iter().map(Expr::size)).sum::<usize>()
        };
        own(self) + self.parts().iter().map(|part| LEAD_IN + own(part)).sum::<usize>()
    }
}

//! A whole definition in LaTeX, for math mode, with its range, its first terms and its parts.

mod expression;

use expression::{Latex, name, words};

use super::names::Names;
use super::statement::{NAMED_ONE_BY_ONE, sides};
use crate::{Definition, Expr, K, N, Operator, PrimeClass, Range, Rule, SeriesKind, Triangle, X};

const NEXT: &str = r", \quad ";

pub fn latex(definition: &Definition) -> String {
    let names = Names::of(definition);
    let auxiliary = names.parts.iter().filter(|(part, _)| part.citation().is_none());
    let clauses: Vec<String> = auxiliary
        .map(|(part, name)| {
            Clause { definition: part, latex: Latex::new(&names.within(name)) }.text()
        })
        .collect();
    let text = Clause { definition, latex: Latex::new(&names) }.text();
    match clauses.is_empty() {
        true => text,
        false => format!(r"{text}{NEXT}\text{{where }} {}", clauses.join(r"; \quad ")),
    }
}

/// The rule of one sequence, without its parts.
struct Clause<'a> {
    definition: &'a Definition,
    latex: Latex<'a>,
}

impl Clause<'_> {
    fn text(&self) -> String {
        let Definition { rule, origin, first } = self.definition;
        let (latex, term) = (self.latex, self.term(N));
        let start = origin + first.len() as i64;
        let part = |part| name(latex.names.part(part));
        let from = |start: i64| format!(r" \quad (n \ge {start})");
        let listing = |what: String| {
            let first = if matches!(rule, Rule::Set { .. }) { start } else { *origin };
            format!(r"{}, {}, \ldots {what}", self.term(first), self.term(first + 1))
        };
        let text = match rule {
            Rule::Series(kind, series) if first.is_empty() => {
                format!("{} = {}", self.series(*kind), latex.text(series))
            }
            Rule::Term(_) | Rule::Digits { .. } | Rule::Series(..) => {
                self.solved(Expr::own_term(N), &self.definition.as_term().unwrap_or(N))
                    + &from(start)
            }
            Rule::Cases(cases) => {
                let period = cases.len() as i64;
                let least = |residue: i64| (start - residue + period - 1).div_euclid(period);
                let each = cases.iter().zip(0..).map(|(case, residue)| {
                    let shares_range = residue + 1 < period && least(0) == least(period - 1);
                    let range = if shares_range { String::new() } else { from(least(residue)) };
                    self.solved(Expr::own_term(N * period + residue), case) + &range
                });
                each.collect::<Vec<_>>().join(NEXT)
            }
            Rule::Equation(kind, left, right) => {
                let [own, left, right] =
                    [&Expr::own_series(X), left, right].map(|one| latex.text(one));
                format!("{left} = {right}{NEXT}{own} = {}", self.series(*kind))
            }
            Rule::Set { from, condition, value, .. } if *value == K => listing(format!(
                r"\text{{ are the }} k \ge {from} \text{{ such that }} {}",
                latex.condition(condition)
            )),
            Rule::Set { from, condition, value, .. } => listing(format!(
                r"\text{{ are the values of }} {} \text{{ at the }} k \ge {from} \text{{ such that }} {}",
                latex.text(value),
                latex.condition(condition)
            )),
            Rule::Least { from: low, condition, is_new } => {
                let new = if *is_new { r" \text{ and } k \text{ is not yet a term}" } else { "" };
                let (low, condition) = (latex.text(low), latex.condition(condition));
                format!(r"{term} = \min \{{ k \ge {low} : {condition}{new} \}}") + &from(start)
            }
            Rule::Multiplicative { additive, cases } => self.multiplicative(*additive, cases),
            Rule::Triangle(triangle) => return self.triangle(triangle),
            Rule::Polynomials { formula, first, .. } => {
                let general =
                    self.solved(Expr::own_term(N), formula) + &from(origin + first.len() as i64);
                let stated = first
                    .iter()
                    .zip(*origin..)
                    .map(|(one, n)| self.solved(Expr::own_term(n.into()), one));
                [general].into_iter().chain(stated).collect::<Vec<_>>().join(NEXT)
            }
            Rule::Runs { length, value } => listing(format!(
                r"\text{{ is, for }} k = 1, 2, \ldots, \text{{ a run of }} {} \text{{ copies of }} {}",
                latex.text(length),
                latex.text(value)
            )),
            Rule::FigureFigure => format!(
                r"{} - {term} \text{{ is the }} n\text{{-th positive integer that is not a term}}",
                self.term(N + 1)
            ),
            Rule::Substitution(images) => {
                let arrows = images.iter().map(|(letter, word)| {
                    format!(r"{letter} \mapsto ({})", latex.list(word.clone()))
                });
                listing(format!(
                    r"\text{{ is the fixed point, starting with }} {}, \text{{ of }} {}",
                    images.first().map_or(0, |image| image.0),
                    arrows.collect::<Vec<_>>().join(r",\ ")
                ))
            }
            Rule::Model(model) => {
                let text = super::model::words(model);
                match model.is_table() {
                    true => listing(words(&format!(" are the {text}"))),
                    false => format!("{term} {}{}", words(&format!(" is {text}")), from(start)),
                }
            }
            Rule::ContinuedFraction(value) => format!(
                r"{term} \text{{ is term }} n \text{{ of the continued fraction of }} {}{}",
                latex.text(value),
                from(*origin)
            ),
            Rule::Complement(of) => listing(format!(
                r"\text{{ are the positive integers that are not terms of }} {}",
                part(of)
            )),
            Rule::Marked { places, marked, other } => format!(
                r"{term} = {marked} \text{{ if }} n \text{{ is a term of }} {}, \text{{ otherwise }} {other}{}",
                part(places),
                from(start)
            ),
            Rule::Bisection { parity, value } => {
                self.solved(Expr::own_term(N * 2 + *parity), value)
            }
            Rule::Values(of) => format!(
                r"\text{{the distinct values of }} {term}, \text{{ in increasing order, are }} {}",
                part(of)
            ),
            Rule::Listed(Some(cited)) => {
                return format!("{term} = {}(n){}", name(&cited.name), from(*origin));
            }
            Rule::Listed(None) => return self.first_terms(),
        };
        if first.is_empty() { text } else { format!("{text}{NEXT}{}", self.first_terms()) }
    }

    fn term(&self, index: impl Into<Expr>) -> String {
        self.latex.text(&Expr::own_term(index.into()))
    }

    fn solved(&self, term: Expr, formula: &Expr) -> String {
        let (left, right) = sides(term, formula);
        format!("{} = {}", self.latex.text(&left), self.latex.text(&right))
    }

    fn first_terms(&self) -> String {
        let Definition { origin, first, .. } = self.definition;
        if first.len() > NAMED_ONE_BY_ONE {
            let last = self.term(origin + first.len() as i64 - 1);
            return format!(r"{}, \ldots, {last} = {}", self.term(*origin), self.latex.list(first));
        }
        let each = first
            .iter()
            .zip(*origin..)
            .map(|(term, n)| self.solved(Expr::own_term(n.into()), &term.into()));
        each.collect::<Vec<_>>().join(r",\ ")
    }

    /// The generating function as a sum of its terms.
    fn series(&self, kind: SeriesKind) -> String {
        let weight =
            if kind == SeriesKind::Exponential { X.pow(N) / N.factorial() } else { X.pow(N) };
        let sign = Expr::fold(
            Operator::Sum,
            'n',
            Range::From(self.definition.origin.into()),
            Expr::own_term(N),
        );
        format!(r"{}\, {}", self.latex.text(&sign), self.latex.text(&weight))
    }

    fn multiplicative(&self, additive: bool, cases: &[(PrimeClass, Expr)]) -> String {
        let each = cases.iter().map(|(class, local)| {
            let (prime, condition) = match *class {
                PrimeClass::Prime(p) => (Expr::from(p), String::new()),
                PrimeClass::Residue { residue, modulus } => {
                    ('p'.into(), format!(r" \text{{ if }} p \equiv {residue} \pmod{{{modulus}}}"))
                }
                PrimeClass::Rest if cases.len() > 1 => {
                    ('p'.into(), r" \text{ for other primes}".into())
                }
                PrimeClass::Rest => ('p'.into(), String::new()),
            };
            self.solved(Expr::own_term(prime.pow('e')), &local.substitute('p', &prime)) + &condition
        });
        let kind = words(if additive { " is additive with " } else { " is multiplicative with " });
        format!("{} {kind} {}", name(self.latex.names.own()), each.collect::<Vec<_>>().join(NEXT))
    }

    fn triangle(&self, triangle: &Triangle) -> String {
        let (latex, (top, left), last) = (self.latex, triangle.corner, triangle.last_column());
        let cell = |k: Expr, value: &Expr| self.solved(Triangle::cell(N, k), value);
        let mut facts = Vec::from_iter(triangle.formula.iter().map(|formula| cell(K, formula)));
        facts.extend(triangle.symmetric.then(|| cell(K, &Triangle::cell(N, &last + left - K))));
        facts.extend(triangle.lines.iter().map(|(k, value)| cell(k.clone(), value)));
        facts
            .extend(triangle.top.iter().map(|row| self.solved(Triangle::cell(top.into(), K), row)));
        facts.extend(
            triangle.row_sum.iter().map(|total| format!(r"\sum_k T(n, k) = {}", latex.text(total))),
        );
        if triangle.is_complete() {
            let stated = triangle.layout.cells().zip(&self.definition.first);
            facts.extend(stated.map(|((n, k), term)| {
                self.solved(Triangle::cell((n + top).into(), (k + left).into()), &term.into())
            }));
            let shape = if triangle.layout.is_table() { "table" } else { "triangle" };
            facts.extend(
                triangle.reads_outside().then(|| format!(r"T = 0 \text{{ outside the {shape}}}")),
            );
        } else {
            facts.push(words("the other entries unexplained"));
        }
        let columns = match triangle.layout.is_table() {
            true => format!(r"k \ge {left}"),
            false => format!(r"{left} \le k \le {}", latex.text(&last)),
        };
        let text = format!(r"{} \quad (n \ge {top},\ {columns})", facts.join(NEXT));
        match latex.names.is_main() {
            true => text,
            false => format!(
                r"{}, {}, \ldots \text{{ reads by rows }} {text}",
                self.term(self.definition.origin),
                self.term(self.definition.origin + 1)
            ),
        }
    }
}

//! A whole definition as a sentence in the OEIS's notation, with its parts and a closing note.

use std::collections::BTreeMap;

use super::names::Names;
use super::oeis::Oeis;
use super::properties::listed;
use crate::{
    Citation, Definition, Expr, K, N, PrimeClass, Rule, Sequence, SeriesKind, Triangle, X,
};

/// More first terms than this are given as one list.
pub(super) const NAMED_ONE_BY_ONE: usize = 4;

pub fn statement(definition: &Definition) -> String {
    let names = Names::of(definition);
    let mut text = Sentence { definition, names: &names }.text();
    let is_written_out = |part: &Definition| matches!(&definition.rule, Rule::Complement(of) if **of == *part && of.explicit().is_some());
    let auxiliary =
        names.parts.iter().filter(|(part, _)| part.citation().is_none() && !is_written_out(part));
    let clauses: Vec<String> = auxiliary
        .map(|(part, name)| Sentence { definition: part, names: &names.within(name) }.text())
        .collect();
    if !clauses.is_empty() {
        text += &format!(", where {}", clauses.join("; "));
    }
    match notes(definition, &names, &text)[..] {
        [] => text,
        ref notes => format!("{text} ({})", notes.join("; ")),
    }
}

/// The origin, unless the text shows it, and what a reader would otherwise have to ask.
fn notes(definition: &Definition, names: &Names, text: &str) -> Vec<String> {
    let shows_origin = match definition.rule {
        Rule::Term(_)
        | Rule::Cases(_)
        | Rule::Least { .. }
        | Rule::FigureFigure
        | Rule::Model(_) => !definition.first.is_empty(),
        Rule::Polynomials { ref first, .. } => !first.is_empty(),
        Rule::Triangle(_) | Rule::Multiplicative { .. } => true,
        _ => false,
    };
    let mut notes =
        Vec::from_iter((!shows_origin).then(|| format!("offset {}", definition.origin)));
    let parts = names.parts.iter().map(|(part, _)| &**part);
    let expressions: Vec<Expr> =
        parts.chain([definition]).flat_map(Definition::expressions).collect();
    let mut meanings = Vec::new();
    for node in expressions.iter().flat_map(Expr::nodes) {
        let note = match node {
            Expr::Call(function, all) if !function.meaning.is_empty() => {
                let is_written = all.is_empty() || text.contains(&format!("{}(", function.name));
                is_written.then(|| match function.parameters {
                    "" => format!("{} = {}", function.name, function.meaning),
                    letters => format!("{}({letters}) = {}", function.name, function.meaning),
                })
            }
            Expr::Term(Sequence::Part(part), indices) => match indices.len() {
                0 => Some(format!(
                    "{} = the constant with those digits, one before the point",
                    names.part(part)
                )),
                2 => Some(format!("rows and columns of {} counted from 0", names.part(part))),
                _ => None,
            },
            _ => None,
        };
        meanings.extend(note.filter(|note| !meanings.contains(note)));
    }
    notes.extend(meanings);
    notes.extend(chosen_origins(&expressions, text));
    notes
}

/// Such as `A000040 and A000041 counted from 0`, for the entries whose own offsets are unknown.
fn chosen_origins(expressions: &[Expr], text: &str) -> Vec<String> {
    let mut by_origin = BTreeMap::<i64, Vec<String>>::new();
    for node in expressions.iter().flat_map(Expr::nodes) {
        if let Expr::Term(Sequence::Part(part), indices) = node
            && let (Some(Citation { name, has_offset: false }), 1) =
                (part.citation(), indices.len())
            && text.contains(&format!("{name}("))
        {
            let names = by_origin.entry(part.origin).or_default();
            names.extend(Some(name.clone()).filter(|name| !names.contains(name)));
        }
    }
    let note = |(origin, names): (i64, Vec<String>)| {
        format!("{} counted from {origin}", listed(&names, "and"))
    };
    by_origin.into_iter().map(note).collect()
}

fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// The rule of one sequence, without its parts.
pub(super) struct Sentence<'a> {
    pub definition: &'a Definition,
    pub names: &'a Names,
}

impl Sentence<'_> {
    pub fn oeis(&self) -> Oeis<'_> {
        Oeis(self.names)
    }

    fn text(&self) -> String {
        let (name, oeis, origin) = (self.names.own(), self.oeis(), self.definition.origin);
        // The rules that only list things in order leave their origin to the closing note.
        let counted = |text: String| match self.names.is_main() {
            true => text,
            false => {
                format!("{name}({origin}), {name}({}), … are the {}", origin + 1, lowercased(&text))
            }
        };
        match &self.definition.rule {
            Rule::Series(kind, series) if self.names.is_main() => {
                format!("{}: {}", title(*kind), oeis.text(series))
            }
            Rule::Term(_) if self.definition.is_periodic() => {
                let first = &self.definition.first;
                format!(
                    "{name}(n) has period {}, repeating {} from {name}({origin})",
                    first.len(),
                    list(first)
                )
            }
            Rule::Term(_) | Rule::Series(..) => self.term(&self.definition.as_term().unwrap_or(N)),
            Rule::Cases(cases) => self.cases(cases),
            Rule::Equation(kind, left, right) => self.equation(*kind, left, right),
            Rule::Set { from, condition, value, .. } => {
                let (members, first) = (oeis.set(*from, condition, value), &self.definition.first);
                counted(match first.len() {
                    0 => members,
                    1 => format!("Term {}, then the {}", first[0], lowercased(&members)),
                    _ => format!("Terms {}, then the {}", list(first), lowercased(&members)),
                })
            }
            Rule::Least { from, condition, is_new } => {
                let bound = match from - 1 {
                    last if last.size() < from.size() => format!("> {}", oeis.text(&last)),
                    _ => format!(">= {}", oeis.text(from)),
                };
                let (new, condition) =
                    (if *is_new { ", not yet a term," } else { "" }, oeis.in_words(condition));
                self.with_first_terms(format!(
                    "{name}(n) is the least k {bound}{new} such that {condition}"
                ))
            }
            Rule::Multiplicative { additive, cases } => self.multiplicative(*additive, cases),
            Rule::Polynomials { formula, first, .. } => {
                let stated = first
                    .iter()
                    .zip(origin..)
                    .map(|(one, n)| self.solved(Expr::own_term(n.into()), one));
                let with = if first.is_empty() { "" } else { ", with " };
                format!("{}{with}{}", self.solved(Expr::own_term(N), formula), list(stated))
            }
            Rule::Triangle(triangle) if triangle.layout.is_table() => self.triangle(triangle),
            Rule::Triangle(triangle) if self.names.is_main() => {
                format!("Triangle {}", self.triangle(triangle))
            }
            Rule::Triangle(triangle) => {
                format!("{name}(n), n >= {origin}, is the triangle {}", self.triangle(triangle))
            }
            Rule::Runs { length, value } => {
                let values = Definition::term(1, value.substitute('k', &N)).terms(3);
                let values = match &values[..] {
                    [first, second, third] if first == third => {
                        format!("{first} and {second} in turn")
                    }
                    _ => format!("{}, …", list(values)),
                };
                counted(format!(
                    "Runs of {values}, the k-th run having length {}",
                    oeis.text(length)
                ))
            }
            Rule::FigureFigure => format!(
                "{name}(n+1) - {name}(n) is the n-th positive integer that is not a term, {}",
                self.first_terms()
            ),
            Rule::Substitution(images) => {
                let arrows =
                    images.iter().map(|(letter, image)| format!("{letter} -> {}", list(image)));
                let (arrows, first) = (
                    arrows.collect::<Vec<_>>().join("; "),
                    images.first().map_or(0, |image| image.0),
                );
                counted(format!(
                    "Letters of the fixed point, starting with {first}, of the substitution {{{arrows}}}"
                ))
            }
            Rule::Model(model) => match (model.is_table(), super::model::words(model)) {
                (true, words) if self.names.is_main() => format!("The {words}"),
                (true, words) => counted(words),
                (false, words) => self.with_first_terms(format!("{name}(n) is {words}")),
            },
            Rule::ContinuedFraction(value) => {
                let later = if origin > 0 {
                    format!(", without the first {origin}")
                } else {
                    String::new()
                };
                counted(format!("Terms of the continued fraction of {}{later}", oeis.text(value)))
            }
            Rule::Digits { base, point, value } => counted(self.digits(*base, *point, value)),
            Rule::Complement(of) if let Some(formula) = of.explicit() => counted(format!(
                "Positive integers that are not of the form {}, n >= {}",
                oeis.text(formula),
                of.origin
            )),
            Rule::Complement(of) => {
                counted(format!("Positive integers that are not in {}", self.names.part(of)))
            }
            Rule::Marked { places, marked, other } => {
                format!(
                    "{name}(n) = {marked} if n is in {}, otherwise {other}",
                    self.names.part(places)
                )
            }
            Rule::Bisection { parity, value } => {
                format!("{} = {}", oeis.text(&Expr::own_term(N * 2 + *parity)), oeis.text(value))
            }
            Rule::Values(of) => format!(
                "the distinct values of {name}(n), in increasing order, are {}",
                self.names.part(of)
            ),
            Rule::Listed(_) => format!(
                "{}, as read from the terms, and later values are unknown",
                self.first_terms()
            ),
        }
    }

    fn first_terms(&self) -> String {
        let (name, Definition { origin, first, .. }) = (self.names.own(), self.definition);
        if first.len() > NAMED_ONE_BY_ONE {
            return format!(
                "{name}({origin}..{}) = {}",
                origin + first.len() as i64 - 1,
                list(first)
            );
        }
        list(first.iter().zip(*origin..).map(|(term, n)| format!("{name}({n}) = {term}")))
    }

    fn with_first_terms(&self, text: String) -> String {
        if self.definition.first.is_empty() {
            text
        } else {
            format!("{text}, with {}", self.first_terms())
        }
    }

    fn solved(&self, term: Expr, formula: &Expr) -> String {
        let (left, right) = sides(term, formula);
        format!("{} = {}", self.oeis().text(&left), self.oeis().text(&right))
    }

    fn term(&self, formula: &Expr) -> String {
        let Definition { origin, first, .. } = self.definition;
        let lags = formula.nodes().into_iter().filter_map(|node| match node {
            Expr::Term(Sequence::Own, indices) => (N - &indices[0]).distributed().as_integer(),
            _ => None,
        });
        let range = match first.len() as i64 > lags.max().unwrap_or(0) {
            true => format!(" for n >= {}", origin + first.len() as i64),
            false => String::new(),
        };
        let rule = match formula.arguments_of("if") {
            Some([test, yes, no]) => {
                let [yes, no] = [yes, no].map(|value| self.oeis().text(value));
                format!(
                    "{}(n) = {yes} if {}, otherwise {no}",
                    self.names.own(),
                    self.oeis().in_words(test)
                )
            }
            _ => self.solved(Expr::own_term(N), formula),
        };
        self.with_first_terms(rule + &range)
    }

    fn cases(&self, cases: &[Expr]) -> String {
        let period = cases.len() as i64;
        let start = self.definition.origin + self.definition.first.len() as i64;
        let least = |residue: i64| (start - residue + period - 1).div_euclid(period);
        let is_uniform = least(0) == least(period - 1);
        let each = cases.iter().zip(0..).map(|(case, residue)| {
            let text = self.solved(Expr::own_term(N * period + residue), case);
            let is_last = residue == period - 1;
            if is_uniform && !is_last {
                text
            } else {
                format!("{text} for n >= {}", least(residue))
            }
        });
        self.with_first_terms(list(each))
    }

    fn equation(&self, kind: SeriesKind, left: &Expr, right: &Expr) -> String {
        let (oeis, series) = (self.oeis(), Expr::own_series(X));
        let subject = match self.names.is_main() {
            true => format!("{} {}", title(kind), oeis.text(&series)),
            false => format!(
                "the {} {} of {}",
                title(kind).to_lowercase(),
                oeis.text(&series),
                self.names.own()
            ),
        };
        let text = format!("{subject} satisfies {} = {}", oeis.text(left), oeis.text(right));
        let is_iteration =
            *left == series && !right.contains(&|node| matches!(node, Expr::Series(1.., _)));
        if is_iteration && self.definition.first.len() <= 1 {
            text
        } else {
            format!("{text}, {}", self.first_terms())
        }
    }

    fn multiplicative(&self, additive: bool, cases: &[(PrimeClass, Expr)]) -> String {
        let each = cases.iter().map(|(class, local)| {
            let (prime, condition) = match *class {
                PrimeClass::Prime(p) => (p.into(), String::new()),
                PrimeClass::Residue { residue, modulus } => {
                    ('p'.into(), format!(" if p == {residue} (mod {modulus})"))
                }
                PrimeClass::Rest => {
                    (Expr::from('p'), if cases.len() > 1 { " for other primes" } else { "" }.into())
                }
            };
            let local = self.oeis().text(&local.substitute('p', &prime));
            format!("{}({prime}^e) = {local}{condition}", self.names.own())
        });
        let text =
            format!("{} with {}", if additive { "Additive" } else { "Multiplicative" }, list(each));
        if self.names.is_main() {
            text
        } else {
            format!("{} is {}", self.names.own(), lowercased(&text))
        }
    }

    fn triangle(&self, triangle: &Triangle) -> String {
        let (oeis, (top, left)) = (self.oeis(), triangle.corner);
        let last = triangle.last_column();
        let mut facts = Vec::from_iter(
            triangle.formula.iter().map(|formula| self.solved(Triangle::cell(N, K), formula)),
        );
        if triangle.symmetric {
            facts.push(self.solved(Triangle::cell(N, K), &Triangle::cell(N, &last + left - K)));
        }
        facts.extend(
            triangle
                .lines
                .iter()
                .map(|(k, value)| self.solved(Triangle::cell(N, k.clone()), value)),
        );
        facts
            .extend(triangle.top.iter().map(|row| self.solved(Triangle::cell(top.into(), K), row)));
        facts.extend(triangle.row_sum.iter().map(|total| format!("row sums {}", oeis.text(total))));
        let shape = if triangle.layout.is_table() { "table" } else { "triangle" };
        if triangle.is_complete() {
            let stated = triangle.layout.cells().zip(&self.definition.first);
            facts.extend(
                stated.map(|((n, k), term)| format!("T({},{}) = {term}", n + top, k + left)),
            );
            facts
                .extend(triangle.reads_outside().then(|| format!("and T = 0 outside the {shape}")));
        } else {
            facts.push("and the other entries unexplained".into());
        }
        match triangle.layout.is_table() {
            true => format!("{} (rows n >= {top}, columns k >= {left})", list(facts)),
            false => format!("read by rows, {left} <= k <= {}: {}", oeis.inner(&last), list(facts)),
        }
    }
}

/// The sides of `term = formula`; a recurrence has its polynomial denominator on the left.
pub(super) fn sides(term: Expr, formula: &Expr) -> (Expr, Expr) {
    let (above, below) = formula.as_fraction();
    let clears = formula.is_recurrent()
        && !below.is_constant()
        && !below.is_recurrent()
        && !formula.has_fold();
    if clears { (below * term, above) } else { (term, formula.clone()) }
}

fn title(kind: SeriesKind) -> &'static str {
    match kind {
        SeriesKind::Ordinary => "G.f.",
        SeriesKind::Exponential => "E.g.f.",
    }
}

fn lowercased(sentence: &str) -> String {
    let mut letters = sentence.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
}

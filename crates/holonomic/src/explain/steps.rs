//! A proof as a reader wants it: where each recurrence comes from, and then the induction.

use seqmail_formula::{Expr, N, SeriesKind, X};

use super::Notation;
use crate::Step::{self, Formula, Sentence};
use crate::algebra::Fraction;
use crate::check::{Equation, Telescoper};
use crate::induction::{Class, Induction};
use crate::limits::Outcome;
use crate::sequence::{Derivation, Recurrence, Summation, Terms};
use crate::values::Sides;

/// A longer formula is left to the script.
const LONGEST_SHOWN: usize = 700;
/// With more residue classes than this, their recurrences are left to the script.
const MOST_CLASSES_SHOWN: usize = 4;

pub fn steps(
    notation: &Notation,
    sides: &Sides,
    induction: &Induction,
    from: i64,
) -> Outcome<Vec<Step>> {
    let mut steps = Vec::new();
    for (number, generator) in induction.known.derived() {
        let term = notation.term(number, &N);
        match &generator.derivation {
            Derivation::Given => continue,
            Derivation::Telescoping(summation, telescoper) => {
                steps.extend(telescoping(notation, &term, summation, telescoper)?)
            }
            Derivation::Series(equation) => steps.extend(differential(notation, &term, equation)),
        }
        steps.extend(recurrence(notation, number, &generator.recurrence));
    }
    steps.extend(difference(notation, sides, induction));
    let last = induction.last_needed(from);
    let range = if last == from { format!("n = {from}") } else { format!("n = {from}..{last}") };
    let how = if induction.classes.iter().all(|class| class.weights.len() == 1) {
        ""
    } else {
        " by induction"
    };
    steps.push(Sentence(format!(
        "Exact computation confirms the claim for {range}. So{how} it holds for every n >= {from}."
    )));
    let parameters: Vec<String> = sides.claim.parameters().iter().map(char::to_string).collect();
    if !parameters.is_empty() {
        steps.push(Sentence(format!(
            "Each side is a rational function of {}, so this is so wherever no denominator is 0.",
            parameters.join(" and ")
        )));
    }
    let definitions = sides.given.iter().flat_map(|given| given.expressions());
    if sides
        .summands()
        .into_iter()
        .chain(definitions)
        .any(|one| one.contains(&|node| node.arguments_of("binomial").is_some()))
    {
        steps.push(Sentence("Here binomial(m,j) is 0 for j < 0, and otherwise m*(m-1)*…*(m-j+1)/j!, even for m < 0.".into()));
    }
    Ok(steps)
}

/// `Sum_i weights[i]*term(i)`, the last first.
fn combination(notation: &Notation, weights: &[Fraction], term: impl Fn(i64) -> String) -> String {
    let mut text = String::new();
    for (place, weight) in weights.iter().enumerate().rev().filter(|(_, weight)| !weight.is_zero())
    {
        let weight = notation.fraction(weight);
        let (sign, size) = if weight.has_minus_sign() { (" - ", -weight) } else { (" + ", weight) };
        text += if text.is_empty() { sign.trim().trim_matches('+') } else { sign };
        text += &match size {
            _ if size.is_one() => String::new(),
            Expr::Add(_) => format!("({size})*"),
            _ => format!("{size}*"),
        };
        text += &term(place as i64);
    }
    text
}

fn shown(formula: String, otherwise: &str) -> Step {
    if formula.len() <= LONGEST_SHOWN {
        Formula(formula)
    } else {
        Sentence(format!("({otherwise} is too long to show here. The script has it.)"))
    }
}

fn shift(by: i64) -> String {
    if by == 0 { "n".into() } else { format!("n+{by}") }
}

fn telescoping(
    notation: &Notation,
    term: &Expr,
    summation: &Summation,
    telescoper: &Telescoper,
) -> Outcome<Vec<Step>> {
    let (k, text) = (notation.index, |expr: &Expr| notation.glossary.formula(expr));
    let definition = match term {
        Expr::Term(seqmail_formula::Sequence::Part(part), _) => part.as_term(),
        _ => None,
    };
    let named = Formula(format!("{} = {}", text(term), text(definition.as_ref().unwrap_or(term))));
    let is_partial_sum = telescoper.coefficients.len() == 2
        && telescoper.wedges.iter().all(|wedge| wedge.certificate.is_zero())
        && !notation.summand(summation).mentions('n');
    if is_partial_sum {
        return Ok(vec![
            Sentence("Take this sum:".into()),
            named,
            Sentence("Only its limits move with n, so".into()),
        ]);
    }
    let grouped = if summation.stride > 1 {
        format!(", taken {} at a time", summation.stride)
    } else {
        String::new()
    };
    let author = if telescoper.coefficients.len() == 1 { "Gosper" } else { "Zeilberger" };
    let left =
        combination(notation, &telescoper.coefficients, |by| format!("F({},{k})", shift(by)));
    let mut steps = vec![
        Sentence(format!("Take this sum, and call its terms F(n,{k}){grouped}:")),
        named,
        Sentence(format!(
            "{author}'s algorithm gives an identity that is checked by expanding both sides:"
        )),
        shown(format!("{left} = G(n,{k}+1) - G(n,{k})"), "The identity"),
    ];
    for (place, wedge) in telescoper.wedges.iter().enumerate() {
        let certificate = match (
            wedge.summand.terms().collect::<Vec<_>>()[..].as_ref(),
            wedge.certificate.terms().collect::<Vec<_>>()[..].as_ref(),
        ) {
            ([(monomial, below)], [(same, above)]) if monomial == same => {
                combination(notation, &[above.over(below)?], |_| format!("F(n,{k})"))
            }
            _ => text(&notation.terms(&wedge.certificate)),
        };
        let bound = |wedge: &crate::check::Wedge| N * &wedge.slope;
        let range = match telescoper.wedges.get(place + 1) {
            _ if telescoper.wedges.len() == 1 => String::new(),
            Some(next) => format!(" for {k} between about {} and {}", bound(wedge), bound(next)),
            None => format!(" for {k} beyond about {}", bound(wedge)),
        };
        steps.push(shown(
            format!("G(n,{k}) = {certificate}{range}"),
            &format!("The certificate G(n,{k}){range}"),
        ));
    }
    steps.push(Sentence(format!(
        "Sum it over the {k} where every part is defined, and add the few other terms one by one:"
    )));
    Ok(steps)
}

fn differential(notation: &Notation, term: &Expr, equation: &Equation) -> Vec<Step> {
    let kind = if equation.kind == SeriesKind::Exponential {
        "exponential generating function"
    } else {
        "generating function"
    };
    let weights: Vec<Fraction> =
        equation.coefficients.iter().cloned().map(Fraction::from).collect();
    let left =
        combination(notation, &weights, |order| Expr::Series(order as usize, X.into()).to_string());
    let how = if weights.len() == 1 { "Clearing denominators" } else { "Differentiating" };
    vec![
        Sentence(format!(
            "Let A(x) be the {kind} of {}. {how} shows that",
            notation.glossary.formula(term)
        )),
        shown(
            format!("{left} = {}", notation.fraction(&equation.side.clone().into())),
            "The differential equation",
        ),
        Sentence("Compare the coefficients of each power of x:".into()),
    ]
}

fn class_name(residue: usize, modulus: usize) -> String {
    match (residue, modulus) {
        (_, 1) => "n".into(),
        (0, 2) => "even n".into(),
        (1, 2) => "odd n".into(),
        _ => format!("n == {residue} (mod {modulus}), n"),
    }
}

fn recurrence(notation: &Notation, number: usize, recurrence: &Recurrence) -> Vec<Step> {
    let left = combination(notation, &recurrence.coefficients, |by| {
        notation.glossary.formula(&notation.term(number, &(N + by)))
    });
    let each = recurrence.sides.iter().enumerate().map(|(residue, side): (_, &Terms)| {
        let (right, class) = (
            notation.glossary.formula(&notation.terms(side)),
            class_name(residue, recurrence.sides.len()),
        );
        shown(
            format!("{left} = {right} for {class} >= {}", recurrence.from.unwrap_or(0)),
            "The recurrence",
        )
    });
    each.take(if recurrence.sides.len() > MOST_CLASSES_SHOWN { 1 } else { usize::MAX })
        .chain(others(recurrence.sides.len()))
        .collect()
}

fn others(modulus: usize) -> Option<Step> {
    (modulus > MOST_CLASSES_SHOWN).then(|| {
        Sentence(format!("The script has the like for the other classes modulo {modulus}."))
    })
}

fn difference(notation: &Notation, sides: &Sides, induction: &Induction) -> Vec<Step> {
    let (known, modulus, relation) =
        (&induction.known, induction.classes.len(), sides.claim.relation.name);
    let mut means = Vec::new();
    means.extend(known.derived().next().map(|_| "the recurrences"));
    means.extend(known.has_summed_polynomial.then_some("the formulas for sums of powers"));
    let means = if means.is_empty() {
        "Expanding it".into()
    } else {
        format!("Expanding it by {}", means.join(" and "))
    };
    let order = if relation.starts_with('<') {
        "the right side less the left"
    } else {
        "the left side less the right"
    };
    let mut steps = vec![Sentence(format!("Let d(n) be {order}. {means} gives"))];
    let sign = if relation == "=" {
        "="
    } else if relation.len() == 1 {
        ">"
    } else {
        ">="
    };
    let each = induction.classes.iter().enumerate().map(|(residue, Class { weights, first })| {
        let left =
            combination(notation, weights, |by| format!("d({})", shift(by * modulus as i64)));
        let sign = if weights.len() > 1 && sign == ">" { ">=" } else { sign };
        shown(
            format!("{left} {sign} 0 for {} >= {first}", class_name(residue, modulus)),
            "The recurrence of d(n)",
        )
    });
    steps.extend(
        each.take(if modulus > MOST_CLASSES_SHOWN { 1 } else { usize::MAX }).chain(others(modulus)),
    );
    let is_varying = |class: &Class| class.weights.last().is_some_and(|last| last.degree('n') > 0);
    steps.extend(match &sides.claim.modulus {
        _ if relation != "=" => Some("That is because it is a sum of terms that are all positive there.".into()),
        Some(by) => Some(format!("The coefficients are integers and the first is 1, so multiples of {by} lead only to multiples of {by}.")),
        None => induction.classes.iter().any(is_varying).then(|| "The first coefficient is never 0 there, so zeros lead only to zeros.".into()),
    }.map(Sentence));
    steps
}

//! One way to write what a group of guesses agree on, and what it costs its reader.
//!
//! Evidence has already chosen the prediction. Among the formulas that make it, a short explicit one
//! comes first, then an equation, then a recurrence, and last one that cites an entry; a much
//! shorter form may jump that order.

use seqmail_formula::functions::Notation;
use seqmail_formula::simplify::{fraction_in, tidy_in_place};
use seqmail_formula::{Definition, Expr, Fold, Operator, Range, Rule, SeriesKind, X};
use seqmail_math::Q;
use seqmail_table::Id;

use super::confirm::Confirmed;
use crate::entries::formulas::id_of;

/// A form that runs out of steps or precision is still shown if it gave this many terms.
const ENOUGH_TERMS: usize = 100;

/// Forms are compared beyond the predicted terms for some hundredths of a second.
const COMPARISON_STEPS: u64 = 1_000_000;

/// What a reader pays for, in units of [`Expr::size`].
const ENTRY_TO_LOOK_UP: f64 = 28.0;
const AUXILIARY_SEQUENCE: f64 = 16.0;
const UNFAMILIAR_FUNCTION: f64 = 3.0;
const EXCEPTIONS: f64 = 4.0;
const SURD: f64 = 1.5;
const SUM_IN_A_RECURRENCE: f64 = 15.0;
const FUNCTION_IN_A_RECURRENCE: f64 = 10.0;
/// A series that only lists its coefficients, such as an entry's terms.
const LISTING_SERIES: f64 = 8.0;
/// A period is one plain list, so each term of it costs less than a stated term does.
const PERIOD_SAVING: f64 = 2.0;
/// The same for each residue that a set lists.
const RESIDUE_SAVING: f64 = 0.75;
/// A list of cases in disguise: a function of `(-1)^n` or of `n mod 4`, or a period as a long fraction.
const DISGUISED_CASES: f64 = 8.0;
const FEW_VALUES: i64 = 10;
const SHORT_NUMERATOR_BITS: u64 = 10;
const DERIVATIVE: f64 = 8.0;
/// A sum of a polynomial is a polynomial.
const SUM_LEFT_UNDONE: f64 = 10.0;
/// A set with a patch among its conditions may give the right terms, but misleads as to why.
const PATCHED_SET: f64 = 40.0;
/// To say that the terms are an entry explains nothing.
const MERE_COPY: f64 = 1000.0;
/// Another form may cost this much more than the leading one; a closed form or a generating function
/// also twice as much.
const ALLOWANCE: f64 = 10.0;
/// A recurrence is what a reader computes with, so it may cost this much whatever leads.
const RECURRENCE_ALLOWANCE: f64 = 90.0;
/// No search is likely to better an explicit formula that costs this little.
const SHORT: f64 = 11.0;
/// The same for one of school arithmetic: enough for any quadratic.
const EVIDENT: f64 = 14.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    ClosedForm,
    Sum,
    Series(SeriesKind),
    Equation,
    Recurrence,
    /// A set, a triangle, a substitution and the like.
    Description,
    Citation,
}

impl Kind {
    pub fn of(definition: &Definition) -> Kind {
        let expressions = definition.expressions();
        match definition.rule {
            _ if !cited(definition).is_empty() => Kind::Citation,
            _ if definition.is_periodic() => Kind::Description,
            Rule::Term(_) | Rule::Cases(_) if expressions.iter().any(Expr::is_recurrent) => {
                Kind::Recurrence
            }
            Rule::Term(_) | Rule::Cases(_) if expressions.iter().any(Expr::has_fold) => Kind::Sum,
            Rule::Term(_) | Rule::Cases(_) => Kind::ClosedForm,
            Rule::Polynomials { .. } if expressions[0].is_recurrent() => Kind::Recurrence,
            Rule::Polynomials { .. } => Kind::ClosedForm,
            Rule::Series(kind, _) => Kind::Series(kind),
            Rule::Equation(..) => Kind::Equation,
            _ => Kind::Description,
        }
    }

    /// How much shorter than a closed form it must be to come before one.
    fn handicap(self) -> f64 {
        match self {
            Kind::ClosedForm | Kind::Citation => 0.0,
            Kind::Description => 2.0,
            Kind::Series(SeriesKind::Ordinary) => 2.5,
            Kind::Series(SeriesKind::Exponential) => 3.5,
            Kind::Equation => 4.0,
            Kind::Sum => 5.0,
            Kind::Recurrence => 16.0,
        }
    }

    /// The heading of a formula of this kind, if it says more than the name of the method would.
    pub fn heading(self) -> Option<&'static str> {
        match self {
            Kind::ClosedForm => Some("Formula"),
            Kind::Sum => Some("Sum or product"),
            Kind::Series(SeriesKind::Ordinary) => Some("Generating function"),
            Kind::Series(SeriesKind::Exponential) => Some("Exponential generating function"),
            Kind::Equation => Some("Functional equation"),
            Kind::Recurrence => Some("Recurrence"),
            Kind::Description | Kind::Citation => None,
        }
    }
}

/// The entries that a definition names.
pub fn cited(definition: &Definition) -> Vec<Id> {
    let mut ids = Vec::new();
    for id in definition.parts().iter().filter_map(|part| id_of(part)) {
        ids.extend(Some(id).filter(|id| !ids.contains(id)));
    }
    ids
}

#[derive(Clone)]
pub struct Form<'a> {
    pub definition: Definition,
    /// The guess that it was derived from.
    pub source: &'a Confirmed,
    /// The entries that it names, or whose formulas it took.
    pub uses: Vec<Id>,
    pub kind: Kind,
    pub cost: f64,
}

impl<'a> Form<'a> {
    pub fn new(definition: Definition, source: &'a Confirmed, uses: Vec<Id>) -> Form<'a> {
        let (kind, cost) = (Kind::of(&definition), cost(&definition));
        let form = Form { kind, cost, definition, source, uses };
        Form { cost: cost + if form.is_patched() { PATCHED_SET } else { 0.0 }, ..form }
    }

    fn is_patched(&self) -> bool {
        self.source.guess.caveat.is_some() && matches!(self.definition.rule, Rule::Set { .. })
    }

    /// Whether it is a short formula of school arithmetic with no exceptions. No enumeration writes
    /// such terms more simply, and unlike a rounding or a period it seldom fits by accident.
    pub fn is_evident(&self) -> bool {
        let is_elementary = |node: &Expr| match node {
            Expr::Call(function, _) => function.grows_fast,
            Expr::Power(pair) => pair[0] != (-1).into() || self.cost <= SHORT,
            _ => true,
        };
        self.kind == Kind::ClosedForm
            && self.cost <= EVIDENT
            && self
                .definition
                .explicit()
                .is_some_and(|formula| formula.nodes().into_iter().all(is_elementary))
    }

    pub fn is_short(&self) -> bool {
        self.cost <= SHORT
            || self.is_evident()
            || self.kind == Kind::Description && self.cost <= 2.0 * SHORT
    }

    /// Whether it adds anything under the leading form.
    pub fn is_worth_showing_under(&self, lead: &Form) -> bool {
        let is_explicit = matches!(lead.kind, Kind::ClosedForm | Kind::Sum | Kind::Series(_));
        let is_iteration = || {
            matches!(&self.definition.rule, Rule::Equation(_, left, right)
                if *left == Expr::own_series(X) && !right.contains(&|node| matches!(node, Expr::Series(1.., _))))
        };
        let has_fold = self.definition.expressions().iter().any(Expr::has_fold);
        let limit = match self.kind {
            _ if self.kind == lead.kind || !self.definition.parts().is_empty() => return false,
            Kind::Sum if lead.kind == Kind::ClosedForm => return false,
            Kind::Description if lead.is_short() && !self.definition.is_periodic() => return false,
            Kind::Equation if is_explicit && !is_iteration() => return false,
            Kind::Recurrence if matches!(&lead.definition.rule, Rule::Term(formula) if is_polynomial(formula)) =>
            {
                return false;
            }
            Kind::Recurrence if lead.kind == Kind::Sum && has_fold => return false,
            Kind::Series(_) if has_fold => lead.cost + ALLOWANCE,
            Kind::Recurrence => RECURRENCE_ALLOWANCE.max(2.0 * lead.cost),
            Kind::ClosedForm | Kind::Series(SeriesKind::Ordinary) => 2.0 * lead.cost + ALLOWANCE,
            _ => lead.cost + ALLOWANCE,
        };
        self.cost <= limit
    }

    /// Whether it has several cases, or is a recurrence with a function in it.
    pub fn is_intricate(&self) -> bool {
        match &self.definition.rule {
            Rule::Term(formula) => {
                formula.is_recurrent() && formula.contains(&|node| matches!(node, Expr::Call(..)))
            }
            rule => matches!(rule, Rule::Cases(_)),
        }
    }

    pub fn is_rational_series(&self) -> bool {
        matches!(&self.definition.rule, Rule::Series(SeriesKind::Ordinary, series) if fraction_in(series, &X).is_some())
    }

    pub fn is_mere_copy(&self) -> bool {
        self.cost >= MERE_COPY
    }

    /// Whether it gives these terms. What is printed must have passed this.
    pub fn gives(&self, terms: &[Q]) -> bool {
        let computed = self.definition.terms(terms.len());
        terms.starts_with(&computed) && computed.len() >= terms.len().min(ENOUGH_TERMS)
    }

    /// Whether it gives no term that contradicts these.
    pub fn agrees_with(&self, terms: &[Q]) -> bool {
        terms.starts_with(&self.definition.run(terms.len(), COMPARISON_STEPS).0)
    }

    /// The same from another origin, if it needs no auxiliary sequence for that.
    pub fn moved_to(&self, origin: i64) -> Option<Form<'a>> {
        if origin == self.definition.origin {
            return Some(self.clone());
        }
        let moved = tidy_in_place(&self.definition.moved_to(origin)?);
        (moved.origin == origin).then(|| Form::new(moved, self.source, self.uses.clone()))
    }
}

fn is_polynomial(expr: &Expr) -> bool {
    !expr.contains(&|node| match node {
        Expr::Power(pair) => pair[1].as_integer().is_none_or(|exponent| exponent < 0),
        _ if let Some([_, bottom]) = node.arguments_of("binomial") => !bottom.is_constant(),
        _ => !matches!(node, Expr::Number(_) | Expr::Variable(_) | Expr::Add(_) | Expr::Mul(_)),
    })
}

fn takes_few_values(expr: &Expr) -> bool {
    let is_small = |one: &Expr| one.as_integer().is_some_and(|value| value < FEW_VALUES);
    expr.arguments_of("mod").is_some_and(|all| is_small(&all[1]))
        || expr.arguments_of("gcd").is_some_and(|all| all.iter().any(is_small))
        || matches!(expr, Expr::Power(pair) if pair[0] == (-1).into())
}

/// Whether it is a sum of `x^k` times something without `x`.
fn only_lists(fold: &Fold) -> bool {
    fold.operator == Operator::Sum && !(&fold.body / X.pow(fold.index)).mentions('x')
}

pub fn cost(definition: &Definition) -> f64 {
    let (kind, parts) = (Kind::of(definition), definition.parts());
    let all = || parts.iter().map(|part| &**part).chain([definition]);
    let of_node = |node: &Expr| match node {
        _ if let Some([_, residues @ ..]) = node.arguments_of("among") => {
            -RESIDUE_SAVING * residues.len() as f64
        }
        Expr::Call(function, all)
            if kind == Kind::ClosedForm
                && function.notation == Notation::Call
                && function.name != "if"
                && all.iter().any(takes_few_values) =>
        {
            DISGUISED_CASES
        }
        Expr::Power(pair) if node.is_square_root() && takes_few_values(&pair[0]) => DISGUISED_CASES,
        // A condition is said in words in a description, and is a function anywhere else.
        Expr::Call(function, _)
            if !function.meaning.is_empty()
                && (function.phrase.is_empty() || kind == Kind::ClosedForm) =>
        {
            UNFAMILIAR_FUNCTION
        }
        Expr::Coefficient(_) => UNFAMILIAR_FUNCTION,
        Expr::Call(function, all)
            if ["binomial", "Stirling2"].contains(&function.name) && all[1] == 2.into() =>
        {
            UNFAMILIAR_FUNCTION
        }
        Expr::Series(1.., _) => DERIVATIVE,
        Expr::Fold(_) if kind == Kind::Recurrence => SUM_IN_A_RECURRENCE,
        Expr::Fold(fold)
            if matches!(fold.range, Range::From(_))
                && (kind == Kind::Citation || only_lists(fold)) =>
        {
            LISTING_SERIES
        }
        Expr::Call(..) if kind == Kind::Recurrence => FUNCTION_IN_A_RECURRENCE,
        Expr::Power(pair) if kind == Kind::Recurrence && !pair[1].is_constant() => {
            FUNCTION_IN_A_RECURRENCE
        }
        _ if node.is_square_root() && kind == Kind::ClosedForm && node.is_constant() => SURD,
        Expr::Fold(fold)
            if fold.operator == Operator::Sum
                && matches!(fold.range, Range::Between(..))
                && is_polynomial(&fold.body) =>
        {
            SUM_LEFT_UNDONE
        }
        _ => 0.0,
    };
    let notation: f64 = all()
        .flat_map(Definition::expressions)
        .map(|expr| expr.nodes().into_iter().map(of_node).sum::<f64>())
        .sum();
    let of_part = |part: &std::sync::Arc<Definition>| match part.citation() {
        Some(_) => ENTRY_TO_LOOK_UP,
        // Where one entry must be looked up anyway, another is easier than its formula.
        None if kind == Kind::Citation => ENTRY_TO_LOOK_UP,
        None => AUXILIARY_SEQUENCE + Kind::of(part).handicap(),
    };
    let has_exceptions = !definition.first.is_empty()
        && matches!(kind, Kind::ClosedForm | Kind::Sum | Kind::Citation);
    definition.awkwardness()
        + kind.handicap()
        + notation
        + parts.iter().map(of_part).sum::<f64>()
        + if has_exceptions { EXCEPTIONS } else { 0.0 }
        + match &definition.rule {
            Rule::Triangle(_) if definition.expressions().iter().any(Expr::is_recurrent) => {
                Kind::Recurrence.handicap()
            }
            Rule::Digits { value: Expr::Number(value), .. }
                if value.numer().bits() > SHORT_NUMERATOR_BITS =>
            {
                DISGUISED_CASES
            }
            _ => 0.0,
        }
        - if definition.is_periodic() { PERIOD_SAVING * definition.first.len() as f64 } else { 0.0 }
        + if definition.copied_entry().is_some() { MERE_COPY } else { 0.0 }
}

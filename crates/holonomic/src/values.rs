//! Compares the two sides of a claim at particular values of `n`.

use std::sync::Arc;

use num_traits::Zero;
use seqmail_formula::evaluate::Stop;
use seqmail_formula::{Claim, Definition, Expr, Rule, STEPS, call};
use seqmail_math::{Q, whole};

use crate::explain;
use crate::limits;
use crate::sequence::{Known, Region, Translator};

/// With no range stated, a claim must be defined by this index.
const LATEST_START: i64 = 60;
/// Values with parameters or surds get one of this many parts of the budget of a derivation.
const SYMBOLIC_SHARE: u64 = 6;

/// A claim whose sides name the given sequence as a part.
pub struct Sides {
    pub claim: Claim,
    pub given: Option<Arc<Definition>>,
}

/// What the values from some `n` on show.
pub struct Comparison {
    /// Whether the claim holds at each.
    pub holds: Vec<bool>,
    /// Why there are no more, if they are fewer than were wanted.
    pub stop: Option<Stop>,
    /// False if some agreement rests on real numbers, and so proves nothing.
    pub is_exact: bool,
}

impl Comparison {
    pub fn first_failure(&self) -> Option<i64> {
        self.holds.iter().position(|holds| !holds).map(|place| place as i64)
    }
}

impl Sides {
    pub fn of(claim: &Claim) -> Sides {
        let (mut claim, given) = (claim.clone(), claim.given.clone().map(Arc::new));
        if let Some(given) = &given {
            for side in [&mut claim.left, &mut claim.right].into_iter().chain(&mut claim.modulus) {
                *side = crate::given(side, given);
            }
        }
        Sides { claim, given }
    }

    /// The summands of the left side less the right. None is cancelled, since it may be undefined.
    pub fn summands(&self) -> Vec<Expr> {
        let negated = self.claim.right.summands().iter().map(|one| -one);
        self.claim
            .left
            .summands()
            .iter()
            .cloned()
            .chain(negated)
            .filter(|one| !one.is_zero())
            .collect()
    }

    pub fn difference(&self) -> Expr {
        Expr::Add(self.summands().into())
    }

    /// The stated first index, or else the first from 0 at which the sides have values.
    pub fn start(&self) -> i64 {
        let is_defined = |&n: &i64| {
            matches!(
                self.compare(n, 1).stop,
                None | Some(Stop::TooSlow | Stop::TooLong | Stop::Undecided)
            )
        };
        let earliest = self.given.as_ref().map_or(0, |given| given.origin.max(0));
        self.claim
            .from
            .or_else(|| {
                (0..earliest + LATEST_START)
                    .skip((earliest - LATEST_START).max(0) as usize)
                    .find(is_defined)
            })
            .unwrap_or(earliest)
    }

    /// A difference that must be 0 or have some sign, or for a congruence a quotient that must be whole.
    fn measure(&self) -> Expr {
        match &self.claim.modulus {
            Some(modulus) => Expr::Mul([self.difference(), modulus.pow(-1)].into()),
            None => self.difference(),
        }
    }

    fn accepts(&self, measure: &Q) -> bool {
        match (&self.claim.modulus, self.claim.relation.exact) {
            (None, Some(relation)) => {
                relation(&[measure.clone(), whole(0)]).is_some_and(|truth| !truth.is_zero())
            }
            _ => measure.is_integer(),
        }
    }

    pub fn compare(&self, from: i64, count: usize) -> Comparison {
        let measure = Definition::term(from, self.measure());
        let (values, stop) = measure.run_exactly(count, STEPS);
        let mut comparison = Comparison {
            holds: values.iter().map(|one| self.accepts(one)).collect(),
            stop,
            is_exact: true,
        };
        if stop.is_some() && (!self.claim.parameters().is_empty() || may_be_irrational(&measure)) {
            self.compare_in_symbols(from, count, &mut comparison);
        }
        comparison
    }

    /// Goes on with parameters and surds as symbols, and from where that fails with real numbers.
    fn compare_in_symbols(&self, from: i64, count: usize, comparison: &mut Comparison) {
        let (measure, mut known) = (self.measure(), Known::default());
        let is_equation = self.claim.relation.name == "=" && self.claim.modulus.is_none();
        limits::with_share(SYMBOLIC_SHARE, || {
            let mut translator = Translator::new(&mut known, Region::class(1, 0));
            let verdicts =
                (from..from + count as i64).skip(comparison.holds.len()).map_while(|n| {
                    let value = translator.at(&measure, n).ok()?.as_fraction()?;
                    match value.as_affine().and_then(|form| form.as_number().cloned()) {
                        Some(number) => Some(self.accepts(&number)),
                        None => is_equation.then_some(false),
                    }
                });
            let verdicts: Vec<bool> = verdicts.collect();
            comparison.holds.extend(verdicts);
        });
        let sign =
            || call(">", [measure.clone(), 0.into()]) - call("<", [measure.clone(), 0.into()]);
        let rest = Definition::term(
            from + comparison.holds.len() as i64,
            if self.claim.modulus.is_some() { measure.clone() } else { sign() },
        );
        let (values, stop) = rest.run(count - comparison.holds.len(), STEPS);
        comparison.holds.extend(values.iter().map(|one| self.accepts(one)));
        comparison.is_exact = values.is_empty();
        // A letter is no reason to stop, so the budget was.
        comparison.stop = stop.map(|stop| {
            if matches!(stop, Stop::Unbound(_)) && !comparison.holds.is_empty() {
                Stop::TooSlow
            } else {
                stop
            }
        });
    }

    /// The value of one side, as a number if it is one.
    pub fn value(side: &Expr, n: i64) -> String {
        if let Some(number) = Definition::term(n, side.clone()).run_exactly(1, 2 * STEPS).0.pop() {
            return number.to_string();
        }
        let mut known = Known::default();
        let terms =
            limits::with_budget(|| Translator::new(&mut known, Region::class(1, 0)).at(side, n));
        let formula = terms.map(|terms| explain::Notation::new(&known, None).terms(&terms));
        formula.unwrap_or_else(|_| side.substitute('n', &n.into())).to_string()
    }
}

/// Whether it has a root or a real function outside a power series.
fn may_be_irrational(definition: &Definition) -> bool {
    let is_real = |node: &Expr| match node {
        _ if node.mentions('x') => false,
        Expr::Power(pair) => pair[1].contains(&Expr::is_quotient),
        Expr::Call(function, _) => function.exact.is_none() && function.word.is_none(),
        _ => false,
    };
    let parts = definition.parts();
    let mut all = parts
        .iter()
        .map(|part| &**part)
        .chain([definition])
        .filter(|one| !matches!(one.rule, Rule::Series(..)));
    all.any(|one| one.expressions().iter().any(|expr| expr.contains(&is_real)))
}

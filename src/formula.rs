//! A formula that a program reads from text and computes. The tree behind it stays private.

use std::fmt;
use std::str::FromStr;

use num_rational::BigRational;
use seqmail_formula::evaluate::{STEPS, Stop};
use seqmail_formula::parse::{self, ParseError};
use seqmail_formula::{Definition, print};

/// Keeps the arithmetic of indices far from overflow.
const LARGEST_OFFSET: i64 = 1 << 60;

/// A formula for a sequence, in the OEIS's notation: a term, a recurrence or a generating function.
///
/// ```
/// use seqmail::{BigRational, Formula};
///
/// let whole = |number: i32| BigRational::from_integer(number.into());
/// let catalan: Formula = "a(n) = binomial(2*n,n)/(n+1)".parse()?;
/// assert_eq!(catalan.terms(5)?, [1, 1, 2, 5, 14].map(whole));
/// assert!(catalan.latex().contains(r"\binom"));
///
/// let lucas = "a(n) = a(n-1) + a(n-2)".parse::<Formula>()?.starting(1, &[1, 3].map(whole));
/// assert_eq!(lucas.terms(5)?, [1, 3, 4, 7, 11].map(whole));
///
/// let error = "a(n) = 1/(n-2)".parse::<Formula>()?.terms(5).unwrap_err();
/// assert_eq!(error.to_string(), "the formula gives only 2 terms: it divides by zero");
/// # Ok::<(), seqmail::FormulaError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula(Definition);

/// Why a formula could not be read or computed; its text names the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct FormulaError(Cause);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum Cause {
    #[error(transparent)]
    Unreadable(ParseError),
    #[error("the formula gives only {terms} terms: {stop}")]
    Stopped { terms: usize, stop: Stop },
}

/// The first term has index 0. The text may be a stranger's: its length and depth are bounded.
impl FromStr for Formula {
    type Err = FormulaError;

    fn from_str(text: &str) -> Result<Self, FormulaError> {
        let rule = parse::rule(text, &|_| None);
        Ok(Self(rule.map_err(|error| FormulaError(Cause::Unreadable(error)))?.from(0)))
    }
}

impl Formula {
    /// The same rule from the index `offset` on, after these first terms, which a recurrence needs.
    /// An offset beyond ±2^60 is taken as that.
    #[must_use]
    pub fn starting(self, offset: i64, first_terms: &[BigRational]) -> Self {
        let offset = offset.clamp(-LARGEST_OFFSET, LARGEST_OFFSET);
        Self(self.0.rule.from(offset).starting(first_terms))
    }

    /// The first `count` terms, exactly.
    ///
    /// # Errors
    /// If one of them is undefined, or would take too many steps or digits.
    pub fn terms(&self, count: usize) -> Result<Vec<BigRational>, FormulaError> {
        match self.0.run(count, STEPS) {
            (terms, None) => Ok(terms),
            (terms, Some(stop)) => Err(FormulaError(Cause::Stopped { terms: terms.len(), stop })),
        }
    }

    /// In LaTeX, without dollar signs.
    pub fn latex(&self) -> String {
        print::latex(&self.0)
    }
}

/// As an explanation's statement is written.
impl fmt::Display for Formula {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&print::statement(&self.0))
    }
}

//! Terms that are whole residue classes, in order.
//!
//! `2 6 7 10 14 15 18 22 23` are the numbers that are 2, 6 or 7 modulo 8.

use seqmail_formula::{Expr, K, Rule, call};
use seqmail_math::{Field, Q};

/// A longer list of residues says no more than the terms do.
const MOST_CLASSES: usize = 8;
/// The programs for a set try every integer.
const LARGEST_MODULUS: i64 = 1000;

/// `None` for a single class too, which is a linear formula.
pub fn rule(terms: &[Q]) -> Option<Rule> {
    let terms: Vec<i64> = terms.iter().map(Field::small).collect::<Option<_>>()?;
    (terms[0] >= 0 && terms.is_sorted_by(|x, y| x < y)).then_some(())?;
    let repeats = |&count: &usize| {
        terms.iter().zip(&terms[count..]).all(|(x, y)| y - x == terms[count] - terms[0])
    };
    let count = (1..=MOST_CLASSES).find(repeats).filter(|&count| count > 1)?;
    let modulus = Some(terms[count] - terms[0]).filter(|&modulus| modulus <= LARGEST_MODULUS)?;
    let mut residues: Vec<i64> = terms[..count].iter().map(|term| term % modulus).collect();
    residues.sort_unstable();
    let remainder = call("mod", [K, modulus.into()]);
    let among = call("among", [remainder].into_iter().chain(residues.into_iter().map(Expr::from)));
    let from = if terms[count - 1] <= modulus { terms[0].min(1) } else { terms[0] };
    Some(Rule::set(from, among, K))
}

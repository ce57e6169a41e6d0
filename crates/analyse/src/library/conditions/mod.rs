//! Conditions that hold at every member of a set, from which a search picks the few that define it.

mod compound;
mod digit_sets;
mod polynomials;
mod prime_gaps;
mod prime_values;
mod relations;
mod residues;

pub use compound::met_in_bank;
use relations::{on_values, residue_classes};

use super::quantities;
pub use super::quantities::Priced;

/// Every condition of the library that all the members meet. `largest` bounds the constants of prime forms.
pub fn met_by(members: &[i64], largest: usize) -> Vec<Priced> {
    let mut met = residue_classes(members);
    for quantity in quantities::all() {
        if let Some(values) =
            members.iter().map(|&k| quantity.expr.word_at(k)).collect::<Option<Vec<i64>>>()
        {
            met.extend(on_values(quantity, &values));
        }
    }
    met.extend(polynomials::met_by(members));
    met.extend(prime_values::met_by(members, largest));
    met.extend(prime_gaps::met_by(members));
    met.extend(residues::met_by(members));
    met.extend(digit_sets::in_any_base(members));
    met
}

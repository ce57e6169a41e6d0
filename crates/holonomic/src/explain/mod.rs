//! Writes a proof out: as steps for a reader, and as a script for PARI/GP.

mod notation;
mod script;
mod steps;

pub use notation::{Notation, factored, linear};

use crate::Step;
use crate::induction::Induction;
use crate::limits::Outcome;
use crate::values::Sides;

pub struct Explanation {
    pub steps: Vec<Step>,
    pub gp: String,
}

impl Explanation {
    /// The values from `from` to `last` have been checked.
    pub fn of(
        sides: &Sides,
        induction: &mut Induction,
        from: i64,
        last: i64,
    ) -> Outcome<Explanation> {
        let notation = Notation::new(&induction.known, Some(sides));
        let steps = steps::steps(&notation, sides, induction, from)?;
        Ok(Explanation { steps, gp: script::script(&notation, sides, induction, from, last)? })
    }
}

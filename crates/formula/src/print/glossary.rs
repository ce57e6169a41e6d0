//! Several formulas that share their sequences, as those of a proof do.

use std::sync::Arc;

use super::gp;
use super::names::{LETTERS, Names};
use super::oeis::Oeis;
use crate::{Definition, Expr};

/// The name of each sequence.
#[derive(Default)]
pub struct Glossary(Names);

impl Glossary {
    /// Names a sequence, unless it has a name, and gives spare letters to those that it needs.
    pub fn name(&mut self, definition: &Arc<Definition>, name: &str) {
        if self.0.parts.iter().all(|part| part.0 != *definition) {
            self.0.parts.push((definition.clone(), name.into()));
            definition.parts().iter().for_each(|part| self.name_spare(part));
        }
    }

    pub fn name_parts(&mut self, formula: &Expr) {
        Definition::term(0, formula.clone()).parts().iter().for_each(|part| self.name_spare(part));
    }

    fn name_spare(&mut self, definition: &Arc<Definition>) {
        let mut letters =
            LETTERS.map(String::from).into_iter().chain((1..).map(|number| format!("b{number}")));
        let spare = letters.find(|letter| self.0.parts.iter().all(|part| part.1 != *letter));
        let cited = definition.citation().map(|citation| citation.name.clone());
        self.name(definition, &cited.or(spare).unwrap_or_default());
    }

    /// In the OEIS's notation.
    pub fn formula(&self, formula: &Expr) -> String {
        Oeis(&self.0).text(formula)
    }

    /// In PARI/GP, where these letters are integers and any other is a symbol.
    pub fn gp_formula(&self, formula: &Expr, integers: &[char]) -> String {
        gp::formula(&self.0, formula, integers)
    }

    /// A function for each sequence, and then the statements; unless some term comes from no rule.
    pub fn gp_program(&self, statements: &str) -> Option<String> {
        self.0
            .parts
            .iter()
            .all(|part| part.0.is_self_contained())
            .then(|| gp::with_sequences(&self.0, statements))
    }
}

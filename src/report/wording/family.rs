//! Sequences that differ by a parameter.

use seqmail_analyse::Confidence;
use seqmail_formula::print;

use super::{Writer, quote, terms};
use crate::report::document::{Banner, Block, Line};
use crate::report::plain::{clip, sentence};
use crate::report::{Outcome, Parametric};
use crate::request::YOUR_FORMULA;

/// Each member's terms, and its entry's name, take about a line.
const MEMBER_CHARS: usize = 56;

pub fn headline(family: &Parametric, chars: usize) -> Line {
    let form = family.closed.as_ref().map_or(&family.formula, |(form, _)| form);
    Line::default().code(clip(&print::statement(form), chars))
}

impl Writer<'_> {
    /// The formula for all the lists of a batch, and the list that would come next.
    pub(super) fn kinship(&self, family: &seqmail_analyse::Family) -> Vec<Block> {
        let letter = family.letter;
        let outcome = match family.confidence {
            Confidence::Strong => Outcome::Explained,
            Confidence::Plausible => Outcome::Plausible,
            Confidence::Weak => Outcome::SimplestFit,
        };
        let (label, tone, _) = outcome.words();
        let headline =
            Line::from(format!("For general {letter}, ")).code(self.formula(&family.statement));
        let banner =
            Banner { remarks: vec![sentence(&family.why)], ..Banner::new(tone, label, headline) };
        let mut terms = self.next_terms(&family.next_row);
        if let Some(first) = terms.first_mut() {
            first.text.insert_str(0, &format!("{letter} = {}: ", family.next_parameter));
        }
        let next = (!terms.is_empty()).then_some(Block::Terms { label: Some("Next row"), terms });
        [Block::Verdict(banner)].into_iter().chain(next).collect()
    }

    pub(super) fn parametric(&self, family: &Parametric) -> Vec<Block> {
        let read = self.formula(&print::statement(&family.formula));
        let mut blocks = vec![Block::Paragraph(Line::from(format!("{YOUR_FORMULA}: ")).code(read))];
        let members = family.members.iter().map(|member| {
            let line = Line::from(format!(
                "{}: {}",
                member.label,
                terms::opening(&member.terms, MEMBER_CHARS)
            ));
            match &member.entry {
                Some(found) => {
                    line.plain(" This is ").then(quote::entry(found.id, &found.name, MEMBER_CHARS))
                }
                None => line,
            }
        });
        if !family.members.is_empty() {
            blocks.extend([
                Block::Heading("Its first sequences".into()),
                Block::List(members.collect()),
            ]);
        }
        blocks.extend(family.closed.iter().flat_map(|(_, proof)| self.proof(proof)));
        blocks
    }
}

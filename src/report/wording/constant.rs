//! A decimal number: its closed form, the digits that this predicts, and its entries.

use super::{Writer, quote};
use crate::report::Constant;
use crate::report::document::{Block, Line};
use crate::report::plain::clip;

pub fn headline(constant: &Constant, chars: usize) -> Line {
    match (&constant.named, constant.matches.first()) {
        (Some(named), _) => Line::default().code(clip(&named.formula.to_string(), chars)),
        (None, Some(best)) => quote::entry(best.id, &best.name, chars),
        (None, None) => "No entry or closed form has these digits.".into(),
    }
}

impl Writer<'_> {
    pub(super) fn constant(&self, constant: &Constant) -> Vec<Block> {
        let digits = |lead: &str, digits: &str| {
            Block::Paragraph(Line::from(lead).code(self.formula(digits)))
        };
        let predicted = constant
            .named
            .iter()
            .map(|named| digits("It goes on: ", &format!("{}...", named.digits)));
        let mut blocks =
            Vec::from_iter(predicted.chain([digits("Your number: ", &constant.decimal)]));
        let advice = match constant.named {
            Some(_) => {
                "This is a guess from the digits. If you can compute more, they will test it."
            }
            None if constant.matches.is_empty() => "More digits would let longer forms be tried.",
            None => "The point may stand elsewhere in the entry's number.",
        };
        blocks.push(Block::Note(advice.into()));
        if !constant.matches.is_empty() {
            let shown = &constant.matches[..constant.matches.len().min(self.detail.word_matches)];
            blocks.extend([Block::Heading("Entries with these digits".into()), self.names(shown)]);
        }
        blocks
    }
}

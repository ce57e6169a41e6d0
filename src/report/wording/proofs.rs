//! Claims: the verdict on each, its steps, and the script that checks them.

use seqmail_formula::print;
use seqmail_holonomic::{Proof, Status, Step};

use super::terms::short;
use super::{Writer, quote};
use crate::report::document::{Block, Card, Formula, Line, Span};
use crate::report::plain::{clip, count};
use crate::report::{Attempt, Derived, Medium, Outcome, Proofs};

pub fn headline(proofs: &Proofs, chars: usize) -> Line {
    let (Some(id), all) = (proofs.entry, proofs.attempts.len()) else {
        return proofs.weakest().map(|attempt| finding(attempt, chars)).unwrap_or_default();
    };
    let with = |status| proofs.attempts.iter().filter(|one| one.proof.status == status).count();
    let tally =
        [(Status::Proved, "proved"), (Status::False, "false"), (Status::Open, "not proved")];
    let tally = tally.iter().filter(|(status, _)| with(*status) > 0);
    let tally = Vec::from_iter(tally.map(|(status, word)| format!("{} {word}", with(*status))));
    match all {
        0 => format!("The table has no conjectured formula for {id} that can be read.").into(),
        _ => format!("{id} has {}: {}.", count(all, "conjecture", "conjectures"), tally.join(", "))
            .into(),
    }
}

/// What was found of one claim.
fn finding(Attempt { claim, proof, .. }: &Attempt, chars: usize) -> Line {
    let checked = proof.checked_to.map(|last| format!("It holds for n = {} to {last}", proof.from));
    let obstacle = proof.obstacle.as_deref().unwrap_or("no proof was found");
    match (proof.status, &proof.counterexample, checked) {
        (Status::Proved, ..) => {
            let stated = seqmail_formula::Claim { from: None, given: None, ..claim.clone() };
            let stated = Line::default().code(clip(&stated.to_string(), chars));
            stated.plain(format!(" for every n >= {}.", proof.from))
        }
        (_, Some(at), _) => {
            let (left, right) = (short(&at.left), short(&at.right));
            format!("At n = {} the left side is {left}, and the right side is {right}.", at.n)
                .into()
        }
        (_, None, Some(checked)) => format!("{checked}, but {obstacle}.").into(),
        (_, None, None) => format!("It could not be checked: {obstacle}.").into(),
    }
}

impl Writer<'_> {
    pub(super) fn proofs(&self, proofs: &Proofs) -> Vec<Block> {
        let read = |attempt: &Attempt| {
            let lead = if attempt.line.is_some() { "Read as: " } else { "Your claim: " };
            let claim = attempt.claim.to_string();
            Block::Paragraph(Line::from(lead).code(self.formula(&claim)).with(Span::Typeset(claim)))
        };
        let blocks = |attempt: &Attempt| match &attempt.line {
            None => [read(attempt)].into_iter().chain(self.proof(&attempt.proof)).collect(),
            Some(line) => {
                let (label, tone, _) = Outcome::from(attempt.proof.status).words();
                let found = Block::Paragraph(finding(attempt, self.detail.chars));
                let body = [read(attempt), found].into_iter().chain(self.proof(&attempt.proof));
                let (title, badge) = (quote::prose(line, self.detail.chars), Some((tone, label)));
                vec![Block::Card(Card { title, badge, url: None, body: body.collect() })]
            }
        };
        proofs.attempts.iter().flat_map(blocks).collect()
    }

    /// What is proved of a typed formula.
    pub(super) fn derived(&self, derived: &Derived) -> Vec<Block> {
        let recurrence = derived.recurrence.iter().flat_map(|recurrence| {
            let (text, latex) = (print::statement(recurrence), print::latex(recurrence));
            let shown = self.formula(&text);
            let formula = Formula { latex: (shown == text).then_some(latex), text: shown };
            [
                Block::Heading("Its recurrence, derived from the formula".into()),
                Block::Formula(formula),
            ]
        });
        recurrence.chain(derived.simpler.iter().flat_map(|(_, proof)| self.proof(proof))).collect()
    }

    /// The steps and the script. What there is no room for is left to the attached JSON.
    pub(super) fn proof(&self, proof: &Proof) -> Vec<Block> {
        if proof.status == Status::Proved && self.detail.languages == 0 {
            self.left_out.set(true);
            return Vec::new();
        }
        let heading = (proof.status == Status::Proved).then(|| Block::Heading("Proof".into()));
        let steps = proof.steps.iter().map(|step| match step {
            Step::Sentence(text) => Block::Paragraph(self.formula(text).into()),
            Step::Formula(text) => {
                Block::Formula(Formula { text: self.formula(text), latex: None })
            }
        });
        // Mail has it as an attachment.
        let script = proof.gp.as_ref().filter(|_| !matches!(self.site.medium, Medium::Mail { .. }));
        let script = script.into_iter().flat_map(|gp| {
            let heading = "PARI/GP, which checks the proof and prints 1";
            [Block::Heading(heading.into()), Block::Code(gp.lines().map(Into::into).collect())]
        });
        heading.into_iter().chain(steps).chain(script).collect()
    }
}

//! An analysis: a card for each set of predictions, then the plot and the growth.

use seqmail_analyse::{Analysis, Comparison, Confidence, Details as _, Explanation};
use seqmail_math::Q;
use seqmail_table::Rows;

use super::{Writer, echo, mending, quote, terms};
use crate::report::document::{Block, Card, Formula, Line, Mark, ShownTerm, Span, Tone};
use crate::report::plain::{capitalised, clip, count, sentence};
use crate::report::plot::Plot;
use crate::report::{Findings, Lead, b_file};
use crate::request::{ANALYSIS, Mode};

/// A formula or a program is of little use in part, so it may be this many times as long as a
/// quoted line.
const FORMULA_ALLOWANCE: usize = 4;
/// The width of a comparison in text, which also fits a phone with little scrolling.
const COMPARISON_WIDTH: usize = 64;
/// After this many next terms, those that need a line each are left to the JSON.
const ENOUGH_PREDICTED: usize = 5;
/// Fewer points than this make no picture.
const FEWEST_PLOTTED: usize = 4;

/// Whether the best formula is worth a card. A weak one is, only if the verdict speaks of it.
pub fn is_shown(findings: &Findings) -> bool {
    let is_convincing = |best: &Explanation| best.confidence > Confidence::Weak;
    // A formula that only names the entry says it again, and a correction yields to a match.
    let is_idle = |best: &Explanation| {
        findings.is_in_table()
            && (!best.corrections.is_empty()
                || best.forms().first().is_some_and(|form| form.copied_entry().is_some()))
    };
    findings.trusted().is_some()
        || findings.verdict.fork.is_some()
        || findings.explanations().first().is_some_and(|best| is_convincing(best) && !is_idle(best))
}

impl Writer<'_> {
    pub(super) fn analysis(&self, findings: &Findings) -> Vec<Block> {
        let Some(analysis) = &findings.analysis else {
            return Vec::new();
        };
        let groups = if is_shown(findings) { self.groups(analysis) } else { Vec::new() };
        let mut blocks: Vec<Block> =
            groups.iter().map(|group| self.explanation_card(findings, group)).collect();
        let remark = |text: &String| Line::from(clip(text, self.detail.chars));
        if groups.len() > 1 {
            blocks.extend(analysis.disagreement.iter().map(remark).map(Block::Paragraph));
        }
        let best = findings.trusted();
        if findings.mode == Mode::Analyse || best.is_some() {
            blocks.extend(self.growth(findings, analysis));
            let has_text = !blocks.is_empty() || self.is_on_page();
            blocks.extend(self.plot(findings, best).filter(|_| has_text));
            let law = seqmail_analyse::growth_law(analysis).filter(|_| self.wants_plots());
            blocks.extend(law.and_then(|law| Plot::of_ratios(&law.ratios)).map(Block::Plot));
        }
        let is_unexplained = best.is_none_or(|best| best.confidence == Confidence::Weak);
        if is_unexplained && !findings.is_in_table() && findings.formula.is_none() {
            blocks.extend(self.smoothness(findings));
        }
        if self.is_on_page() {
            blocks.extend(download(findings, best));
        }
        if analysis.cut_short
            && findings.verdict.lead != Lead::Nothing
            && findings.mode == Mode::Analyse
        {
            blocks.push(Block::Note("Time ran out before every method was tried.".into()));
        }
        // In text, a lone law of growth reads better with no heading joined to it.
        if !groups.is_empty() || (self.is_on_page() && !blocks.is_empty()) {
            let heading = if findings.mode == Mode::Lookup { "Quick analysis" } else { ANALYSIS };
            blocks.insert(0, Block::Heading(heading.into()));
        }
        blocks
    }

    /// Terms with only small prime factors are most likely a product, even if none was found.
    fn smoothness(&self, findings: &Findings) -> Vec<Block> {
        let Some(smooth) =
            findings.plain_terms().and_then(|terms| seqmail_analyse::smoothness(&terms))
        else {
            return Vec::new();
        };
        let news = format!(
            "No term has a prime factor above {}, which suggests a product formula. The first are:",
            smooth.largest_prime
        );
        let lines = smooth.factorisations.iter().map(|factors| clip(factors, self.detail.chars));
        vec![
            Block::Paragraph(news.into()),
            Block::Verbatim(lines.take(self.detail.code_lines).collect()),
        ]
    }

    /// The groups worth a card. Beside a better formula a weak one is only noise, unless it is the
    /// rival that the disagreement speaks of.
    fn groups<'a>(&self, analysis: &'a Analysis) -> Vec<&'a [Explanation]> {
        let always = if analysis.disagreement.is_some() { 2 } else { 1 };
        let groups = analysis.explanations.chunk_by(|a, b| a.group == b.group).enumerate();
        let worthy =
            groups.filter(|(rank, group)| *rank < always || group[0].confidence > Confidence::Weak);
        worthy.map(|(_, group)| group).take(self.detail.explanations).collect()
    }

    fn explanation_card(&self, findings: &Findings, group: &[Explanation]) -> Block {
        let best = &group[0];
        // They all have the statement's origin.
        let same_origin = format!(" (offset {})", best.origin);
        let forms =
            best.other_forms.iter().map(|form| form.strip_suffix(&same_origin).unwrap_or(form));
        let block = |text: &str, latex: Option<&String>| {
            let shown = self.formula(text);
            Block::Formula(Formula { latex: latex.filter(|_| shown == text).cloned(), text: shown })
        };
        let mut body = vec![block(&best.statement, Some(&best.latex))];
        body.extend(forms.take(self.detail.forms).map(|text| block(text, None)));
        // The verdict has them already, if it rests on this formula.
        let is_lead = findings.trusted().is_some_and(|trusted| std::ptr::eq(trusted, best));
        if !is_lead && findings.formula.is_none() {
            let remarks = mending::remarks(findings, best);
            body.extend(remarks.map(|remark| Block::Paragraph(remark.into())));
            body.extend(self.prediction(findings, &best.next, best.is_by_rows()));
        }
        let support = findings.verdict.agreeing.filter(|_| is_lead);
        let support = support.map(|rank| findings.searches[0].found.matches[rank].id);
        let rank = findings.explanations().iter().position(|one| std::ptr::eq(one, best));
        let is_proved = rank.and_then(|rank| findings.derived.is_proved.get(rank)).copied();
        body.push(Block::Note(match support {
            _ if is_proved == Some(true) => {
                "The first of these is proved equal to your formula.".into()
            }
            _ if is_proved == Some(false) => {
                "It gives all the computed terms, but is not proved equal to your formula.".into()
            }
            Some(id) if best.confidence < Confidence::Strong => {
                format!("Your terms alone are too few to be sure, but it goes on as {id} does.")
                    .into()
            }
            _ => clip(&sentence(&best.why), self.detail.chars).into(),
        }));
        body.extend(best.comparison.iter().flat_map(|comparison| self.comparison(comparison)));

        let others = &group[1..group.len().min(1 + self.detail.forms)];
        if !others.is_empty() {
            body.push(Block::Heading("Other formulas that agree".into()));
            let lines =
                others.iter().map(|other| Line::default().code(self.formula(&other.statement)));
            body.push(Block::List(lines.collect()));
        }
        let shown = &group[..=others.len()];
        if is_lead && (best.confidence > Confidence::Weak || support.is_some()) {
            body.extend(self.to_paste(shown));
        }
        body.extend(self.entries_used(shown));
        let badge = match best.confidence {
            _ if is_proved == Some(true) => (Tone::Good, "proved"),
            Confidence::Strong => (Tone::Good, "strong evidence"),
            _ if support.is_some() => (Tone::Unsure, "agrees with the table"),
            Confidence::Plausible => (Tone::Unsure, "plausible"),
            Confidence::Weak => (Tone::Neutral, "weak evidence"),
        };
        Block::Card(Card {
            title: best.heading().map_or_else(|| method_name(&best.method), Into::into).into(),
            badge: Some(badge),
            url: None,
            body,
        })
    }

    pub(super) fn formula(&self, text: &str) -> String {
        let shown = clip(text, FORMULA_ALLOWANCE * self.detail.chars);
        self.left_out.set(self.left_out.get() || shown != text);
        shown
    }

    pub(super) fn prediction(
        &self,
        findings: &Findings,
        next: &[Q],
        is_row: bool,
    ) -> Option<Block> {
        let label = if is_row { "Next row" } else { "Next terms" };
        match findings.details.variable.filter(|_| is_row) {
            _ if next.is_empty() => None,
            Some(letter) => {
                let next = self.formula(&echo::polynomial(next, letter));
                Some(Block::Paragraph(Line::from("Next polynomial: ").code(next)))
            }
            None => Some(Block::Terms { label: Some(label), terms: self.next_terms(next) }),
        }
    }

    /// Whole terms for as long as there is room, since they are what the sender came for.
    pub(super) fn next_terms(&self, next: &[Q]) -> Vec<ShownTerm> {
        let mut room = FORMULA_ALLOWANCE * self.detail.term_chars;
        let mut shown = Vec::new();
        for term in next {
            let text = term.to_string();
            if text.len() > terms::LONGEST_TERM && shown.len() >= ENOUGH_PREDICTED {
                break;
            }
            if text.len() > room {
                self.left_out.set(true);
                shown.extend(shown.is_empty().then(|| terms::unmarked(term)));
                shown.push(terms::unmarked(&terms::MORE));
                break;
            }
            room -= text.len();
            shown.push(ShownTerm { text, mark: Mark::None });
        }
        shown
    }

    fn comparison(&self, comparison: &Comparison) -> Vec<Block> {
        let mut rows = vec![vec!["Yours".to_owned()], vec![comparison.entry.to_string()]];
        let mut width = rows[1][0].len();
        for (ours, theirs) in comparison.transformed.iter().zip(&comparison.entry_terms) {
            let (ours, theirs) = (ours.to_string(), theirs.to_string());
            width += 2 + ours.len().max(theirs.len());
            if width > COMPARISON_WIDTH {
                break;
            }
            rows[0].push(ours);
            rows[1].push(theirs);
        }
        // Two rows of one repeated number show nothing.
        if rows[0][1..].windows(2).all(|pair| pair[0] == pair[1]) {
            return Vec::new();
        }
        let transform = clip(&comparison.transform, self.detail.chars);
        let caveat = if rows[0][1..] == rows[1][1..] {
            ""
        } else {
            " The formula says how the two rows are related."
        };
        vec![
            Block::Heading("Side by side".into()),
            Block::Note(format!("Applied to your terms: {transform}.{caveat}").into()),
            Block::Grid { rows, headed: true },
        ]
    }

    /// The programs, and the formula in LaTeX. One that is too long is left to the attached JSON.
    fn to_paste(&self, explanations: &[Explanation]) -> Vec<Block> {
        let texts = [
            (
                "PARI/GP, for the first N terms",
                explanations.iter().find_map(|each| each.gp.as_ref()),
            ),
            ("Python", explanations.iter().find_map(|each| each.python.as_ref())),
            (
                "LaTeX",
                explanations
                    .first()
                    .filter(|best| best.heading().is_some() || self.is_on_page())
                    .map(|best| &best.latex),
            ),
        ];
        let mut blocks = Vec::new();
        for (language, text) in texts.into_iter().take(self.detail.languages) {
            match text {
                Some(text)
                    if text.len() > FORMULA_ALLOWANCE * self.detail.chars
                        || text.lines().count() > self.detail.program_lines =>
                {
                    self.left_out.set(true)
                }
                Some(text) => blocks.extend([
                    Block::Heading(language.into()),
                    Block::Code(text.lines().map(Into::into).collect()),
                ]),
                None => {}
            }
        }
        blocks
    }

    fn entries_used(&self, explanations: &[Explanation]) -> Vec<Block> {
        let mut ids: Vec<_> = explanations.iter().flat_map(|each| &each.uses).copied().collect();
        ids.sort();
        ids.dedup();
        let rows = ids.iter().filter_map(|id| self.site.table.row_of(*id));
        let lines: Vec<_> =
            rows.map(|row| quote::entry(row.id(), row.name(), self.detail.chars / 2)).collect();
        match lines.len() {
            0 => Vec::new(),
            used => vec![
                Block::Heading(format!("Uses {}", count(used, "entry", "entries"))),
                Block::List(lines),
            ],
        }
    }

    /// The law, then what refines it and what it rests on.
    fn growth(&self, findings: &Findings, analysis: &Analysis) -> Vec<Block> {
        let Some(law) = &analysis.growth else { return Vec::new() };
        let guess = findings.explanations().first();
        let grounds = match guess.filter(|guess| guess.confidence > Confidence::Weak) {
            _ if findings.formula.is_some() => None,
            Some(guess) if guess.corrections.is_empty() => {
                Some("That rests on the guessed formula.")
            }
            Some(_) => Some("That rests on the guessed formula and on its corrections."),
            None => Some("That is extrapolated from your terms alone."),
        };
        let remarks =
            seqmail_analyse::growth_law(analysis).into_iter().flat_map(|law| &law.remarks);
        let remarks = Vec::from_iter(remarks.map(String::as_str).chain(grounds)).join(" ");
        let line = |text: &str| Line::from(clip(text, self.detail.chars));
        let remarks = (!remarks.is_empty()).then(|| line(&remarks));
        [line(law).with(Span::Typeset(law.clone()))]
            .into_iter()
            .chain(remarks)
            .map(Block::Note)
            .collect()
    }

    fn wants_plots(&self) -> bool {
        self.detail.plots && self.site.settings.plots
    }

    fn plot(&self, findings: &Findings, best: Option<&Explanation>) -> Option<Block> {
        let given = findings.completed(best);
        let given: Vec<_> = given.iter().collect();
        let origin = best.map(|best| best.origin).or(findings.offset).unwrap_or(1);
        let predicted = best.map_or(&[][..], |best| &best.next);
        let wanted = self.wants_plots() && !findings.has_rows() && given.len() >= FEWEST_PLOTTED;
        wanted.then(|| Block::Plot(Plot::new(origin, &given, predicted)))
    }
}

/// The b-file that was asked for, or else one of the given and predicted terms.
fn download(findings: &Findings, best: Option<&Explanation>) -> Option<Block> {
    let (length, file) = match &findings.continuation {
        Some(more) => (more.terms.len(), b_file::asked_for(findings)?),
        None => {
            // A b-file reads a triangle by rows, but an array by antidiagonals.
            let is_flat = findings.details.rows.is_sorted_by(|one, next| one < next);
            let best = best.filter(|best| !best.next.is_empty() && is_flat)?;
            (
                findings.completed(Some(best)).len() + best.next.len(),
                b_file::of_prediction(findings, best),
            )
        }
    };
    Some(Block::Download { label: format!("b-file of {}", count(length, "term", "terms")), file })
}

/// `linear-recurrence` as `Linear recurrence`; a hyphen after a single letter is part of a name.
fn method_name(method: &str) -> String {
    match method.split_once('-') {
        Some(("q", _)) => method.into(),
        Some((letter, _)) if letter.len() == 1 => capitalised(method),
        _ => capitalised(&method.replace('-', " ")),
    }
}

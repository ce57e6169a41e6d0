//! An analysis: a card for each set of predictions, then the plot, the growth and what was tried.

use seqmail_analyse::{Analysis, Comparison, Confidence, Details as _, Explanation};
use seqmail_table::Rows;

use super::{Writer, echo, mending, quote, terms, verdict};
use crate::report::document::{Block, Card, Formula, Line, Mark, ShownTerm, Tone};
use crate::report::plain::{capitalised, clip, count, sentence};
use crate::report::plot::Plot;
use crate::report::{Findings, b_file};
use crate::request::Mode;

/// A formula or a program is of little use in part, so it may be this many times as long as a
/// quoted line.
const FORMULA_ALLOWANCE: usize = 4;
/// The width of a comparison in text, which also fits a phone with little scrolling.
const COMPARISON_WIDTH: usize = 64;
/// After a lookup, the first few methods tried give the idea.
const FIRST_TRIED: usize = 4;
/// Fewer points than this make no picture.
const FEWEST_PLOTTED: usize = 4;

impl Writer<'_> {
    pub(super) fn analysis(&self, findings: &Findings) -> Vec<Block> {
        let Some(analysis) = &findings.analysis else {
            return Vec::new();
        };
        let mut groups = self.groups(analysis);
        // A weak formula is for someone who asked for an analysis and has nothing better.
        let is_weak = groups.first().is_some_and(|group| group[0].confidence == Confidence::Weak);
        if is_weak && (findings.mode == Mode::Lookup || findings.is_in_table()) {
            groups.clear();
        }
        let heading = if findings.mode == Mode::Lookup { "Quick analysis" } else { "Analysis" };
        let mut blocks = vec![Block::Heading(heading.into())];
        let best = groups.first().map(|group| &group[0]);
        let convinced = best.is_some_and(|best| best.confidence > Confidence::Weak);
        if !convinced {
            let outcome = match best {
                Some(best) if best.next.is_empty() => {
                    "This fits as far as it could be taken, but predicts no further terms."
                }
                Some(_) => {
                    "The terms are too few to confirm this fit; it may well be a coincidence."
                }
                None if findings.formula.is_some() => "No other form was found.",
                None => "No convincing formula was found.",
            };
            blocks.push(Block::Paragraph(outcome.into()));
        }
        blocks.extend(groups.iter().map(|group| self.explanation_card(findings, group)));
        let remark = |text: &String| Line::from(clip(text, self.detail.chars));
        if groups.len() > 1 {
            blocks.extend(analysis.disagreement.iter().map(remark).map(Block::Paragraph));
        }
        if findings.mode == Mode::Analyse || convinced {
            blocks.extend(self.plot(findings, best.filter(|_| convinced)));
            blocks.extend(analysis.growth.iter().map(remark).map(Block::Note));
        }
        if self.is_on_page() {
            blocks.extend(download(findings, best.filter(|_| convinced)));
        }
        if !convinced && !findings.is_in_table() {
            blocks.extend(self.tried(&analysis.tried, findings.mode));
        }
        if analysis.cut_short {
            blocks.push(Block::Note("Time ran out before every method was tried.".into()));
        }
        blocks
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

    fn tried(&self, tried: &[String], mode: Mode) -> Option<Block> {
        let most = if mode == Mode::Lookup { FIRST_TRIED } else { self.detail.tried };
        let (named, rest) = tried.split_at(most.min(tried.len()));
        let more = match rest.len() {
            0 => String::new(),
            rest => format!("; and {}", count(rest, "more method", "more methods")),
        };
        (!named.is_empty())
            .then(|| Block::Note(format!("Tried: {}{more}.", named.join("; ")).into()))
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
        if best.group > 0 || !verdict::rests_on_formula(findings) {
            body.extend(
                mending::remarks(findings, best).map(|remark| Block::Paragraph(remark.into())),
            );
        }
        body.extend(self.prediction(findings, best));
        body.push(Block::Note(clip(&sentence(&best.why), self.detail.chars).into()));
        body.extend(best.comparison.iter().flat_map(|comparison| self.comparison(comparison)));

        let others = &group[1..group.len().min(1 + self.detail.forms)];
        if !others.is_empty() {
            body.push(Block::Heading("Other formulas that agree".into()));
            let lines =
                others.iter().map(|other| Line::default().code(self.formula(&other.statement)));
            body.push(Block::List(lines.collect()));
        }
        let shown = &group[..=others.len()];
        if best.group == 0 && best.confidence > Confidence::Weak {
            body.extend(self.to_paste(shown));
        }
        body.extend(self.entries_used(shown));
        let badge = match best.confidence {
            Confidence::Strong => (Tone::Good, "strong evidence"),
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

    fn formula(&self, text: &str) -> String {
        let shown = clip(text, FORMULA_ALLOWANCE * self.detail.chars);
        self.left_out.set(self.left_out.get() || shown != text);
        shown
    }

    fn prediction(&self, findings: &Findings, best: &Explanation) -> Option<Block> {
        let label = if best.is_by_rows() { "Next row" } else { "Next terms" };
        match findings.details.variable.filter(|_| best.is_by_rows()) {
            _ if best.next.is_empty() || findings.formula.is_some() => None,
            Some(letter) => {
                let next = self.formula(&echo::polynomial(&best.next, letter));
                Some(Block::Paragraph(Line::from("Next polynomial: ").code(next)))
            }
            None => Some(Block::Terms { label: Some(label), terms: self.next_terms(best) }),
        }
    }

    /// Whole terms for as long as there is room, since they are what the sender came for.
    fn next_terms(&self, explanation: &Explanation) -> Vec<ShownTerm> {
        let mut room = FORMULA_ALLOWANCE * self.detail.term_chars;
        let mut shown = Vec::new();
        for term in &explanation.next {
            let text = term.to_string();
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
        if rows[0].len() == 1 {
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
                    .filter(|best| best.heading().is_some())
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

    fn plot(&self, findings: &Findings, best: Option<&Explanation>) -> Option<Block> {
        let given = findings.completed(best);
        let given: Vec<_> = given.iter().collect();
        let origin = best.map(|best| best.origin).or(findings.offset).unwrap_or(1);
        let predicted = best.map_or(&[][..], |best| &best.next);
        let wanted = self.detail.plots
            && self.site.settings.plots
            && !findings.has_rows()
            && given.len() >= FEWEST_PLOTTED;
        wanted.then(|| Block::Plot(Plot::new(origin, &given, predicted)))
    }
}

/// The b-file that was asked for, or else one of the given and predicted terms.
fn download(findings: &Findings, best: Option<&Explanation>) -> Option<Block> {
    let (length, file) = match &findings.continuation {
        Some(more) => (more.terms.len(), b_file::asked_for(findings)?),
        None => {
            let best = best.filter(|best| !best.next.is_empty() && !findings.has_rows())?;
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

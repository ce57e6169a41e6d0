//! What a reply to an answer says about the request that was answered.
//!
//! It is read without that request, which may be in the spool, and applied to it later. Whether a
//! list continues the earlier one or is new can only be told then.

mod correction;
mod more;
pub mod quoted;

use self::correction::Correction;
use self::more::MoreTerms;
use super::found::Found;
use super::line::Passage;
use super::setting::Setting;
use super::standing::Standing;
use super::tokens::Span;
use super::{Details, Limits, ReadError, Request, body};

#[derive(Clone, Debug, Default)]
pub struct FollowUp {
    corrections: Vec<Correction>,
    more: MoreTerms,
    settings: Vec<(Setting, Span)>,
    conjecture: Option<(String, Span)>,
}

/// The earlier requests as they now stand, and the stretches of the reply that changed them.
pub struct Continued {
    pub requests: Vec<Request>,
    pub spans: Vec<Span>,
}

impl FollowUp {
    /// Empty where the text has a command, which always begins a new request.
    pub(super) fn read(
        passage: &Passage,
        taken: &[Found],
        spare: &[Found],
        limits: &Limits,
    ) -> Self {
        let is_list = |found: &Found| found.item.request.terms().is_some();
        if !taken.iter().all(|found| found.standing < Standing::Commanded && is_list(found)) {
            return Self::default();
        }
        let formula =
            spare.iter().find(|found| matches!(found.item.request, Request::Formula { .. }));
        let conjecture = match formula {
            Some(formula) if taken.is_empty() && !body::is_guess(passage, formula) => {
                return Self::default();
            }
            formula => {
                formula.map(|found| (found.item.request.text(), found.item.spans[0].clone()))
            }
        };
        let is_free = |span: &Span| {
            !taken.iter().chain(formula).any(|found| found.item.spans[0].contains(&span.start))
        };
        let settings = passage.tokens.iter().filter(|token| is_free(&token.span));
        let settings = settings.filter_map(|token| Some((token.setting()?, token.span.clone())));
        let corrections = correction::find(passage.tokens, is_free);
        let is_free = |span: &Span| {
            is_free(span) && !corrections.iter().any(|one| one.span.contains(&span.start))
        };
        let more = MoreTerms::find(passage.tokens, taken, is_free, limits);
        let settings = settings.take(super::unread::MOST_NAMED).collect();
        Self { corrections, more, settings, conjecture }
    }

    /// Whether it could change an earlier request.
    pub fn is_possible(&self) -> bool {
        self.is_certain() || !self.more.lists.is_empty() || !self.corrections.is_empty()
    }

    /// Whether it makes no sense but as a change to an earlier request.
    pub fn is_certain(&self) -> bool {
        self.settings.iter().any(|(setting, _)| !matches!(setting, Setting::Since(_)))
            || self.conjecture.is_some()
            || self.more.is_announced && !self.more.lists.is_empty()
            || self.corrections.iter().any(Correction::is_plain)
    }

    /// `None` where it changes nothing, or its lists are new ones.
    pub fn apply(&self, earlier: &[Request], limits: &Limits) -> Option<Continued> {
        let mut continued = Continued { requests: earlier.to_vec(), spans: Vec::new() };
        for request in &mut continued.requests {
            if let Request::Sequence { details, .. } | Request::Formula { details, .. } = request {
                (details.is_deep, details.page) =
                    (false, details.page.filter(|_| self.turns_page()));
            }
        }
        let outcome = (self.corrections.iter())
            .try_for_each(|correction| correction.apply(&mut continued))
            .and_then(|()| self.more.apply(&mut continued, limits));
        match outcome {
            Ok(false) if self.more.are_requests => return None,
            Ok(_) => self.restate(&mut continued),
            Err(error) => return Some(self.refused(error)),
        }
        (!continued.spans.is_empty()).then_some(continued)
    }

    fn turns_page(&self) -> bool {
        self.settings.iter().any(|(setting, _)| *setting == Setting::NextPage)
    }

    /// Applies the settings, which take the place of earlier ones, and any conjecture.
    fn restate(&self, Continued { requests, spans }: &mut Continued) {
        for (setting, span) in &self.settings {
            let is_used = spans.iter().any(|used| used.contains(&span.start));
            let taken =
                requests.iter_mut().filter(|_| !is_used).map(|request| replace(request, *setting));
            spans.extend((taken.filter(|&is_taken| is_taken).count() > 0).then(|| span.clone()));
        }
        if let (Some((formula, span)), [Request::Sequence { details, .. }]) =
            (&self.conjecture, &mut requests[..])
        {
            details.conjecture = Some(formula.clone());
            spans.push(span.clone());
        }
    }

    /// The error in the place of all that the reply says.
    pub fn refused(&self, error: ReadError) -> Continued {
        let spans = self.corrections.iter().map(|one| one.span.clone());
        let spans = spans.chain(self.settings.iter().map(|setting| setting.1.clone()));
        Continued { requests: vec![Request::invalid(None, "", error)], spans: spans.collect() }
    }
}

fn replace(request: &mut Request, setting: Setting) -> bool {
    let (offset, details): (_, &mut Details) = match request {
        Request::Words(query) if setting == Setting::NextPage => {
            query.page = query.page.saturating_add(1);
            return true;
        }
        Request::Sequence { .. } if setting == Setting::Proof => {
            *request = Request::invalid(None, "", ReadError::TermsProveNothing);
            return true;
        }
        Request::Sequence { offset, details, .. } | Request::Formula { offset, details, .. } => {
            (offset, details)
        }
        _ => return false,
    };
    match setting {
        Setting::Offset(_) | Setting::Since(_) | Setting::Indices { .. } => *offset = None,
        Setting::Terms(_) | Setting::First(_) | Setting::Next(_) => details.wanted_terms = None,
        Setting::Page(_) => details.page = None,
        Setting::NextPage => {
            details.page = Some(details.page.unwrap_or(1).saturating_add(1));
            return true;
        }
        _ => {}
    }
    setting.apply(request)
}

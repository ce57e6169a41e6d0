//! "It goes on 3321, 12490": terms that continue the earlier list, or take its place.

use num_traits::Signed;

use super::Continued;
use crate::request::found::Found;
use crate::request::tokens::{Kind, Span, Token, has_word};
use crate::request::{Item, Limits, ReadError, Request, Term, label, prose, terms};

const CONTINUING: &str =
    "more next further goes continues continue continuing continuation additional extra then";
/// One of these before a noun such as "sequence" announces a new request.
const OTHER: &str = "another different new second other more next";
/// Enough of a list to tell that it starts as another does.
const OPENING_TERMS: usize = 3;

#[derive(Clone, Debug, Default)]
pub struct MoreTerms {
    pub lists: Vec<Item>,
    /// Whether the lists would be answered in their own right.
    pub are_requests: bool,
    /// Whether the words say that these are further terms.
    pub is_announced: bool,
}

impl MoreTerms {
    /// The lists that were taken or, without any, the longest run of numbers that words announce.
    pub fn find(
        tokens: &[Token],
        taken: &[Found],
        is_free: impl Fn(&Span) -> bool,
        limits: &Limits,
    ) -> Self {
        let is_new = tokens.windows(2).any(|pair| {
            pair[0].is_word(OTHER) && pair[1].is_word("sequence sequences list question problem")
                || pair[0].is_word("another") && pair[1].is_word("one")
        });
        let is_announced = !is_new && has_word(tokens, CONTINUING);
        if !taken.is_empty() {
            let lists = taken.iter().map(|found| found.item.clone()).collect();
            return Self { lists, are_requests: true, is_announced };
        }
        let sentences =
            tokens.chunk_by(|last, next| last.kind != Kind::Stop && next.before.newlines < 2);
        let runs = sentences.take(prose::MAX_SHORT_RUNS).flat_map(|sentence| {
            let (label, unlabelled) = label::split(sentence);
            let is_offered = move |run: &prose::Run| {
                let (before, after) = (&sentence[..run.places.start], sentence.get(run.places.end));
                let lead = before.iter().rfind(|token| token.kind != Kind::Open);
                let is_announced = has_word(sentence, CONTINUING)
                    && lead.is_some_and(|lead| {
                        lead.kind == Kind::Mark || lead.is_word("is are on with then")
                    });
                let counts_something = run.places.len() == 1
                    && after
                        .is_some_and(|next| next.kind == Kind::Word && next.before.newlines == 0);
                let is_whole = run.places.len() == unlabelled.len();
                (lead.is_none() || is_announced || is_whole) && !counts_something
            };
            let runs = prose::runs(sentence, 1, limits).take(prose::MIN_TERMS).filter(is_offered);
            runs.map(move |run| {
                let mut item = run.item(sentence, None);
                label::attach(&mut item, label);
                item
            })
        });
        let lists = runs.filter(|item| is_free(&item.spans[0]) && item.request.terms().is_some());
        let longest = lists.max_by_key(|item| item.request.terms().map(<[_]>::len));
        let is_list =
            |item: &Item| is_announced || item.request.terms().is_some_and(|terms| terms.len() > 1);
        Self {
            lists: longest.filter(is_list).into_iter().collect(),
            are_requests: false,
            is_announced,
        }
    }

    /// Joins each list to the earlier one that it continues. False unless all of them do so.
    pub fn apply(
        &self,
        Continued { requests, spans }: &mut Continued,
        limits: &Limits,
    ) -> Result<bool, ReadError> {
        let label_of = |request: &Request| match request {
            Request::Sequence { details, .. } => details.label.clone(),
            _ => None,
        };
        for list in &self.lists {
            let is_only = requests.len() == 1 && self.lists.len() == 1;
            let is_its = |old: &&mut Request| {
                is_only || label_of(old).is_some_and(|own| Some(own) == label_of(&list.request))
            };
            let is_joined = match requests.iter_mut().find(is_its) {
                Some(old) => self.join(old, &list.request, limits)?,
                None if self.is_announced && self.lists.len() == 1 && !self.are_requests => {
                    return Err(ReadError::UnclearChange("list"));
                }
                None => false,
            };
            if !is_joined {
                return Ok(false);
            }
            // A setting beside the list speaks of the whole, unless it placed the new terms.
            spans.push(list.spans[0].clone());
            spans.extend(list.spans.iter().filter(|_| place_of(&list.request) > Some(1)).cloned());
        }
        Ok(!self.lists.is_empty())
    }

    fn join(&self, old: &mut Request, new: &Request, limits: &Limits) -> Result<bool, ReadError> {
        let (Request::Sequence { terms, offset, details, .. }, Some(more)) = (old, new.terms())
        else {
            return Ok(false);
        };
        let alike = terms.iter().zip(more).filter(|(old, new)| old == new).count();
        let is_whole =
            more.len() > terms.len() || (more.len() == terms.len() && !self.is_announced);
        let starts_again =
            is_whole && (3 * alike >= 2 * terms.len() && alike >= OPENING_TERMS.min(terms.len()));
        let place = place_of(new).and_then(|index| {
            let origin = offset.unwrap_or(index - terms.len() as i64);
            let place = usize::try_from(index - origin).ok()?;
            (index > 1 && origin >= -1 && (1..=terms.len()).contains(&place))
                .then_some((origin, place))
        });
        let kept = match (place, growth(terms, more)) {
            _ if starts_again => 0,
            (Some((origin, place)), _) => {
                *offset = Some(origin);
                place
            }
            (_, Growth::Repeats(count)) => terms.len() - count,
            (_, Growth::Continues) => terms.len(),
            (_, Growth::Unclear) if self.is_announced => terms.len(),
            _ => return Ok(false),
        };
        if let Request::Sequence { details: own, offset: index, .. } = new {
            match kept {
                0 => (details.rows, *offset) = (own.rows.clone(), index.or(*offset)),
                _ if details.rows.is_empty() => {}
                _ if kept < terms.len() => return Ok(false),
                _ if own.rows.is_empty() => details.rows.push(more.len()),
                _ => details.rows.extend(&own.rows),
            }
        }
        terms.splice(kept.., more.iter().cloned());
        if terms.len() > limits.terms {
            return Err(ReadError::TooManyTerms { limit: limits.terms });
        }
        terms::reduce(terms, details.modulus).map(|()| true)
    }
}

fn place_of(list: &Request) -> Option<i64> {
    if let Request::Sequence { offset, .. } = list { *offset } else { None }
}

/// What the sizes of some new terms say, after terms that were growing.
enum Growth {
    /// They begin by repeating so many of the last.
    Repeats(usize),
    Continues,
    /// They start small again, as another sequence would.
    Restarts,
    Unclear,
}

fn growth(old: &[Term], new: &[Term]) -> Growth {
    let size = |term: &Term| term.number().filter(|number| number.is_integer()).map(Signed::abs);
    let tail = old.last_chunk::<3>().map(|last| last.each_ref().map(size));
    let (Some([Some(first), Some(second), Some(last)]), Some(next)) = (tail, size(&new[0])) else {
        return Growth::Unclear;
    };
    if !(first < second && second < last) {
        return Growth::Unclear;
    }
    let repeated = (1..new.len().min(old.len())).find(|&count| old.ends_with(&new[..count]));
    // The ratio of one term to the last seldom more than doubles.
    let is_in_step = next > last && &next * &second <= (&last + &last) * &last;
    match repeated {
        Some(count) => Growth::Repeats(count),
        None if is_in_step => Growth::Continues,
        None if &next * &next < first && new.len() >= prose::MIN_TERMS => Growth::Restarts,
        None => Growth::Unclear,
    }
}

//! What the box means. It is read as mail is, but a lookup also asks the table: a line may be an
//! entry's name, and the words beside some terms narrow the search.

use seqmail_table::{
    Condition, Id, PAGE_LENGTH, Table, WordQuery, WordSearch, WordsFound, word_count,
};

use super::{Format, Question};
use crate::request::{
    self, Attachment, Details, Limits, Mode, OverLimit, Reading, Request, one_line,
};

/// Longer than any entry's name.
const LONGEST_NAME: usize = 2000;
/// What the OEIS's own search takes before an A-number or terms.
const OEIS_PREFIXES: [&str; 3] = ["id:", "seq:", "signed:"];
/// Fewer letters in a row are more likely a formula's than a word's.
const SHORTEST_WORD: usize = 3;

#[derive(Default)]
pub struct Asked {
    pub reading: Reading,
    /// How the box was taken, where the answer would not show it.
    pub remark: Option<String>,
}

pub fn read(
    question: &Question,
    file: &[u8],
    table: &Table,
    limits: &Limits,
) -> Result<Asked, OverLimit> {
    let text = question.text.trim();
    let text = OEIS_PREFIXES.iter().find_map(|prefix| text.strip_prefix(prefix)).unwrap_or(text);
    let file = question.file.as_ref().map(|upload| Attachment {
        name: upload.name.clone(),
        media_type: upload.media_type.to_lowercase(),
        charset: None,
        bytes: file.into(),
    });
    let mut asked = Asked { reading: parse(text, file.as_slice(), limits)?, remark: None };
    if file.is_none() && text.len() <= LONGEST_NAME && text.contains(char::is_alphabetic) {
        Line { text: &one_line(text), question, table, limits }.reconsider(&mut asked);
    }
    let requests = &mut asked.reading.requests;
    let page =
        Some(question.start / PAGE_LENGTH + 1).filter(|&page| page > 1 && requests.len() == 1);
    for request in requests.iter_mut() {
        match request {
            Request::Words(query) => query.page = page.unwrap_or(query.page),
            Request::Sequence { details, .. } | Request::Formula { details, .. } => {
                details.page = page.or(details.page);
                details.is_deep |= question.is_deep;
            }
            _ => {}
        }
    }
    limits.check_analyses(requests, question.service)?;
    Ok(asked)
}

/// Mail passes over a file that it cannot read, if it has other requests. Here it was chosen.
fn parse(text: &str, files: &[Attachment], limits: &Limits) -> Result<Reading, OverLimit> {
    if !text.is_empty() && !files.is_empty() {
        let alone = request::parse_typed("", files, limits)?;
        if alone.requests.iter().all(|request| matches!(request, Request::Invalid { .. })) {
            return Ok(alone);
        }
    }
    request::parse_typed(text, files, limits)
}

struct Line<'a> {
    text: &'a str,
    question: &'a Question,
    table: &'a Table,
    limits: &'a Limits,
}

impl Line<'_> {
    fn reconsider(&self, asked: &mut Asked) {
        let only = asked.reading.requests.first().filter(|_| asked.reading.requests.len() == 1);
        let is_formula = matches!(only, Some(Request::Formula { .. }));
        let stands = match only {
            Some(Request::Entry(_)) => word_count(self.text) == 1,
            Some(Request::Help) => true,
            Some(Request::Words(_) | Request::Invalid { .. }) => false,
            // A program that sends a formula wants its terms.
            _ => {
                self.question.service == Mode::Analyse
                    || is_formula && self.question.format == Format::Json
            }
        };
        if stands {
            return;
        }
        let better = match (self.as_name(only), only) {
            (Some(name), _) => {
                let advice = "This is an entry's name. Choose Analyse, to compute it as a formula.";
                Some((Request::Words(name), is_formula.then(|| advice.into())))
            }
            (None, Some(only)) => self.as_words(only),
            (None, None) => None,
        };
        if let Some((request, remark)) = better {
            *asked = Asked { remark, ..Asked::default() };
            asked.reading.requests.push(request);
        }
    }

    /// The search for an entry that has the line for its name, unless the `usual` reading finds it.
    /// Where that is an error, part of a name will do.
    fn as_name(&self, usual: Option<&Request>) -> Option<WordQuery> {
        // A name is often copied with its number.
        let numbered = self.text.split_once(' ').filter(|(first, _)| first.parse::<Id>().is_ok());
        let texts = [Some(self.text), numbered.map(|(_, name)| name)];
        texts.into_iter().flatten().map(WordQuery::phrase).find(|phrase| {
            let names = |query| self.search(query).matches.into_iter().map(|found| found.name);
            let has_it = |query| names(query).any(|name| phrase.is_name(&name));
            match usual {
                Some(Request::Invalid { .. }) => names(phrase).any(|name| phrase.is_in_name(&name)),
                Some(Request::Words(query)) => has_it(phrase) && !has_it(query),
                _ => has_it(phrase),
            }
        })
    }

    /// The search for its words and terms or, if no entry has both, for the terms with a remark.
    fn as_words(&self, usual: &Request) -> Option<(Request, Option<String>)> {
        let query = self.words().filter(|query| has_words(query, 1))?;
        let is_plain = match usual {
            Request::Words(_) => !query.terms.is_empty(),
            Request::Invalid { .. } => query.terms.is_empty() && has_words(&query, 2),
            Request::Sequence { mode: None | Some(Mode::Lookup), terms, offset: None, details } => {
                let unlabelled = Details { label: None, ..details.clone() };
                unlabelled == Details::default() && query.terms.len() == terms.len()
            }
            _ => false,
        };
        is_plain.then_some(())?;
        if self.search(&query).total > 0 {
            return Some((Request::Words(query), None));
        }
        // Whoever types a field or an exclusion means it.
        (!query.terms.is_empty() && query.conditions.iter().all(Condition::is_wanted_text))
            .then_some(())?;
        let terms = WordQuery { conditions: Vec::new(), ..query.clone() }.to_string();
        let words = WordQuery { terms: Vec::new(), ..query };
        let remark = format!(
            "No entry has both these terms and the words \"{words}\", so the words were left out."
        );
        Some((request::parse_search(&terms, self.limits), Some(remark)))
    }

    fn words(&self) -> Option<WordQuery> {
        match request::parse_search(
            self.text.strip_prefix("lookup ").unwrap_or(self.text),
            self.limits,
        ) {
            Request::Words(query) => Some(query),
            _ => None,
        }
    }

    /// If the index fails, the line is read as in mail.
    fn search(&self, query: &WordQuery) -> WordsFound {
        self.table.search_words(query).unwrap_or_default()
    }
}

fn has_words(query: &WordQuery, fewest: usize) -> bool {
    let runs = query.conditions.iter().flat_map(|one| one.text.split(|c: char| !c.is_alphabetic()));
    runs.filter(|run| run.chars().count() >= SHORTEST_WORD).count() >= fewest
}

//! Gathers the requests of one message: from its body, else its subject, and from its attachments.

use super::body::{self, Body, Spare};
use super::characters::has_digit;
use super::command::{self, Command, begins_with_command};
use super::files::{self, Outcome};
use super::follow_up::{Continued, FollowUp, quoted};
use super::line::Passage;
use super::setting::Setting;
use super::standing::{self, Standing};
use super::thread::{Thread, unprefixed};
use super::tokens::{Kind, Verb, has_word};
use super::unread::{self, MOST_NAMED, Unread, Weight};
use super::workbook::Room;
use super::{Attachment, Limits, OverLimit, REPLY_MARK, ReadError, Request, quotes};

/// A list that matters stands near the top of a quote.
const QUOTED_LINES: usize = 1_000;
/// Enough of a quoted list to name it by.
const QUOTED_TERMS: usize = 20;
const THANKS: &str =
    "thank thanks thx danke dank merci gracias grazie obrigado obrigada bedankt спасибо";
const ASKING: &str =
    "please send show give full whole want like need see bitte envoyer envoyez favor";

/// What a message asks for.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// In order. There may be none.
    pub requests: Vec<Request>,
    /// The numbers and formulas that belong to none of them.
    pub unread: Vec<Unread>,
    /// Whether the sender puts a question, or a colon, above a list that someone else wrote.
    pub(super) asks_about_quote: bool,
    /// Set where it may continue a request that it does not quote.
    follow_up: Option<FollowUp>,
}

impl Reading {
    pub fn of(requests: Vec<Request>) -> Self {
        Self { requests, ..Self::default() }
    }

    pub fn asks_nothing(&self) -> bool {
        self.requests.is_empty() && !self.asks_about_quote && !self.needs_earlier()
    }

    /// Whether what it asks depends on the message that it answers.
    pub fn needs_earlier(&self) -> bool {
        self.follow_up.as_ref().is_some_and(|said| said.is_certain() || !self.requests.is_empty())
    }

    /// What it asks as a reply to the answer to `earlier`, which is empty where that is not known.
    pub fn continuing(mut self, earlier: &[Request], limits: &Limits) -> Self {
        let Some(follow_up) = self.follow_up.take() else { return self };
        let is_lost = earlier.is_empty() && follow_up.is_certain() && self.requests.is_empty();
        let continued = match is_lost {
            true => Some(follow_up.refused(ReadError::NoEarlierRequest)),
            false => follow_up.apply(earlier, limits),
        };
        if let Some(Continued { requests, spans }) = continued {
            let is_used = |unread: &Unread| {
                spans
                    .iter()
                    .any(|span| span.start < unread.span.end && unread.span.start < span.end)
            };
            self.unread.retain(|unread| unread.weight != Weight::Quoted && !is_used(unread));
            self.requests = requests;
        }
        self
    }
}

/// Reads every request in a message.
///
/// The subject of a reply is never read, since it repeats a request that has been answered.
pub fn parse_message(
    body: &str,
    subject: &str,
    attachments: &[Attachment],
    limits: &Limits,
) -> Result<Reading, OverLimit> {
    let thread = Thread::of(subject);
    let subject = if thread == Thread::Reply { "" } else { unprefixed(subject) };
    let mut lines = body::bounded_lines(body, limits)?;
    let skipped = quotes::keep_own_text(&mut lines, thread == Thread::New);
    let Body { mut requests, mut spare, settings, mut unread, mode, follow_up, .. } =
        read_text(&lines, subject, limits)?;

    let (mut found, mut passed, mut room) = (Vec::new(), Vec::new(), Room::new(limits));
    for file in attachments {
        match files::read(file, limits, &mut room, &mut unread)? {
            Outcome::Read(requests) => found.extend(requests),
            Outcome::Passed(complaint) => passed.push(complaint),
            Outcome::Incidental => {}
        }
        limits.check_requests(found.len())?;
    }
    let follow_up = Some(follow_up).filter(|said| said.is_possible() && found.is_empty());
    let mut quoted = Vec::new();
    if found.is_empty() && requests.iter().all(Request::lacks_terms) {
        found = mentioned_entries(&lines, subject, thread, limits);
        quoted = if found.is_empty() { quoted_lists(&skipped, limits) } else { Vec::new() };
        let is_talk = thread == Thread::Reply || !quoted.is_empty();
        for standing in [Standing::Weak].into_iter().chain((!is_talk).then_some(Standing::Aside)) {
            if found.is_empty() {
                let taken = spare.extract_if(.., |spare| spare.standing == standing);
                found.extend(taken.map(|spare| spare.request));
            }
        }
        if found.is_empty() {
            found = passed;
            found.truncate(limits.requests);
        } else {
            quoted.clear();
        }
    }
    if !found.is_empty() {
        // A command with no terms was speaking of these.
        requests.retain(|request| !request.lacks_terms());
        requests.extend(found.into_iter().map(|request| request.or_mode(mode)));
    }
    limits.check_requests(requests.len())?;

    unread.extend(apply_everywhere(settings, &mut requests));
    spare.retain(|list| !requests.iter().any(|request| unread::is_part(&list.request, request)));
    unread.extend(spare.into_iter().map(|list| list.unread));
    unread.sort_by_key(|unread| unread.span.start);
    let asks_about_quote = !quoted.is_empty()
        && lines.iter().any(|line| line.contains(['?', '？']) || line.trim_end().ends_with(':'))
        && !unmarked(&skipped)
            .any(|line| line.starts_with(REPLY_MARK) || begins_with_command(line));
    // With nothing to answer, any number may have been the question.
    for one in unread.iter_mut().filter(|one| requests.is_empty() && one.weight == Weight::Passing)
    {
        one.weight = Weight::Meant;
    }
    unread.extend(quoted);
    unread.truncate(MOST_NAMED);
    let earlier = if follow_up.is_some() { quoted::requests(&skipped, limits) } else { Vec::new() };
    let reading = Reading { requests, unread, asks_about_quote, follow_up };
    Ok(if earlier.is_empty() { reading } else { reading.continuing(&earlier, limits) })
}

/// Gives each setting that stands alone to every request that can take it, and returns the others.
pub fn apply_everywhere(settings: Vec<(Setting, Unread)>, requests: &mut [Request]) -> Vec<Unread> {
    let is_left = |(setting, _): &(Setting, Unread)| {
        let takers = requests.iter_mut().filter(|_| setting.reaches_far());
        let taken = takers.map(|request| setting.apply(request)).filter(|&is_taken| is_taken);
        taken.count() == 0
            && !matches!(
                setting,
                Setting::Deep | Setting::NextPage | Setting::General | Setting::Proof
            )
    };
    settings.into_iter().filter(is_left).map(|(_, unread)| unread).collect()
}

/// The lists on lines that are not the sender's own.
fn quoted_lists(lines: &[&str], limits: &Limits) -> Vec<Unread> {
    // A longer list is an error, which has an excerpt too.
    let limits = Limits { requests: QUOTED_LINES, terms: QUOTED_TERMS, ..limits.clone() };
    let body = body::read(&Vec::from_iter(unmarked(lines)), &limits).unwrap_or_default();
    let texts = body.requests.iter().filter(|list| !list.lacks_terms()).map(Request::text);
    texts
        .filter(|text| !text.is_empty())
        .map(|text| Unread::new(&text, Weight::Quoted, 0..0))
        .collect()
}

fn unmarked<'a>(lines: &[&'a str]) -> impl Iterator<Item = &'a str> {
    lines.iter().take(QUOTED_LINES).map(|line| line.trim_start_matches(['>', '＞', ' ']))
}

/// Reads the body and the subject, and lets the one that asks more plainly speak for both.
fn read_text(lines: &[&str], subject: &str, limits: &Limits) -> Result<Body, OverLimit> {
    // The verb of a subject that has no terms of its own.
    let heading = Passage::with(&[subject], |passage| {
        let command = Command::of(&passage.lines[0])?;
        let is_bare = command.verb != Verb::Search && (command.is_empty() || command.is_remark());
        is_bare.then_some(command.verb)
    });
    let subject_mode = heading.and_then(Verb::mode);
    let has_command = lines.iter().any(|line| begins_with_command(line));
    let with_heading = |lines: &[&str]| body::read(&[&[subject], lines].concat(), limits);
    let has_request = |body: &Body| !body.requests.iter().all(Request::lacks_terms);
    let is_submission = |request: &Request| matches!(request, Request::Submit(_));

    let mut found = body::read(lines, limits)?;
    if heading == Some(Verb::Submit) && !found.requests.iter().any(is_submission) {
        let submitted = with_heading(lines)?;
        if submitted.requests.iter().any(is_submission) || (has_request(&found) && !has_command) {
            return Ok(submitted);
        }
    }
    found.mode = found.mode.or(subject_mode);
    let mut titled = match heading {
        Some(Verb::Lookup | Verb::Analyse | Verb::Prove) if !has_request(&found) => {
            let titled = with_heading(lines)?;
            if has_request(&titled) {
                return Ok(titled);
            }
            titled
        }
        Some(Verb::Help) | None => body::read(&[subject], limits).unwrap_or_default(),
        Some(_) => Body::default(),
    };
    if has_request(&found) {
        if !has_command {
            found.requests =
                found.requests.into_iter().map(|request| request.or_mode(subject_mode)).collect();
        }
        weigh_subject(&mut found, titled);
        return Ok(found);
    }

    if !has_request(&titled) {
        titled.requests = lone_entries(&[lines, &[subject]].concat(), limits);
    }
    if has_request(&titled) {
        found.requests =
            titled.requests.into_iter().map(|request| request.or_mode(found.mode)).collect();
    }
    if heading.is_none() {
        found.spare.append(&mut titled.spare);
        found.settings.append(&mut titled.settings);
    }
    Ok(found)
}

/// Weighs the subject against a body that has requests. A command in the subject outranks lists
/// in sentences, unless the body has the same terms and more.
fn weigh_subject(body: &mut Body, mut subject: Body) {
    let spare = |request: Request| {
        let unread = Unread::new(&request.text(), Weight::Meant, 0..0);
        (!unread.text.is_empty() && !request.lacks_terms()).then_some(Spare {
            request,
            standing: Standing::Stray,
            unread,
        })
    };
    let is_repeated =
        |title: &Request| body.requests.iter().any(|whole| unread::is_part(title, whole));
    // One or two numbers after the verb may be a title: "Lookup 2".
    let is_list = |title: &Request| match title {
        Request::Sequence { terms, .. } => terms.len() > 2,
        other => matches!(other, Request::Entry(_)),
    };
    if subject.standing != Some(Standing::Commanded) || body.standing == Some(Standing::Commanded) {
        body.spare.extend(subject.requests.into_iter().filter_map(spare));
    } else if let Some(Request::Sequence { mode, .. }) =
        subject.requests.iter().find(|title| is_repeated(title))
    {
        body.requests = body.requests.drain(..).map(|request| request.or_mode(*mode)).collect();
    } else if subject.requests.iter().any(is_list) {
        let is_talk = body.standing == Some(Standing::InSentence);
        let lists = body.requests.extract_if(.., |list| is_talk || standing::step(list) == Some(1));
        body.spare.extend(lists.filter_map(spare));
        subject.requests.append(&mut body.requests);
        body.requests = subject.requests;
    }
}

/// The A-numbers in sentences, unless a reply only gives thanks for them.
fn mentioned_entries(
    lines: &[&str],
    subject: &str,
    thread: Thread,
    limits: &Limits,
) -> Vec<Request> {
    let lines = [lines, &[subject]].concat();
    if !lines.iter().any(|line| may_name_entry(line)) {
        return Vec::new();
    }
    Passage::with(&lines, |Passage { text, tokens, .. }| {
        let asks = text.contains('?') || has_word(tokens, ASKING);
        if thread == Thread::Reply && has_word(tokens, THANKS) && !asks {
            return Vec::new();
        }
        let mut ids = Vec::new();
        for (at, word) in tokens.iter().enumerate().filter(|(_, token)| token.kind == Kind::Word) {
            // Written short, it could be a size of paper or a motorway.
            let is_announced = at > 0 && tokens[at - 1].is_word("entry sequence oeis me");
            let is_called = tokens
                .get(at + 1)
                .is_some_and(|next| next.kind == Kind::Open && next.is_attached());
            if (is_announced || word.text.len() == "A000000".len())
                && let Ok(id) = word.text.parse()
                && !is_called
                && ids.len() <= limits.requests
                && !ids.contains(&id)
            {
                ids.push(id);
            }
        }
        ids.into_iter().map(Request::Entry).collect()
    })
}

fn may_name_entry(line: &str) -> bool {
    line.contains(['A', 'a', 'L']) && has_digit(line)
}

/// The entries on lines that hold nothing but A-numbers.
fn lone_entries(lines: &[&str], limits: &Limits) -> Vec<Request> {
    let lines = Vec::from_iter(lines.iter().copied().filter(|line| may_name_entry(line)));
    Passage::with(&lines, |passage| {
        let ids =
            passage.lines.iter().flat_map(|line| command::entries(line.tokens, limits.requests));
        let mut ids: Vec<_> = ids.take(limits.requests.saturating_add(2)).collect();
        ids.dedup();
        ids.into_iter().map(Request::Entry).collect()
    })
}

//! What surrounds the answers: the footer, and replies that answer no request.

use seqmail_table::{Table, Upkeep};

use crate::report::document::{Banner, Block, Line, Tone};
use crate::report::plain::{clip, count, sentence, thousands};
use crate::report::{News, Site};
use crate::request::{REPLY_END, Unread, Weight};

/// Enough of an entry's name to recognise it by.
const NAME_CHARS: usize = 200;
/// How many of the things that were not read are quoted, and how much of each.
const UNREAD_NAMED: usize = 4;
const UNREAD_CHARS: usize = 60;
/// Room for a paragraph or two from the operator.
const REASON_CHARS: usize = 2000;

pub fn footer(table: Option<&Table>, contact: Option<&str>) -> Block {
    Block::Footer([credits(table, contact), vec![REPLY_END.into()]].concat())
}

/// Names the table and its date, and credits the OEIS.
pub fn credits(table: Option<&Table>, contact: Option<&str>) -> Vec<Line> {
    let mut lines = Vec::new();
    if let Some(info) = table.map(Table::info) {
        let local = match info.local_entries {
            0 => String::new(),
            local => format!(", with {} of this site's own", count(local, "entry", "entries")),
        };
        let entries = count(info.entries, "entry", "entries");
        let date = if info.date.is_empty() { "" } else { ", dated " }.to_owned() + &info.date;
        lines.push(format!("Table: {}{date} ({entries}{local}).", info.title).into());
    }
    lines.push(
        Line::from("Credit: ")
            .link("The On-Line Encyclopedia of Integer Sequences", "https://oeis.org")
            .plain(" (c) The OEIS Foundation Inc., whose entries are licensed CC BY-SA 4.0."),
    );
    lines.extend(contact.map(|contact| format!("To reach a person, write to {contact}.").into()));
    lines
}

impl Site<'_> {
    pub(in crate::report) fn footer(&self) -> Block {
        footer(Some(self.table), self.settings.contact.as_deref())
    }
}

/// Names what was not read: under the verdict if it was likely meant, and otherwise at the end.
pub fn name_unread(blocks: &mut Vec<Block>, unread: &[Unread]) {
    let named = |lead: &str, weights: &[Weight]| {
        let mut texts = unread.iter().filter(|one| weights.contains(&one.weight));
        let shown = |one: &Unread| clip(&one.text, UNREAD_CHARS);
        let mut line = Line::from(lead).code(shown(texts.next()?));
        for one in texts.by_ref().take(UNREAD_NAMED - 1) {
            line = line.plain("; ").code(shown(one));
        }
        Some(match texts.count() {
            0 => line.plain("."),
            more => line.plain(format!("; and {} more.", thousands(more))),
        })
    };
    let advice = if unread.iter().any(|one| one.weight == Weight::Meant) {
        " If that is a request, send it whole, after \"lookup\" or \"analyse\"."
    } else {
        " Quotes, forwarded messages and signatures are passed over. To ask about a list, copy it \
         into your own text."
    };
    let meant = named("Not read: ", &[Weight::Meant, Weight::Quoted]);
    blocks.splice(1..1, meant.map(|line| Block::Paragraph(line.plain(advice))));
    blocks.extend(named("Not read as terms: ", &[Weight::Passing]).map(Block::Note));
}

pub fn news(news: &News<'_>) -> Vec<Block> {
    let named = |name| format!("Your entry: {}", clip(name, NAME_CHARS));
    let (verdict, paragraphs) = match *news {
        News::OverLimit(limit) => (
            Banner::new(Tone::Bad, "Not answered", sentence(&limit.to_string())),
            vec![
                "None of it was acted on. Please send it again in smaller or plainer parts.".into(),
            ],
        ),
        News::RateLimit { per_hour } => {
            let replies = count(per_hour as usize, "reply", "replies");
            let limit = format!("You have reached the limit of {replies} an hour.");
            let advice = "Until the hour is over, further messages get no reply, not even this \
                          one. Please send them again later; one message can hold many requests.";
            (Banner::new(Tone::Unsure, "Not answered", limit), vec![advice.into()])
        }
        News::Apology => {
            let advice = "It has been set aside for the operator. Sending the same terms as plain \
                          text, a few requests at a time, may work.";
            let apology = "Sorry: answering your message failed several times.";
            (Banner::new(Tone::Bad, "Not answered", apology), vec![advice.into()])
        }
        News::Accepted { number, name, id } => (
            Banner::new(Tone::Good, "Accepted", format!("Submission {number} is now {id}.")),
            vec![
                named(name),
                format!(
                    "Thank you. Anyone who sends its terms here will now find it. {id} is this \
                     site's own number; the OEIS takes contributions separately."
                ),
            ],
        ),
        News::Rejected { number, name, reason } => (
            Banner::new(Tone::Bad, "Rejected", format!("Submission {number} is not in the table.")),
            vec![
                named(name),
                format!("The operator's reason: {}", clip(reason, REASON_CHARS)),
                "You are welcome to send a revised entry.".into(),
            ],
        ),
    };
    let paragraphs = paragraphs.into_iter().map(|text| Block::Paragraph(text.into()));
    std::iter::once(Block::Verdict(verdict)).chain(paragraphs).collect()
}

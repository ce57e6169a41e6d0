//! A reply as MIME: in the sender's thread, and marked as automatic (RFC 3834).
//!
//! Every header value passes through a filter here, so nothing can add a header or a recipient.

use mail_builder::MessageBuilder;
use mail_builder::headers::content_type::ContentType;
use mail_builder::headers::raw::Raw;
use mail_builder::mime::MimePart;

use crate::report::{File, Letter, clip, one_line};

/// A reply echoes little of the request; this is enough for clients that thread by subject.
const SUBJECT_CHARS: usize = 120;
/// The thread's first message and the latest few are all that clients use.
const REFERENCES: usize = 6;

/// Who writes to whom, and in which thread. Message-IDs have no angle brackets.
#[derive(Clone, Debug)]
pub struct Heading<'a> {
    pub from_name: &'a str,
    pub from: &'a str,
    pub to: &'a str,
    /// From [`reply_subject`].
    pub subject: &'a str,
    /// Unix seconds.
    pub date: i64,
    pub message_id: &'a str,
    pub in_reply_to: Option<&'a str>,
    /// The thread before `in_reply_to`, oldest first.
    pub references: &'a [String],
}

/// `Re: ` and the start of `subject`, as one line. The prefix is always there: it is what keeps a
/// subject that holds terms from being read as a request when it comes back.
pub fn reply_subject(subject: &str) -> String {
    // A client would decode an encoded word that the sender had encoded twice.
    let subject = one_line(subject).replace("=?", "= ?");
    let mut topic = subject.trim();
    while topic.get(..3).is_some_and(|prefix| prefix.eq_ignore_ascii_case("re:")) {
        topic = topic[3..].trim_start();
    }
    format!(
        "Re: {}",
        if topic.is_empty() { "your message".into() } else { clip(topic, SUBJECT_CHARS) }
    )
}

/// The whole message, with CR LF line ends.
pub fn compose(heading: &Heading<'_>, letter: &Letter) -> Vec<u8> {
    let mut message = MessageBuilder::new()
        .from((one_line(heading.from_name), bare(heading.from)))
        .to(bare(heading.to))
        .subject(one_line(heading.subject))
        .date(heading.date)
        .message_id(bare(heading.message_id))
        .header("Auto-Submitted", Raw::new("auto-replied"))
        .header("X-Auto-Response-Suppress", Raw::new("All"));
    let mut thread: Vec<_> = heading
        .references
        .iter()
        .map(String::as_str)
        .chain(heading.in_reply_to)
        .map(bare)
        .collect();
    if thread.len() > REFERENCES {
        thread.drain(1..=thread.len() - REFERENCES);
    }
    if let Some(parent) = heading.in_reply_to {
        message = message.in_reply_to(bare(parent));
    }
    if !thread.is_empty() {
        message = message.references(thread);
    }
    let mut raw = Vec::new();
    message.body(body(letter)).serialize(&mut raw);
    raw
}

/// An address or a Message-ID, without whatever could end its angle brackets or its line.
fn bare(text: &str) -> String {
    one_line(text).trim().replace(['<', '>'], "")
}

/// `mixed(alternative(text, related(html, images)), attachments)`, less the layers not needed.
fn body(letter: &Letter) -> MimePart<'_> {
    let html = letter.html.as_deref().map(|html| {
        let images = letter.images.iter().zip(1..).map(|(image, number)| {
            let named =
                ContentType::new(image.media_type).attribute("name", format!("plot{number}.png"));
            MimePart::new(named, image.bytes.as_slice()).inline().cid(bare(&image.name))
        });
        let related = ContentType::new("multipart/related").attribute("type", "text/html");
        multipart(related, MimePart::new("text/html", html), images)
    });
    let text = MimePart::new("text/plain", letter.text.as_str());
    let readable = multipart("multipart/alternative".into(), text, html);
    multipart("multipart/mixed".into(), readable, letter.attachments.iter().map(attachment))
}

fn attachment(file: &File) -> MimePart<'_> {
    let mut kind = ContentType::new(file.media_type);
    if kind.is_text() {
        kind = kind.attribute("charset", "utf-8");
    }
    MimePart::new(kind, file.bytes.as_slice()).attachment(file.name.as_str())
}

fn multipart<'a>(
    kind: ContentType<'a>,
    first: MimePart<'a>,
    rest: impl IntoIterator<Item = MimePart<'a>>,
) -> MimePart<'a> {
    let mut parts: Vec<_> = rest.into_iter().collect();
    if parts.is_empty() {
        return first;
    }
    parts.insert(0, first);
    MimePart::new(kind, parts)
}

#[cfg(test)]
mod tests {
    use mail_parser::MessageParser;

    use super::*;

    fn heading<'a>(subject: &'a str, references: &'a [String]) -> Heading<'a> {
        Heading {
            from_name: "seqmail",
            from: "sequences@example.org",
            to: "reader@example.net",
            subject,
            date: 1_800_000_000,
            message_id: "reply@example.org",
            in_reply_to: Some("request@example.net"),
            references,
        }
    }

    #[test]
    fn a_long_thread_keeps_its_first_and_latest_messages() {
        let references: Vec<_> = (1..=50).map(|n| format!("{n}@x")).collect();
        let raw = compose(&heading("Re: x", &references), &Letter::default());
        let reply = MessageParser::new().parse(&raw).unwrap();
        assert_eq!(reply.in_reply_to().as_text(), Some("request@example.net"));
        assert_eq!(
            reply.references().as_text_list().unwrap(),
            ["1@x", "47@x", "48@x", "49@x", "50@x", "request@example.net"]
        );
        assert_eq!(reply.header_raw("Auto-Submitted").unwrap().trim(), "auto-replied");
    }

    #[test]
    fn no_value_can_add_a_header() {
        let attack = "x>\r\nBcc: <other@example.net";
        let references = [attack.to_owned()];
        let heading = Heading {
            from_name: attack,
            to: attack,
            message_id: attack,
            in_reply_to: Some(attack),
            ..heading(attack, &references)
        };
        let raw = String::from_utf8(compose(&heading, &Letter::default())).unwrap();
        assert!(!raw.lines().any(|line| line.starts_with("Bcc")), "{raw}");
    }

    #[test]
    fn the_subject_has_one_prefix_and_no_encoded_word() {
        assert_eq!(reply_subject("RE: re:  terms"), "Re: terms");
        assert_eq!(reply_subject(" "), "Re: your message");
        assert_eq!(reply_subject("=?utf-8?q?=0D=0A?="), "Re: = ?utf-8?q?=0D=0A?=");
        assert!(reply_subject(&"é".repeat(9000)).chars().count() <= SUBJECT_CHARS + 4);
    }
}

//! Mail as a correspondent writes and reads it.

use mail_builder::MessageBuilder;
use mail_builder::headers::raw::Raw;
use mail_parser::{Message, MessageParser, MimeHeaders};

use super::{READER, SEQUENCES};

#[derive(Clone)]
pub struct Letter {
    pub id: String,
    pub from: String,
    pub to: String,
    /// The envelope's sender, where it is not `from`. A bounce's is empty.
    pub envelope: Option<String>,
    subject: String,
    body: String,
    date: i64,
    headers: Vec<(&'static str, String)>,
}

impl Letter {
    /// A letter from the reader to the lookup address.
    pub fn new(body: &str) -> Self {
        Self {
            id: format!("{:032x}@example.net", fastrand::u128(..)),
            from: READER.to_owned(),
            to: SEQUENCES.to_owned(),
            envelope: None,
            subject: "A question".to_owned(),
            body: body.to_owned(),
            date: jiff::Timestamp::now().as_second(),
            headers: Vec::new(),
        }
    }

    /// A lookup of the Catalan numbers, A000108.
    pub fn catalan() -> Self {
        Self::new("lookup 1 2 5 14 42 132 429")
    }

    pub fn from(mut self, address: &str) -> Self {
        self.from = address.to_owned();
        self
    }

    pub fn to(mut self, address: &str) -> Self {
        self.to = address.to_owned();
        self
    }

    pub fn subject(mut self, subject: &str) -> Self {
        self.subject = subject.to_owned();
        self
    }

    pub fn dated(mut self, unix_seconds: i64) -> Self {
        self.date = unix_seconds;
        self
    }

    pub fn header(mut self, name: &'static str, value: &str) -> Self {
        self.headers.push((name, value.to_owned()));
        self
    }

    /// As a reply that quotes nothing.
    pub fn answering(self, answer: &Received) -> Self {
        self.subject(answer.subject()).header("In-Reply-To", &format!("<{}>", answer.id()))
    }

    pub fn envelope_from(mut self, address: &str) -> Self {
        self.envelope = Some(address.to_owned());
        self
    }

    pub fn bounce(self) -> Self {
        self.envelope_from("")
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut message = MessageBuilder::new()
            .message_id(self.id.as_str())
            .from(self.from.as_str())
            .subject(self.subject.as_str())
            .date(self.date)
            .text_body(self.body.as_str());
        if self.headers.iter().all(|(name, _)| *name != "To") {
            message = message.to(self.to.as_str());
        }
        for (name, value) in &self.headers {
            message = message.header(*name, Raw::new(value.as_str()));
        }
        message.write_to_vec().unwrap()
    }
}

/// A line that asks for an analysis of random numbers.
pub fn noise_request(random: &mut fastrand::Rng) -> String {
    let terms: String = (0..20).map(|_| format!(" {}", random.u32(1..1000))).collect();
    format!("analyse{terms}\n")
}

/// A message as it lies in a mailbox.
pub struct Received(Message<'static>);

impl Received {
    pub fn parse(raw: &[u8]) -> Self {
        Self(MessageParser::new().parse(raw).unwrap().into_owned())
    }

    pub fn raw(&self) -> &[u8] {
        self.0.raw_message()
    }

    pub fn id(&self) -> &str {
        self.0.message_id().expect("a Message-ID")
    }

    pub fn in_reply_to(&self) -> Option<&str> {
        self.0.in_reply_to().as_text()
    }

    pub fn subject(&self) -> &str {
        self.0.subject().unwrap_or_default()
    }

    /// Every header of this name, as written.
    pub fn header(&self, name: &str) -> String {
        let named = self.0.headers_raw();
        let named = named.filter(|(found, _)| found.eq_ignore_ascii_case(name));
        named.map(|(_, value)| value.trim()).collect()
    }

    /// Postfix's name for the transaction in which it accepted this message.
    pub fn queue_id(&self) -> String {
        let trace = self.header("Received");
        let (_, rest) = trace.split_once("(Postfix) with ").expect("a trace");
        rest.split_whitespace().nth(2).unwrap().to_owned()
    }

    pub fn text(&self) -> String {
        self.0.body_text(0).expect("a text part").into_owned()
    }

    /// The results attached to the reply to a batch.
    pub fn attachment(&self, extension: &str) -> &[u8] {
        let mut parts = self.0.attachments();
        parts
            .find(|part| part.attachment_name().is_some_and(|name| name.ends_with(extension)))
            .unwrap_or_else(|| panic!("no {extension} attachment"))
            .contents()
    }
}

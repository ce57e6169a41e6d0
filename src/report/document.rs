//! The document model: what a reply says, apart from how text or HTML shows it.
//!
//! Strings here are plain text that may come from anyone. The renderers escape them and drop
//! control characters; nothing in this model is markup.

use seqmail_table::Id;

use super::File;
use super::plot::Plot;

/// One piece of a reply.
#[derive(Clone, Debug)]
pub enum Block {
    Verdict(Banner),
    /// One line for each request of a batch.
    Summary(Vec<SummaryRow>),
    /// Opens the answer to a batch's request, counted from 1.
    Section {
        number: usize,
        title: String,
    },
    Heading(String),
    Paragraph(Line),
    /// A paragraph of lesser weight.
    Note(Line),
    List(Vec<Line>),
    Formula(Formula),
    Terms {
        label: Option<&'static str>,
        terms: Vec<ShownTerm>,
    },
    /// A program.
    Code(Vec<String>),
    /// Other lines whose spacing matters.
    Verbatim(Vec<String>),
    /// Right-aligned columns; with `headed`, each row opens with its label.
    Grid {
        rows: Vec<Vec<String>>,
        headed: bool,
    },
    /// What one wants, beside what to type for it.
    Examples(&'static [(&'static str, &'static str)]),
    Card(Card),
    Plot(Plot),
    /// A file to save, on a page; a reply has attachments instead.
    Download {
        label: String,
        file: File,
    },
    Footer(Vec<Line>),
}

#[derive(Clone, Debug)]
pub struct Formula {
    /// In the OEIS's notation.
    pub text: String,
    /// For a page to typeset.
    pub latex: Option<String>,
}

/// The outcome of a request at a glance.
#[derive(Clone, Debug)]
pub struct Banner {
    pub tone: Tone,
    /// A word or two, such as `Found`.
    pub label: String,
    pub headline: Line,
    /// Further sentences, which a summary leaves out.
    pub remarks: Vec<String>,
}

impl Banner {
    pub fn new(tone: Tone, label: impl Into<String>, headline: impl Into<Line>) -> Self {
        Self { tone, label: label.into(), headline: headline.into(), remarks: Vec::new() }
    }
}

/// How good the news is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Good,
    Unsure,
    Neutral,
    Bad,
}

#[derive(Clone, Debug)]
pub struct SummaryRow {
    pub request: String,
    pub verdict: Banner,
    /// Whether a section with this row's number follows.
    pub has_section: bool,
}

/// An entry or an explanation.
#[derive(Clone, Debug)]
pub struct Card {
    pub title: Line,
    pub badge: Option<(Tone, &'static str)>,
    /// Where the title leads, for a form that cannot link the title itself.
    pub url: Option<String>,
    pub body: Vec<Block>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ShownTerm {
    pub text: String,
    pub mark: Mark,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    None,
    /// One of the terms that were asked about.
    Run,
    /// In the run, but not as it was sent.
    Differs,
}

/// Running text.
#[derive(Clone, Debug, Default)]
pub struct Line(pub Vec<Span>);

#[derive(Clone, Debug)]
pub enum Span {
    Plain(String),
    Code(String),
    /// Linked in HTML; in text the number is enough.
    Entry(Id),
    /// `url` is always http or https.
    Link {
        text: String,
        url: String,
    },
    /// A line of formulas, which only a page shows, typeset.
    Typeset(String),
    /// A further request: a link on a page, and elsewhere the line to send.
    Request {
        purpose: &'static str,
        request: String,
    },
}

impl Line {
    pub fn with(mut self, span: Span) -> Self {
        self.0.push(span);
        self
    }

    pub fn plain(self, text: impl Into<String>) -> Self {
        self.with(Span::Plain(text.into()))
    }

    pub fn code(self, text: impl Into<String>) -> Self {
        self.with(Span::Code(text.into()))
    }

    pub fn link(self, text: impl Into<String>, url: impl Into<String>) -> Self {
        self.with(Span::Link { text: text.into(), url: url.into() })
    }

    pub fn then(mut self, rest: Line) -> Self {
        self.0.extend(rest.0);
        self
    }
}

impl From<Span> for Line {
    fn from(span: Span) -> Self {
        Self(vec![span])
    }
}

impl From<String> for Line {
    fn from(text: String) -> Self {
        Span::Plain(text).into()
    }
}

impl From<&str> for Line {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

/// An entry's page; the site's own entries have none.
pub fn entry_url(id: Id) -> Option<String> {
    (!id.is_local()).then(|| format!("https://oeis.org/{id}"))
}

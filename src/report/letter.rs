//! The body of a reply, fitted to its size: text, HTML, plots and attachments.

use seqmail_table::Table;

use super::document::Block;
use super::plain::count;
use super::render::{mail, text};
use super::wording::{Writer, frame};
use super::{Answer, Detail, News, Settings, Site, b_file, csv};
use crate::request::{REPLY_MARK, Unread};

/// Gmail clips HTML near 102 kB; this leaves room for the transfer encoding.
const HTML_BYTES: usize = 85_000;
/// A reply to an address that may be forged must be of no use for flooding it.
const UNVERIFIED_BYTES: usize = 3_000;
/// Larger results would make a reply that some servers refuse.
const ATTACHMENT_BYTES: usize = 2_000_000;

/// What goes under the headers.
#[derive(Clone, Debug, Default)]
pub struct Letter {
    pub text: String,
    pub html: Option<String>,
    /// Shown within the HTML, which refers to each by its name as a Content-ID.
    pub images: Vec<File>,
    pub attachments: Vec<File>,
}

#[derive(Clone, Debug)]
pub struct File {
    pub name: String,
    pub media_type: &'static str,
    pub bytes: Vec<u8>,
}

/// One way of showing a message's answers.
#[derive(Clone, Copy)]
struct Plan {
    detail: Detail,
    /// How many answers of a batch get a line of the summary, and how many a section.
    listed: usize,
    detailed: usize,
}

impl Plan {
    /// From the fullest plan to one that fits any size.
    fn all(answers: usize) -> impl Iterator<Item = Self> {
        let levels = [Detail::FULL, Detail::COMPACT, Detail::BRIEF].into_iter();
        let levels = levels.skip(usize::from(answers > 1));
        let fewer = move || {
            std::iter::successors(Some(answers), |count| (*count > 0).then(|| count * 3 / 4))
                .skip(1)
        };
        let brief = Self { detail: Detail::BRIEF, listed: answers, detailed: 0 };
        (levels.map(move |detail| Self { detail, listed: answers, detailed: answers }))
            .chain(fewer().map(move |detailed| Self { detailed, ..brief }))
            .chain(fewer().map(move |listed| Self { listed, ..brief }))
    }

    /// The blocks, and whether they leave out something that the attachments have.
    fn write(self, answers: &[Answer], unread: &[Unread], site: &Site<'_>) -> (Vec<Block>, bool) {
        let writer = Writer::new(site, self.detail);
        let (mut blocks, is_partial) = match answers {
            [only] if self.detailed > 0 => (writer.single(only), writer.left_something_out()),
            _ => (writer.batch(answers, self.listed, self.detailed), true),
        };
        frame::name_unread(&mut blocks, unread);
        (blocks, is_partial)
    }
}

impl Letter {
    /// The full reply. `unique` is the reply's Message-ID.
    pub fn answering(answers: &[Answer], unread: &[Unread], site: &Site<'_>, unique: &str) -> Self {
        let (mut attachments, (b_files, b_file_note)) = (None, b_files(answers));
        let scripts = scripts(answers);
        let mut blocks = Vec::new();
        for plan in Plan::all(answers.len()) {
            let partial;
            (blocks, partial) = plan.write(answers, unread, site);
            blocks.splice(1..1, b_file_note.iter().map(|note| Block::Note(note.as_str().into())));
            blocks.extend(scripts_note(&scripts));
            if partial {
                let files = attachments.get_or_insert_with(|| results(answers));
                let summary = blocks.iter().position(|block| matches!(block, Block::Summary(_)));
                let after_summary = summary.map_or(blocks.len(), |at| at + 1);
                blocks.insert(after_summary, attachment_note(files, plan, answers.len()));
            }
            blocks.push(site.footer());
            if mail::render(&blocks, unique).html.len() <= HTML_BYTES {
                break;
            }
        }
        let page = mail::render(&blocks, unique);
        let images = page.plots.into_iter().filter_map(|(name, plot)| {
            let png = plot.png().inspect_err(|error| tracing::warn!(%error, "a plot failed"));
            Some(File { name, media_type: "image/png", bytes: png.ok()? })
        });
        Self {
            text: marked_text(&blocks),
            html: Some(page.html),
            images: images.collect(),
            attachments: attachments.into_iter().flatten().chain(b_files).chain(scripts).collect(),
        }
    }

    /// A few kilobytes of plain text, for a sender whose address may be forged.
    pub fn answering_briefly(answers: &[Answer], unread: &[Unread], site: &Site<'_>) -> Self {
        let why = "This reply is kept short because your mail could not be verified as coming \
                   from your address (by SPF, DKIM or DMARC).";
        let mut text = String::new();
        for plan in Plan::all(answers.len()) {
            let (mut blocks, _) = plan.write(answers, unread, site);
            blocks.extend([Block::Note(why.into()), site.footer()]);
            text = marked_text(&blocks);
            if text.len() <= UNVERIFIED_BYTES {
                break;
            }
        }
        Self { text, ..Self::default() }
    }

    /// A short plain message that answers no request.
    pub fn bearing(news: &News<'_>, table: Option<&Table>, settings: &Settings) -> Self {
        let mut blocks = frame::news(news);
        blocks.push(frame::footer(table, settings.contact.as_deref()));
        Self { text: marked_text(&blocks), ..Self::default() }
    }
}

/// The mark lets the reader of requests pass over this reply when it comes back quoted.
fn marked_text(blocks: &[Block]) -> String {
    format!("{REPLY_MARK}\n{}", text::render(blocks))
}

pub(super) fn results(answers: &[Answer]) -> Vec<File> {
    // Writing into a slice fails at its end, so oversized results are never built whole.
    let mut buffer = vec![0; ATTACHMENT_BYTES];
    let mut cursor = std::io::Cursor::new(buffer.as_mut_slice());
    let written = serde_json::to_writer(&mut cursor, answers).map(|()| cursor.position());
    let json = written.ok().map(|length| buffer[..length as usize].to_vec());
    let csv = csv::render(answers).ok().filter(|bytes| bytes.len() <= ATTACHMENT_BYTES);
    let files = [("results.json", "application/json", json), ("results.csv", "text/csv", csv)];
    let files = files.into_iter().filter_map(|(name, media_type, bytes)| {
        Some(File { name: name.into(), media_type, bytes: bytes? })
    });
    files.collect()
}

/// Those that were asked for, while they fit the size of one attachment, and a sentence about them.
fn b_files(answers: &[Answer]) -> (Vec<File>, Option<String>) {
    let (mut files, mut room, mut left_out) = (Vec::new(), ATTACHMENT_BYTES, 0);
    for (answer, number) in answers.iter().zip(1..) {
        let Some(mut file) = answer.findings().and_then(b_file::asked_for) else { continue };
        if answers.len() > 1 {
            file.name = format!("b-file-{number}.txt");
        }
        match room.checked_sub(file.bytes.len()) {
            Some(left) => {
                room = left;
                files.push(file);
            }
            None => left_out += 1,
        }
    }
    let names: Vec<_> = files.iter().map(|file| file.name.as_str()).collect();
    let attached = (!names.is_empty())
        .then(|| format!("The terms that you asked for are attached as {}.", names.join(", ")));
    let missing = (left_out > 0).then(|| {
        format!(
            "There was no room for {}; ask for each in a message of its own.",
            count(left_out, "b-file", "b-files")
        )
    });
    (files, attached.into_iter().chain(missing).reduce(|one, other| format!("{one} {other}")))
}

/// The script that checks each proof, while they fit the size of one attachment.
fn scripts(answers: &[Answer]) -> Vec<File> {
    let numbered = answers.iter().zip(1..).flat_map(|(answer, request)| {
        let proofs = answer.proofs();
        let is_only = proofs.len() == 1;
        proofs.into_iter().zip(1..).filter_map(move |(proof, claim)| {
            let request = if answers.len() > 1 { format!("-{request}") } else { String::new() };
            let claim = if is_only { String::new() } else { format!("-{claim}") };
            let bytes = proof.gp.clone()?.into_bytes();
            Some(File {
                name: format!("proof{request}{claim}.gp"),
                media_type: "text/plain",
                bytes,
            })
        })
    });
    let mut room = ATTACHMENT_BYTES;
    numbered
        .filter(|file| room.checked_sub(file.bytes.len()).map(|left| room = left).is_some())
        .collect()
}

fn scripts_note(scripts: &[File]) -> Option<Block> {
    let names = Vec::from_iter(scripts.iter().map(|file| file.name.as_str())).join(", ");
    let note =
        format!("Attached for PARI/GP, which prints 1 if a proof passes its checks: {names}.");
    (!scripts.is_empty()).then(|| Block::Note(note.into()))
}

fn attachment_note(files: &[File], plan: Plan, answers: usize) -> Block {
    let names: Vec<_> = files.iter().map(|file| file.name.as_str()).collect();
    let attached = match names.len() {
        0 => "The results are too large to attach.".into(),
        1 => format!("The results are attached as {}; more would be too large.", names[0]),
        _ => format!("The full results are attached as {}.", names.join(" and ")),
    };
    let detail = match plan.detailed {
        _ if answers == 1 => String::new(),
        all if all == answers => " A request sent alone gets more detail.".into(),
        some => format!(" There is room below for the first {some} only."),
    };
    Block::Note((attached + &detail).into())
}

//! Reads an attached file: a b-file, a CSV file, a workbook, or requests typed as text.

use encoding_rs::Encoding;

use super::characters::{is_one_of, lines, shorten};
use super::command::Command;
use super::encoding::decode_text;
use super::line::{Line, Passage};
use super::message::apply_everywhere;
use super::sheet::{self, Layout, Source};
use super::tokens::Verb;
use super::unread::{self, Unread, Weight};
use super::workbook::{self, Room, Sheet};
use super::{Attachment, Limits, OverLimit, ReadError, Request, body, quotes};

/// Enough of a file's name to tell which it is.
const NAME_CHARS: usize = 60;
/// Enough of a file to tell text from other data.
const SAMPLE_BYTES: usize = 1024;
/// Enough lines to tell a table from running text.
const SAMPLE_LINES: usize = 200;

/// What came of one file.
pub enum Outcome {
    /// Its requests, or the reason why a file that was plainly meant to be read was not.
    Read(Vec<Request>),
    /// Why nothing came of a file that may only have come along, like a paper. It is worth saying
    /// only where the message holds nothing else.
    Passed(Request),
    /// A logo, a signature or a calendar item.
    Incidental,
}

/// Adds to `unread` any list in the file that is passed over.
pub fn read(
    file: &Attachment,
    limits: &Limits,
    room: &mut Room,
    unread: &mut Vec<Unread>,
) -> Result<Outcome, OverLimit> {
    let extension = file.name.rsplit_once('.').map_or("", |split| split.1).trim();
    let has_type = |parts: &str| parts.split(' ').any(|part| file.media_type.contains(part));
    let complaint = |error| in_file(file, Request::invalid(None, &file.name, error));
    if is_one_of(extension, "vcf ics asc sig p7s pgp gpg eml")
        || has_type("image/ audio/ video/ vcard calendar signature pgp pkcs7 message/")
    {
        return Ok(Outcome::Incidental);
    }
    if let Some(sheets) = workbook::sheets(&file.bytes, room) {
        let requests = match sheets {
            Ok(sheets) => read_sheets(sheets, limits, unread)?,
            Err(error) => return Ok(Outcome::Read(vec![complaint(error)])),
        };
        return Ok(Outcome::Read(match requests.is_empty() {
            true => vec![complaint(ReadError::NoSequence)],
            false => requests.into_iter().map(|request| in_file(file, request)).collect(),
        }));
    }
    if let Some(kind) = binary_kind(&file.bytes, extension) {
        // Windows labels CSV files as Excel's too, so the label counts only for binary data.
        let is_sheet = is_one_of(extension, "xlsx xls xlsm xlsb ods numbers csv tsv txt")
            || has_type("spreadsheet excel");
        let complaint =
            complaint(ReadError::Unreadable(if is_sheet && !is_one_of(extension, "txt") {
                "a spreadsheet workbook that is damaged, protected, or neither .xlsx nor .ods"
            } else {
                kind
            }));
        return Ok(if is_sheet {
            Outcome::Read(vec![complaint])
        } else {
            Outcome::Passed(complaint)
        });
    }
    let is_csv =
        is_one_of(extension, "csv tsv tab") || has_type("csv comma-separated tab-separated excel");
    let text = decode_text(&file.bytes, file.charset.as_deref());
    let requests = read_text(&text, is_csv, limits, unread)?;
    if requests.is_empty() {
        let complaint = complaint(ReadError::NoSequence);
        return Ok(if is_csv {
            Outcome::Read(vec![complaint])
        } else {
            Outcome::Passed(complaint)
        });
    }
    Ok(Outcome::Read(requests.into_iter().map(|request| in_file(file, request)).collect()))
}

/// Where there are several sheets, errors name the sheet.
fn read_sheets(
    mut sheets: Vec<Sheet>,
    limits: &Limits,
    unread: &mut Vec<Unread>,
) -> Result<Vec<Request>, OverLimit> {
    sheets.retain(|sheet| !sheet.rows.is_empty());
    let (mut requests, is_one) = (Vec::new(), sheets.len() == 1);
    for Sheet { name, rows } in sheets {
        let found = taken(sheet::read_cells(rows, limits), unread).into_iter();
        let place = format!("sheet \"{}\"", shorten(&name, NAME_CHARS));
        requests.extend(
            found.map(|request| if is_one { request } else { within(place.clone(), request) }),
        );
        limits.check_requests(requests.len())?;
    }
    Ok(requests)
}

/// The requests of a table, with its strays named.
fn taken(reading: sheet::Reading, unread: &mut Vec<Unread>) -> Vec<Request> {
    unread.extend(reading.strays.iter().take(unread::MOST_NAMED).map(|stray| {
        let text = format!("{} (line {} of a table)", stray.text, stray.line);
        Unread::new(&text, Weight::Meant, 0..0)
    }));
    reading.requests
}

fn read_text(
    text: &str,
    is_csv: bool,
    limits: &Limits,
    unread: &mut Vec<Unread>,
) -> Result<Vec<Request>, OverLimit> {
    // In "analyse,1,2,5" the verb is a cell.
    let is_command = |line: &&Line| {
        Command::of(line).is_some_and(|command| {
            let is_cell = command.verb == Verb::Search
                || command.text.starts_with([',', ';', '"'])
                || line.raw.trim().contains('\t');
            command.verb != Verb::Help && !command.is_remark() && !(is_csv && is_cell)
        })
    };
    let mut sample: Vec<&str> = lines(text).take(SAMPLE_LINES).collect();
    quotes::drop_program_marks(&mut sample);
    let is_signed = !sample.iter().copied().eq(lines(text).take(SAMPLE_LINES));
    let (is_table, only_list) = Passage::with(&sample, |passage| {
        let is_content =
            |line: &&Line| !line.is_blank() && !line.is_markup() && !line.text.starts_with('#');
        let sample: Vec<&Line> = passage.lines.iter().filter(is_content).collect();
        let is_laid_out =
            is_signed || sample.iter().any(|line| line.is_notation() || line.text.ends_with('\\'));
        let is_table =
            !sample.iter().any(is_command) && (is_csv || !is_laid_out && is_table(&sample));
        let is_one_list = sample.len() == 1 && sample[0].is_all_values();
        (is_table, is_one_list.then(|| super::parse_query(sample[0].raw, limits)))
    });
    if is_table {
        let source = if is_csv { Source::Spreadsheet } else { Source::Text };
        let reading = sheet::read(lines(text), source, limits);
        if is_csv || reading.layout != Layout::PlainRows {
            return Ok(taken(reading, unread));
        }
    }
    let mut all_lines = body::bounded_lines(text, limits)?;
    quotes::drop_program_marks(&mut all_lines);
    let body::Body { mut requests, spare, settings, .. } = body::read(&all_lines, limits)?;
    requests.retain(|request| *request != Request::Help);
    if requests.is_empty() {
        // A file that holds one short list and nothing else can only mean that list.
        return Ok(only_list.into_iter().collect());
    }
    let left = apply_everywhere(settings, &mut requests).into_iter();
    let left = left.chain(spare.into_iter().map(|list| list.unread));
    unread.extend(left.map(|list| Unread { span: 0..0, ..list }));
    Ok(requests)
}

/// Whether most lines are rows of bare numbers, not sentences or a program's wrapped output.
fn is_table(sample: &[&Line]) -> bool {
    let is_row = |line: &&&Line| {
        let text = line.text;
        let is_wrapped = text.ends_with(',') && text.contains(", ");
        let has_cells = text.contains('\t') || (text.contains([',', ';']) && !text.contains(' '));
        let is_numbers = line.survey.leading > 0 && !text.starts_with(['[', '{', '(']);
        !is_wrapped
            && (is_numbers
                || (has_cells && line.survey.values() > 0)
                || sheet::equation(text).is_some())
    };
    let rows = sample.iter().filter(is_row).count();
    rows > 1 && rows * 2 >= sample.len()
}

/// What a file is, where it is not plain text.
fn binary_kind(bytes: &[u8], extension: &str) -> Option<&'static str> {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let controls = sample.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25)).count();
    Some(match bytes {
        [b'%', b'P', b'D', b'F', ..] => "a PDF document",
        [b'{', b'\\', b'r', b't', b'f', ..] => "an RTF document",
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..]
            if is_one_of(extension, "doc docx odt pages") =>
        {
            "a word processor's document"
        }
        [b'P', b'K', 3, 4, ..] | [0x1F, 0x8B, ..] => "a compressed archive",
        [0x78, 0x9F, 0x3E, 0x22, ..] => "Outlook's own format (winmail.dat)",
        _ if is_one_of(extension, "xlsx xlsm xlsb ods numbers nb ipynb mw") => {
            "a program's own format"
        }
        // Text has a stray control character at most.
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "binary data",
        _ if controls * 20 > sample.len().max(40) && Encoding::for_bom(bytes).is_none() => {
            "binary data"
        }
        _ => return None,
    })
}

/// Names the file in an error.
fn in_file(file: &Attachment, request: Request) -> Request {
    match shorten(&file.name, NAME_CHARS) {
        name if name.is_empty() => within("the attachment".into(), request),
        name => within(format!("\"{name}\""), request),
    }
}

fn within(name: String, request: Request) -> Request {
    let Request::Invalid { mode, excerpt, error } = request else {
        return request;
    };
    Request::Invalid { mode, excerpt, error: ReadError::InFile { name, error: Box::new(error) } }
}

//! Finds tables in running text: a pasted column or b-file, spreadsheet cells, a triangle or a matrix.

use super::command::Command;
use super::line::Line;
use super::prose::{MIN_TERMS, TELEPHONE_WORDS};
use super::sheet::{self, Layout, Source};
use super::standing::Standing;
use super::tokens::{Prefix, Span, Token, has_word};
use super::{Item, Limits, Mode, terms};

/// The fewest rows that show a triangle.
const MIN_ROWS: usize = 3;

/// What became of the lines at the start of a slice.
pub struct Block {
    /// How many lines it takes. With no items, no table starts within so many.
    pub lines: usize,
    pub items: Vec<Item>,
    pub standing: Standing,
}

/// Looks for a table at the start of `lines`. Straight under a command, a plain column or
/// triangle is left to be read as the command's terms.
pub fn find(lines: &[Line], is_under_command: bool, limits: &Limits) -> Block {
    let table = |lines, items| Block { lines, items, standing: Standing::Alone };
    let has_cells = |line: &&Line| {
        line.text.trim().contains(['\t', '|']) && Command::of(line).is_none() && !line.is_notation()
    };
    let cell_rows = lines.iter().take_while(has_cells).count();
    if cell_rows > 1 {
        let rows = &lines[..cell_rows];
        let is_table = |layout| match layout {
            Layout::PlainRows => false,
            Layout::Ambiguous => !is_under_command && cell_rows >= MIN_TERMS,
            _ => is_under_command || is_about_numbers(rows),
        };
        return table(cell_rows, read_sheet(rows, limits, is_table));
    }
    // Outlook leaves a blank line after every paragraph.
    let stride = if lines.get(1).is_some_and(Line::is_blank) { 2 } else { 1 };
    let is_left_to_command =
        is_under_command && stride == 1 && lines[0].opening.prefix == Prefix::None;

    let rows = triangle_rows(lines, stride);
    if rows >= MIN_ROWS && !is_left_to_command {
        let lines = &lines[..(rows - 1) * stride + 1];
        return table(lines.len(), vec![read_rows(lines, None, limits, |_| {})]);
    }

    let narrow = narrow_lines(lines, stride);
    let rows = lines[..narrow].iter().filter(|line| line.survey.values() > 0).count();
    let is_table = |layout| match layout {
        Layout::Indexed => rows >= MIN_TERMS,
        Layout::Column => !is_left_to_command && (is_under_command || rows + 1 >= MIN_TERMS),
        _ => false,
    };
    let items = if rows > 1 { read_sheet(&lines[..narrow], limits, is_table) } else { Vec::new() };
    let is_short = !is_under_command && rows < MIN_TERMS;
    let standing = if is_short { Standing::Weak } else { Standing::Alone };
    Block { lines: narrow.max(1), items, standing }
}

/// The equal rows under `command`, as one request. They must be called a matrix, or make a square.
pub fn matrix(lines: &[Line], command: &Command, limits: &Limits) -> Option<Item> {
    let width = lines[0].survey.values();
    let is_row = |line: &&Line| {
        line.is_all_values() && line.survey.values() == width && line.opening.prefix == Prefix::None
    };
    let height = lines.iter().take_while(is_row).count();
    let is_square = height == width && !command.is_plural(false) && !lines[0].text.ends_with(',');
    let is_whole = lines.get(height).is_none_or(|next| !next.is_all_values());
    let is_matrix = width.min(height) >= MIN_ROWS && (command.names_matrix() || is_square);
    (is_matrix && is_whole).then(|| {
        let as_rows = |list: &mut terms::List| {
            if list.terms.len() == width * height {
                list.details.rows = vec![width; height];
            }
        };
        read_rows(&lines[..height], command.verb.mode(), limits, as_rows)
    })
}

fn read_rows(
    lines: &[Line],
    mode: Option<Mode>,
    limits: &Limits,
    lay_out: impl FnOnce(&mut terms::List),
) -> Item {
    let tokens: Vec<Token> = lines.iter().flat_map(|line| line.tokens).cloned().collect();
    let filled = lines.iter().filter(|line| !line.is_blank()).take(MIN_ROWS);
    let source = filled.map(|line| line.text).collect::<Vec<_>>().join("; ");
    let mut list = terms::read(&tokens, limits);
    if let Ok(list) = &mut list {
        lay_out(list);
    }
    terms::item(list, mode, &source, span(lines))
}

fn span(lines: &[Line]) -> Span {
    lines[0].span.start..lines[lines.len() - 1].span.end
}

/// Whether a table is data, unlike one that lays out a signature.
fn is_about_numbers(rows: &[Line]) -> bool {
    let names_telephone = |line: &Line| has_word(line.tokens, TELEPHONE_WORDS);
    rows.iter().map(|line| line.survey.values()).sum::<usize>() >= MIN_TERMS
        && !rows.iter().any(names_telephone)
}

fn read_sheet(lines: &[Line], limits: &Limits, is_table: impl Fn(Layout) -> bool) -> Vec<Item> {
    let reading = sheet::read(lines.iter().map(|line| line.text), Source::Text, limits);
    let requests = reading.requests.into_iter().filter(|_| is_table(reading.layout));
    // What the table leaves out below its last row is not its own.
    let end = reading.strays.first().map_or(lines.len(), |stray| stray.line - 1);
    requests.map(|request| Item::new(request, span(&lines[..end]))).collect()
}

/// How many rows hold one term, then two, then three.
fn triangle_rows(lines: &[Line], stride: usize) -> usize {
    let is_row = |(index, group): &(usize, &[Line])| {
        group[0].is_all_values() && group[0].survey.values() == index + 1
    };
    let mut rows = 0;
    for row in lines.chunks(stride).enumerate().take_while(is_row) {
        rows += 1;
        if !row.1[1..].iter().all(Line::is_blank) {
            break;
        }
    }
    rows
}

/// How many lines hold one value each, or an index and a value.
fn narrow_lines(lines: &[Line], stride: usize) -> usize {
    let mut end = 0;
    for (at, line) in lines.iter().enumerate() {
        if is_narrow(line) {
            let is_past_gap = at > end && lines[end..at].iter().any(Line::is_blank);
            let is_double_spaced = stride == 2 && at == end + 1;
            if is_past_gap
                && !is_double_spaced
                && index(&lines[end - 1]).is_none_or(|last| index(line) != last.checked_add(1))
            {
                break;
            }
            end = at + 1;
        } else if end == 0 || !(line.is_blank() || line.text.starts_with('#')) {
            break;
        }
    }
    end
}

fn is_narrow(line: &Line) -> bool {
    let text = line.text;
    if line.survey.values() == 0
        || line.is_notation()
        || text.ends_with(',')
        || text.starts_with(['[', '{', '(', '+'])
    {
        return false;
    }
    let is_grouped = || {
        text.split_whitespace().count() <= 2 && text.split_whitespace().all(sheet::is_number_cell)
    };
    match line.survey.words {
        0 => line.survey.values() <= 2 || is_grouped(),
        1 => sheet::equation(text).is_some(),
        _ => false,
    }
}

/// The first of two numbers on a line.
fn index(line: &Line) -> Option<i64> {
    line.text.split_once([' ', '\t', ','])?.0.parse().ok()
}

//! Rows that MATLAB, Octave and Scilab print in pieces, under captions like "Columns 7 through 10".
//!
//! A caption is known in any language by its numbers: they count the terms in the rows below it,
//! and go on from the caption before.

use std::ops::Range;

use super::{Notation, bracketed};
use crate::request::tokens::{Token, within};

/// "Columns 10001 through 10010" in a wordier language.
const LONGEST_CAPTION: usize = 50;

/// A caption and the rows under it.
struct Block {
    columns: Range<usize>,
    rows: Vec<usize>,
    /// The line after its last row.
    end: usize,
}

pub fn find(text: &str, tokens: &[Token]) -> Vec<Notation> {
    let mut found = Vec::new();
    if text.split('\n').filter_map(caption).nth(1).is_none() {
        return found;
    }
    let (spans, lines): (Vec<_>, Vec<_>) = super::lines(text).unzip();
    let mut at = 0;
    while at < lines.len() {
        let following = |last: &Block| {
            let start = (last.end..lines.len()).find(|&at| !lines[at].trim().is_empty())?;
            block(&lines, start).filter(|next| {
                next.columns.start == last.columns.end && next.rows.len() == last.rows.len()
            })
        };
        let blocks: Vec<Block> = std::iter::successors(block(&lines, at), following).collect();
        let [first, .., last] = &blocks[..] else {
            at += 1;
            continue;
        };
        let whole_row = |row: usize| {
            let parts = blocks.iter().map(move |block| block.rows[row]);
            let cells = parts.flat_map(|line| within(tokens, &spans[line]));
            let values = cells.filter(|token| token.kind.is_value());
            bracketed(values.map(|token| (token.kind, token.text.to_string())))
        };
        let list = (0..first.rows.len()).flat_map(whole_row).collect();
        found.push(Notation { span: spans[at].start..spans[last.end - 1].end, list });
        at = last.end;
    }
    found
}

fn block(lines: &[&str], at: usize) -> Option<Block> {
    let columns = caption(lines[at])?;
    let is_row = |&row: &usize| {
        lines[row].split_whitespace().count() == columns.len()
            && !lines[row].contains(char::is_alphabetic)
    };
    let filled = (at + 1..lines.len()).filter(|&row| !lines[row].trim().is_empty());
    let rows: Vec<usize> = filled.take_while(is_row).collect();
    Some(Block { columns, end: rows.last()? + 1, rows })
}

/// The columns that a line names.
fn caption(line: &str) -> Option<Range<usize>> {
    if line.trim().len() > LONGEST_CAPTION || !line.contains(char::is_alphabetic) {
        return None;
    }
    let mut numbers = line.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty());
    let first = numbers.next()?;
    let last = numbers.next().unwrap_or(first).parse::<u32>().ok()? as usize;
    numbers.next().is_none().then_some(first.parse().ok()?..last + 1)
}

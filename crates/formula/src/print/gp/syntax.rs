//! The statements of PARI/GP, each on one line if it fits.

use crate::print::program::layout::{WIDTH, broken, indented};
use crate::print::program::{Branch, Writer};

const INDENT: usize = 2;
/// What may stand before and after a nested statement on its line.
const MARGIN: usize = 8;

fn fits(text: &str, room: usize) -> bool {
    text.len() <= room && !text.contains('\n')
}

pub fn fits_nested(statement: &str) -> bool {
    fits(statement, WIDTH - MARGIN)
}

/// `head = statements;`, whose value is that of the last statement.
pub fn function(head: &str, statements: &[String]) -> String {
    let line = format!("{head} = {};", statements.join("; "));
    if fits(&line, WIDTH) {
        return line;
    }
    format!("{head} = {{\n{}\n}}", wrapped(&indented(&(statements.join(";\n") + ";"), INDENT)))
}

/// `name = value;` outside any function.
pub fn global(name: &str, value: &str) -> String {
    let line = format!("{name} = {value};");
    if fits(&line, WIDTH) { line } else { wrapped(&format!("{{{line}}}")) }
}

fn wrapped(text: &str) -> String {
    text.lines().flat_map(|line| broken(line, INDENT).0).collect::<Vec<_>>().join("\n")
}

/// A loop, given its head up to the last comma.
pub fn repeat(head: &str, statements: &[String]) -> String {
    let line = format!("{head}, {})", statements.join("; "));
    if fits_nested(&line) {
        return line;
    }
    format!("{head},\n{})", indented(&statements.join(";\n"), INDENT))
}

/// The value of the first branch that applies.
pub fn choice(writer: &Writer, branches: &[Branch]) -> String {
    let mut each: Vec<String> = Vec::new();
    for (condition, value) in branches {
        let value = writer.exact(value).0;
        each.push(match condition {
            Some(condition) => format!("{}, {value}", writer.text(condition)),
            None => value,
        });
    }
    if branches.last().is_none_or(|last| last.0.is_some()) {
        each.push("error(\"no rule applies\")".into());
    }
    match format!("if({})", each.join(", ")) {
        _ if each.len() == 1 => each.concat(),
        line if fits(&line, WIDTH - 2 * MARGIN) => line,
        _ => format!("if({})", each.join(",\n   ")),
    }
}

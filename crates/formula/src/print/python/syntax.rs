//! The statements of Python.

use super::expression::{condition, term};
use crate::print::program::layout::{broken, indented};
use crate::print::program::{Branch, Writer};

const INDENT: usize = 4;
pub const NO_RULE: &str = "raise ValueError(\"no rule applies\")";

/// A statement that ends in a colon, and those under it.
pub fn block(head: &str, statements: &[String]) -> String {
    format!("{head}:\n{}", indented(&statements.join("\n"), INDENT))
}

pub fn function(head: &str, statements: &[String]) -> String {
    wrapped(&block(&format!("def {head}"), statements))
}

/// A line may only break inside brackets, so one that has none in the right place gets a pair.
pub fn wrapped(code: &str) -> String {
    let lines = code.lines().flat_map(|line| {
        let hanging = if line.ends_with(':') { 2 * INDENT } else { INDENT };
        let (pieces, is_bracketed) = broken(line, hanging);
        let opening =
            ["return ", " = ", "if "].iter().find_map(|word| Some(line.find(word)? + word.len()));
        match opening {
            _ if is_bracketed => pieces,
            Some(at) => {
                let (value, colon) =
                    line[at..].strip_suffix(':').map_or((&line[at..], ""), |value| (value, ":"));
                broken(&format!("{}({value}){colon}", &line[..at]), hanging).0
            }
            None => vec![line.to_owned()],
        }
    });
    lines.collect::<Vec<_>>().join("\n")
}

/// Statements that return the value of the first branch that applies.
pub fn returning(writer: &Writer, branches: &[Branch]) -> Vec<String> {
    let each = branches.iter().map(|(test, value)| {
        let value = format!("return {}", term(writer, value));
        match test {
            Some(test) => block(&format!("if {}", condition(writer, test).0), &[value]),
            None => value,
        }
    });
    each.chain(branches.last().is_none_or(|last| last.0.is_some()).then(|| NO_RULE.into()))
        .collect()
}

/// Statements that assign it instead. The last branch has no condition.
pub fn assigning(writer: &Writer, target: &str, branches: &[Branch]) -> Vec<String> {
    let each = branches.iter().enumerate().map(|(place, (test, value))| {
        let assignment = format!("{target} = {}", term(writer, value));
        let head = match (place, test) {
            (0, None) => return assignment,
            (0, Some(test)) => format!("if {}", condition(writer, test).0),
            (_, Some(test)) => format!("elif {}", condition(writer, test).0),
            (_, None) => "else".into(),
        };
        block(&head, &[assignment])
    });
    each.collect()
}

//! Reads what follows `submit`: plain fields, or entries in the OEIS's internal format.
//!
//! Text is kept as it was written, less its control characters. A second name, or a second list of
//! terms, begins another submission.

mod fields;
mod form;

use self::fields::Field;
use self::form::Form;
use super::characters::one_line;
use super::command::Command;
use super::line::{Line, Survey};
use super::tokens::Verb;
use super::{Limits, Request};

/// Reads the submissions under the `submit` on the first of `lines`, and says how many lines they
/// take. `None` where the word only begins a sentence.
pub fn read(lines: &[Line], limits: &Limits) -> Option<(Vec<Request>, usize)> {
    let command = Command::of(&lines[0])?;
    let mut form = Form::default();
    let first_field = lines[1..]
        .iter()
        .find(|line| !line.is_blank())
        .and_then(|line| Form::default().field(line.raw));
    let survey = Survey::of(command.tokens);
    if let Some((field, value)) = form.field(command.text) {
        form.start(field, &value);
    } else if survey.leading > 1 {
        form.start(Field::Terms, command.text);
    } else if first_field.is_none() && !command.is_empty() {
        return None;
    } else if !command.is_empty() {
        form.title = one_line(command.text);
    }

    let (mut requests, mut used, mut is_past_blank) = (Vec::new(), 1, false);
    for (index, line) in lines.iter().enumerate().skip(1) {
        if line.is_blank() {
            is_past_blank = true;
            continue;
        }
        if requests.len() > limits.requests || ends_submission(line) {
            break;
        }
        if let Some((field, value)) = form.field(line.raw) {
            if form.is_complete_before(field) {
                requests.push(std::mem::take(&mut form).finish(limits));
            }
            form.start(field, &value);
        } else if !form.extend(line, is_past_blank) {
            // Talk between two fields is passed over; the fields after it still count.
            form.current = None;
            continue;
        }
        (used, is_past_blank) = (index + 1, false);
    }
    requests.push(form.finish(limits));
    Some((requests, used))
}

/// Whether a line is a command, not wrapped text that happens to begin with a verb.
fn ends_submission(line: &Line) -> bool {
    Command::of(line).is_some_and(|command| match command.verb {
        Verb::Help => command.is_empty(),
        Verb::Submit => {
            command.is_empty()
                || command.text.contains([':', '%'])
                || Survey::of(command.tokens).words <= 3
        }
        Verb::Lookup | Verb::Analyse | Verb::Prove | Verb::Search => !command.is_remark(),
    })
}

//! What the analyser's tests share.

use std::io::Write;
use std::process::{Command, Stdio};

use super::Effort;
use super::attempt::Attempt;
use super::confirm::{Confirmed, confirm};
use super::view::View;
use crate::math::Q;
use crate::table::{Entry, Id, Table};

/// What PARI/GP prints for `script`.
pub fn run_gp(script: &str) -> String {
    let mut gp = Command::new("gp")
        .args(["-qf", "-s", "64M"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("PARI/GP is installed");
    let mut input = gp.stdin.take().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(move || writeln!(input, "{script}"));
        String::from_utf8(gp.wait_with_output().unwrap().stdout).unwrap()
    })
}

/// The terms in `text`, which may be fractions.
pub fn terms(text: &str) -> Vec<Q> {
    text.split_whitespace().map(|term| term.parse().unwrap()).collect()
}

/// A table of these sequences, numbered from A000001.
pub fn table_of(sequences: &[Vec<Q>]) -> Table {
    let entry = |(terms, number): (&Vec<Q>, u32)| {
        Entry::new(Id::oeis(number), "A test sequence", terms.iter().map(Q::to_integer).collect())
    };
    Table::of(&sequences.iter().zip(1..).map(entry).collect::<Vec<_>>())
}

/// The best confirmed guess that `method` alone makes about `given`.
pub fn best_guess(table: &Table, method: fn(&mut Attempt), given: &[Q]) -> Option<Confirmed> {
    let view = View::of(given);
    let mut attempt = Attempt::new(&view, table, Effort::Normal, view.information() + 3.0);
    method(&mut attempt);
    attempt.finish().into_iter().find_map(|guess| confirm(guess, &view, given))
}

/// Asserts that a program's `seq` gives these terms.
pub fn assert_program_gives(program: &str, terms: &[Q]) {
    let printed = run_gp(&format!("{program}\nprint(seq({}))", terms.len()));
    assert_eq!(printed.trim(), format!("[{}]", super::notation::list(terms)), "{program}");
}

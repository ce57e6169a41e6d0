//! The built-in table, which serves until one is imported. Its entries stand best known first.

use std::sync::{Arc, LazyLock};

use super::format::About;
use super::internal;
use super::record::Record;
use super::volume::Volume;

const ENTRIES: &str = include_str!("../data/starter.seq");
/// When the entries last changed.
pub const DATE: &str = "2026-12-20";

pub fn records() -> Vec<Record> {
    internal::parse(ENTRIES).expect("the built-in entries are well formed")
}

pub fn volume() -> Arc<Volume> {
    static VOLUME: LazyLock<Arc<Volume>> = LazyLock::new(|| {
        let about = About { date: DATE.to_owned(), ..About::default() };
        Arc::new(Volume::of(&records(), about).expect("the built-in entries fit in memory"))
    });
    VOLUME.clone()
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::fmt::Write;
    use std::process::Command;

    use num_traits::Signed;

    use super::*;
    use crate::{Entry, Fields, InternalFormat, Kind, Table, Term, TermSearch};

    fn entries() -> Vec<Entry> {
        Entry::parse_internal(ENTRIES).unwrap()
    }

    #[test]
    fn every_entry_is_whole_and_is_computed_or_hard() {
        let entries = entries();
        let ids: HashSet<_> = entries.iter().map(|entry| entry.id).collect();
        assert!(entries.len() >= 300);
        assert_eq!(ids.len(), entries.len());
        for entry in entries {
            let id = entry.id;
            assert!(entry.name.ends_with('.') && entry.terms.len() >= 8, "{id}");
            assert_eq!(entry.programs.is_empty(), entry.has_keyword("hard"), "{id}");
            assert!(
                entry.has_keyword("sign") || !entry.terms.iter().any(Signed::is_negative),
                "{id}"
            );
        }
    }

    #[test]
    fn the_entry_that_people_mean_comes_first() {
        let cases: [(&[i64], &str); 10] = [
            (&[1, 1, 2, 3, 5], "A000045"),
            (&[1, 2, 3, 4, 5], "A000027"),
            (&[2, 3, 5, 7, 11], "A000040"),
            (&[101, 103, 107, 109], "A000040"),
            (&[1, 2, 3, 5, 7, 11, 15], "A000041"),
            (&[1, 2, 4, 8, 16], "A000079"),
            (&[1, 2, 5, 14], "A000108"),
            (&[2, 4, 6, 8], "A005843"),
            (&[1, 3, 5, 7], "A005408"),
            (&[1, -24, 252], "A000594"),
        ];
        for (terms, id) in cases {
            let query: Vec<_> = terms.iter().map(|&term| Term::Number(term.into())).collect();
            let best = &Table::starter().search(&query).matches[0];
            assert_eq!((best.id.to_string().as_str(), best.kind), (id, Kind::Exact), "{terms:?}");
        }
    }

    /// GP that prints as many terms as the entry has, from whichever function its program defines.
    fn print_terms(entry: &Entry, program: &str) -> String {
        let count = entry.terms.len();
        let offset = || entry.offset.expect("an indexed program needs an offset");
        if program.contains("seq(N) =") {
            format!("print(seq({count}))")
        } else if program.contains("T(n,k) =") {
            let (rows, shift) = ((2 * count).isqrt() + 1, offset() - 1);
            format!(
                "print(concat(vector({rows}, n, vector(n, k, T(n+({shift}), k+({shift})))))[1..{count}])"
            )
        } else if program.contains("is(n) =") {
            format!("member = -1; print(vector({count}, i, until(is(member), member++); member))")
        } else {
            format!("print(vector({count}, i, a(i-1+({}))))", offset())
        }
    }

    #[test]
    #[ignore = "needs PARI/GP"]
    fn every_program_computes_its_entry() {
        let computed: Vec<Entry> =
            entries().into_iter().filter(|entry| !entry.programs.is_empty()).collect();
        let mut script = String::new();
        for entry in &computed {
            let program = entry.programs[0].strip_prefix("(PARI) ").unwrap();
            writeln!(script, "{program};\n{}", print_terms(entry, program)).unwrap();
        }
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, script).unwrap();
        let mut gp = Command::new("gp");
        let output =
            gp.args(["-qf", "-s", "256M"]).stdin(file.reopen().unwrap()).output().expect("gp runs");
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");

        let printed = String::from_utf8(output.stdout).unwrap().replace(['[', ']', ' '], "");
        assert_eq!(printed.lines().count(), computed.len());
        let pairs = computed.iter().zip(printed.lines());
        let wrong = pairs.filter(|(entry, terms)| Record::from(*entry).digits != *terms);
        let corrections: Vec<_> =
            wrong.map(|(entry, terms)| format!("%S {} {terms}", entry.id)).collect();
        assert!(corrections.is_empty(), "the programs give:\n{}", corrections.join("\n"));
    }
}

//! Finds the helpers that a program uses, among those of the functions' rows and of a library file.
//!
//! A library file holds definitions with an empty line between them. A line `# uses …` names what
//! a definition needs without calling it by name, and is left out of the program.

use std::collections::BTreeSet;

use crate::functions::{self, Function, Spelling};

const USES: &str = "# uses ";

pub struct Library {
    /// Each helper's name and source.
    helpers: Vec<(String, String)>,
}

impl Library {
    /// `define` lays out a row's definition, given its head, its statements and whether it is cached.
    pub fn new(
        file: &str,
        spellings: fn(&Function) -> Vec<Spelling>,
        define: fn(&str, &[String], bool) -> String,
    ) -> Library {
        let rows = functions::all().flat_map(spellings).filter_map(|spelling| {
            let (Spelling::Defined(head, body) | Spelling::Cached(head, body)) = spelling else {
                return None;
            };
            let body = textwrap::dedent(body.trim_start_matches('\n'));
            let statements: Vec<String> = body.lines().map(String::from).collect();
            Some(define(head, &statements, matches!(spelling, Spelling::Cached(..))))
        });
        let sources = file.trim_end().split("\n\n").map(String::from).chain(rows);
        let named = sources.map(|source| {
            let is_keyword = |word: &&str| ["def", "class", "cache"].contains(word);
            let name = names_in(&source).find(|word| !is_keyword(word)).unwrap_or_default();
            (name.to_owned(), source)
        });
        Library { helpers: named.collect() }
    }

    /// The sources of the helpers that a program needs, and all the names that it and they use.
    pub fn needed<'a>(
        &'a self,
        program: &'a str,
        also: &[&'a str],
    ) -> (Vec<String>, BTreeSet<&'a str>) {
        let mut used = BTreeSet::new();
        let mut pending: Vec<&str> = names_in(program).chain(also.iter().copied()).collect();
        while let Some(name) = pending.pop() {
            if used.insert(name) {
                let helper = self.helpers.iter().filter(|helper| helper.0 == name);
                pending.extend(helper.flat_map(|helper| names_in(&helper.1)));
            }
        }
        let printed = |source: &str| {
            let lines = source.lines().filter(|line| !line.trim_start().starts_with(USES));
            lines.collect::<Vec<_>>().join("\n")
        };
        let needed = self.helpers.iter().filter(|helper| used.contains(helper.0.as_str()));
        (needed.map(|helper| printed(&helper.1)).collect(), used)
    }
}

/// The names in code, but for attributes and the words of comments and strings.
fn names_in(code: &str) -> impl Iterator<Item = &str> {
    let lines = code.lines().map(str::trim_start).map(|line| line.trim_start_matches(USES));
    let lines = lines.filter(|line| !line.starts_with("# ") && !line.starts_with(r"\\"));
    lines
        .flat_map(|line| line.split('"').step_by(2))
        .flat_map(|code| code.split(".."))
        .flat_map(|code| code.split(|c: char| !c.is_alphanumeric() && !"_.".contains(c)))
        .filter_map(|path| path.split('.').next().filter(|name| !name.is_empty()))
}

//! Assembles a statement and its program from rules that lean on other rules and on entries.

use super::glossary;
use super::notation::{self, shifted};
use super::rule::{Rule, each_gp};
use super::source::Source;
use crate::table::Id;

/// Names for auxiliary sequences; the other letters are indices or functions.
const NAMES: [&str; 9] = ["b", "c", "u", "v", "w", "f", "g", "h", "y"];

/// One rule's own part of a statement.
pub struct Wording {
    pub text: String,
    /// The index of the first term in `text`.
    pub origin: i64,
    /// The same in other forms.
    pub forms: Vec<String>,
    /// The body of a PARI/GP function of `N` that gives the first `N` terms.
    pub gp: Option<String>,
}

impl Wording {
    pub fn new(text: String, origin: i64, gp: impl Into<Option<String>>) -> Wording {
        Wording { text, origin, forms: Vec::new(), gp: gp.into() }
    }

    /// `name(n) = formula`, where PARI/GP reads the formula too.
    pub fn closed(name: &str, formula: &str, origin: i64) -> Wording {
        Wording::new(format!("{name}(n) = {formula}"), origin, each_gp(origin, formula))
    }

    pub fn also(mut self, forms: impl IntoIterator<Item = String>) -> Wording {
        self.forms.extend(forms);
        self
    }
}

/// A sequence that a statement can refer to.
pub struct Part {
    pub name: String,
    /// The index that its first term has under that name.
    pub origin: i64,
}

impl Part {
    /// The term at `index`, in a formula that counts from `base`.
    pub fn at(&self, index: &str, base: i64) -> String {
        format!("{}({})", self.name, shifted(index, self.origin - base))
    }

    /// A PARI/GP call for its first `count` terms.
    pub fn gp(&self, count: &str) -> String {
        format!("seq{}({count})", self.name)
    }
}

/// A whole statement.
pub struct Statement {
    pub text: String,
    pub origin: i64,
    pub forms: Vec<String>,
    pub gp: Option<String>,
    pub uses: Vec<Id>,
}

#[derive(Default)]
pub struct Page {
    names_taken: usize,
    clauses: Vec<String>,
    exceptions: Vec<String>,
    functions: Vec<Option<String>>,
    /// Each entry cited, the index given to its first term, and whether the table says so.
    cited: Vec<(Id, i64, bool)>,
}

impl Page {
    /// States `rule` as the sequence `a`, from `offset` if one is given.
    pub fn write(rule: &Rule, offset: Option<i64>) -> Statement {
        let mut page = Page::default();
        let main = match offset {
            Some(origin) => page.describe_from(rule, "a", origin),
            None => rule.describe(&mut page, "a", None),
        };
        let mut text = main.text;
        if !page.clauses.is_empty() {
            text += &format!(", where {}", page.clauses.join("; "));
        }
        let stated = [format!("a({}) = ", main.origin), format!("a({}..", main.origin)].iter().any(
            |start| {
                text.contains(start) || page.exceptions.iter().any(|terms| terms.contains(start))
            },
        );
        let mut notes = Vec::from_iter((!stated).then(|| format!("offset {}", main.origin)));
        notes.extend(
            (!page.exceptions.is_empty())
                .then(|| format!("not covered: {}", page.exceptions.join(", "))),
        );
        notes.extend(
            page.cited
                .iter()
                .filter(|cited| !cited.2)
                .map(|(id, origin, _)| format!("{id} counted from {origin}")),
        );
        notes.extend(glossary::meanings(&text));
        if !notes.is_empty() {
            text += &format!(" ({})", notes.join("; "));
        }
        page.functions.push(main.gp.map(|body| format!("seq(N) = {body};")));
        let program = page
            .functions
            .into_iter()
            .collect::<Option<Vec<_>>>()
            .filter(|_| page.cited.is_empty());
        let gp = program.map(|lines| glossary::with_definitions(&lines.join("\n")));
        Statement {
            text,
            origin: main.origin,
            forms: main.forms,
            gp,
            uses: page.cited.iter().map(|cited| cited.0).collect(),
        }
    }

    /// Describes a rule from exactly this origin, through an auxiliary sequence if need be.
    pub fn describe_from(&mut self, rule: &Rule, name: &str, origin: i64) -> Wording {
        if rule.describe(&mut Page::default(), name, Some(origin)).origin == origin {
            return rule.describe(self, name, Some(origin));
        }
        let part = self.part(rule, None);
        Wording::new(format!("{name}(n) = {}", part.at("n", origin)), origin, part.gp("N"))
    }

    /// Defines `rule` in a clause of its own, or cites the entry that it copies.
    pub fn part(&mut self, rule: &Rule, origin: Option<i64>) -> Part {
        if let Some(source) = &rule.copy_of {
            return self.cite(source, origin.unwrap_or(0));
        }
        let name = NAMES
            .get(self.names_taken)
            .map_or_else(|| format!("b{}", self.names_taken), |&name| name.to_owned());
        self.names_taken += 1;
        let place = self.clauses.len();
        let wording = rule.describe(self, &name, origin);
        self.clauses.insert(place, wording.text);
        self.functions.push(wording.gp.map(|body| format!("seq{name}(N) = {body};")));
        Part { name, origin: wording.origin }
    }

    /// Records first terms that their formula does not give.
    pub fn except(&mut self, terms: String) {
        self.exceptions.push(terms);
    }

    /// Records that the statement leans on an entry whose indices do not matter.
    pub fn mention(&mut self, id: Id) {
        self.cited.push((id, 0, true));
    }

    /// Refers to an entry. One whose offset is not known is counted from 0 or 1, as `origin` suggests, and the
    /// statement says so.
    pub fn cite(&mut self, source: &Source, origin: i64) -> Part {
        let earlier = self.cited.iter().find(|cited| cited.0 == source.id).map(|cited| cited.1);
        let first = earlier.unwrap_or_else(|| {
            let first = source.offset.unwrap_or(origin.clamp(0, 1));
            self.cited.push((source.id, first, source.offset.is_some()));
            first
        });
        Part { name: source.id.to_string(), origin: first + source.shift }
    }
}

/// Replaces each `a[index]` and `b[index]` of a template by `term(is_a, index)`.
pub fn fill(template: &str, term: impl Fn(bool, &str) -> String) -> String {
    let (mut text, mut rest) = (String::new(), template);
    while let Some((before, after)) = rest.split_once('[') {
        let (index, after) = after.split_once(']').unwrap_or((after, ""));
        text += &before[..before.len().saturating_sub(1)];
        text += &term(before.ends_with('a'), index);
        rest = after;
    }
    text + rest
}

/// How a statement about the generating function of `name` begins.
pub fn generating_function(name: &str, origin: i64) -> String {
    if name == "a" { "G.f.:".into() } else { format!("Sum_{{n>={origin}}} {name}(n)*x^n =") }
}

/// `n`, less the origin: the place of a term counted from 0.
pub fn place(origin: i64) -> String {
    notation::shifted("n", -origin)
}

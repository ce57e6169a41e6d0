//! The front page, which teaches by example.

use maud::{Markup, html};
use seqmail_table::Upkeep;

use super::address;
use crate::report::Site;
use crate::request::Mode;

/// What one wants, and what to type.
pub type Example = (&'static str, Mode, &'static str);

/// A test asks each of the starter table, so none can go stale.
pub const EXAMPLES: [Example; 6] = [
    ("Identify a sequence", Mode::Lookup, "1, 2, 5, 14, 42, 132"),
    ("… with a term unknown", Mode::Lookup, "1, 1, 2, _, 5, 8, 13, 21"),
    ("Find a formula", Mode::Analyse, "1, 4, 22, 136, 886, 5944, 40636, 281488, 1968934, 13875544"),
    ("Read an entry", Mode::Lookup, "A000045"),
    ("Search by words", Mode::Lookup, "Catalan numbers"),
    ("… more narrowly", Mode::Lookup, "partitions -distinct keyword:core"),
];

/// Anywhere but at the front, it answers an empty box.
pub fn content(site: &Site<'_>, is_front: bool) -> Markup {
    html! {
        @if !is_front {
            .verdict.neutral role="status" {
                b { "Nothing to look for" }
                p.headline { "Type some terms, such as 1, 2, 5, 14, 42, or choose a file." }
            }
        }
        p {
            b { "Look up" } " searches the table. " b { "Analyse" } " also looks for a formula, "
            "predicts the next terms, and says how sure it is."
        }
        h2.unseen { "Examples" }
        (examples(&EXAMPLES))
        p.note {
            "Terms may have signs or be fractions, and may be pasted as Mathematica, PARI/GP, Python "
            "or LaTeX prints them. A file may be a b-file, CSV or a spreadsheet. "
            a href="help" { "All that you can type" } "."
        }
        @if site.table.info().is_starter {
            p.note {
                "This site has only the small starter table. Whoever runs it can download the whole "
                "OEIS with " code { "seqmail table update" } "."
            }
        }
    }
}

pub fn examples(examples: &[Example]) -> Markup {
    html! {
        table.starters {
            @for &(purpose, service, typed) in examples {
                tr {
                    th scope="row" { (purpose) }
                    td { a href=[address::of(service, typed)] { code { (typed) } } }
                }
            }
        }
    }
}

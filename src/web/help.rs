//! The page on what can be typed.

use maud::{Markup, html};

use super::home::{Example, examples};
use crate::report::{Site, thousands};
use crate::request::Mode::{Analyse, Lookup};

/// A test asks each of the starter table, so none can go stale.
pub const TOPICS: [(&str, &[Example]); 4] = [
    (
        "Terms",
        &[
            ("A run from anywhere in an entry", Lookup, "5, 14, 42, 132"),
            ("One unknown term", Lookup, "1, 2, _, 14, 42"),
            ("Any number of unknown terms", Lookup, "1, 2, 5, __, 1430"),
            ("Fractions", Lookup, "1, 3/2, 11/6, 25/12, 137/60"),
            ("As a program prints them", Lookup, "Out[3]= {1, 1, 2, 3, 5, 8, 13}"),
            ("The rows of a triangle", Lookup, "1; 1 1; 1 2 1; 1 3 3 1; 1 4 6 4 1"),
            ("Several at once, a line each", Lookup, "lookup 2 3 5 7 11\nlookup 1 4 9 16 25"),
        ],
    ),
    (
        "Words",
        &[
            ("In a name or a formula, in any order", Lookup, "Catalan numbers"),
            ("One after another", Lookup, "\"twin primes\""),
            ("Without a word", Lookup, "partitions -distinct"),
            ("With keywords", Lookup, "keyword:core,nonn"),
            ("Beside terms, to narrow them", Lookup, "partitions 1, 2, 3, 5"),
            ("An entry, by its number or its whole name", Lookup, "A000045"),
        ],
    ),
    (
        "Analysis",
        &[
            ("Find a formula", Analyse, "2, 9, 28, 65, 126, 217, 344"),
            ("Say where the terms start", Analyse, "2, 9, 28, 65, 126, 217, 344 offset 0"),
            ("Ask for a later term", Analyse, "2, 9, 28, 65, 126, 217, 344. What is a(100)?"),
            ("Ask for a b-file", Analyse, "2, 9, 28, 65, 126, 217, 344 terms 500"),
            ("Residues", Analyse, "1 2 5 13 34 89 31 4 82 40 38 74 mod 101"),
        ],
    ),
    (
        "Formulas",
        &[
            ("A term", Analyse, "a(n) = Sum_{k=0..n} k*binomial(n,k)"),
            ("A recurrence", Analyse, "a(n) = 2*a(n-1) + 1, a(0) = 0"),
            ("A generating function", Analyse, "G.f.: 1/(1-x-x^2)"),
            ("A claim to prove", Analyse, "prove Sum_{k=0..n} binomial(n,k)^2 = binomial(2*n,n)"),
        ],
    ),
];

pub fn content(site: &Site<'_>) -> Markup {
    html! {
        h2.topic { "What you can type" }
        p { "Each example is a link. In the box, Enter asks, and Shift+Enter starts another line." }
        @for (topic, typed) in TOPICS { h3 { (topic) } (examples(typed)) }
        h3 { "Files" }
        p {
            "A file may be a b-file, CSV, an .xlsx or .ods workbook, or text. Each column or row of "
            "numbers is a sequence, of up to " (thousands(site.limits.terms)) " terms."
        }
    }
}

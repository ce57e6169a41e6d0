//! What the OEIS's keywords mean.

const MEANINGS: [(&str, &str); 27] = [
    ("base", "depends on the base that numbers are written in"),
    ("bref", "too few terms are known to analyse it"),
    ("cofr", "the continued fraction of a number"),
    ("cons", "the decimal digits of a number"),
    ("core", "one of the fundamental sequences"),
    ("dead", "a mistaken or duplicate entry, kept to point to the right one"),
    ("dumb", "of no mathematical importance"),
    ("easy", "further terms are easy to compute"),
    ("eigen", "unchanged, or only shifted, by some transform"),
    ("fini", "it has finitely many terms"),
    ("frac", "the numerators or denominators of some fractions"),
    ("full", "all of its terms are given"),
    ("hard", "the next term is not known, and may be hard to find"),
    ("hear", "worth listening to"),
    ("less", "unlikely to be the sequence that you want"),
    ("look", "its graph is worth seeing"),
    ("more", "more terms are wanted"),
    ("mult", "multiplicative: a(m*n) = a(m)*a(n) for coprime m and n"),
    ("nice", "an especially pleasing sequence"),
    ("nonn", "no term shown is negative"),
    ("obsc", "its definition is obscure"),
    ("sign", "it has negative terms"),
    ("tabf", "a table with rows of irregular length, read by rows"),
    ("tabl", "a triangle read by rows, or an array by antidiagonals"),
    ("unkn", "no rule for it is known"),
    ("walk", "it counts walks"),
    ("word", "depends on the words of some language"),
];

/// `None` for a word that says nothing about the sequence, such as `new`, or that is no keyword.
pub fn meaning(keyword: &str) -> Option<&'static str> {
    MEANINGS.iter().find(|(known, _)| *known == keyword).map(|(_, meaning)| *meaning)
}

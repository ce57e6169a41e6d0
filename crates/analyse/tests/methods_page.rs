//! Each example in docs/methods.md is answered as the page says.

use num_rational::BigRational;
use regex::Regex;
use seqmail_analyse::{Options, analyse};
use seqmail_table::Table;

#[test]
fn the_page_gives_the_answers_that_the_analyser_does() {
    let page =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/methods.md"))
            .unwrap();
    let example = Regex::new(r"(?m)\| `([-0-9/ ]+)` \| `(.*)` \|$").unwrap();
    let (starter, mut count, mut unlike) = (Table::starter(), 0, Vec::new());
    for (_, [given, printed]) in example.captures_iter(&page).map(|row| row.extract()) {
        let terms: Vec<BigRational> = given.split(' ').map(|term| term.parse().unwrap()).collect();
        let holders = starter.lookup(&Vec::from_iter(terms.iter().map(BigRational::to_integer)));
        let analysis = analyse(&starter.without(&holders), &terms, &Options::default());
        let said = analysis.explanations.first().map_or("", |best| &best.statement);
        // The page leaves out the note that explains a name.
        if !said.starts_with(printed.replace("\\|", "|").trim_end_matches(')')) {
            unlike.push(format!("{given} gives {said}"));
        }
        count += 1;
    }
    assert!(count >= 50 && unlike.is_empty(), "of {count}: {unlike:#?}");
}

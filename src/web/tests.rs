use scraper::{Html, Selector};
use seqmail_analyse::Effort;
use seqmail_formula::{parse, print};
use seqmail_table::{Entry, Fields};

use super::*;

fn question(service: Mode, text: &str) -> Question {
    Question::new(service, text)
}

fn page(question: &Question, file: &str, table: &Table) -> Page {
    let mut settings = Settings::default();
    (settings.analysis.effort, settings.analysis.deadline_seconds) = (Effort::Quick, 600);
    respond(question, file.as_bytes(), Lane::Analysis, table, &settings)
}

fn attributes(html: &str, selector: &str, name: &str) -> Vec<String> {
    let (document, selector) = (Html::parse_document(html), Selector::parse(selector).unwrap());
    document.select(&selector).map(|element| element.attr(name).unwrap().into()).collect()
}

#[test]
fn every_example_has_a_good_answer() {
    let helpful = help::TOPICS.iter().flat_map(|(_, examples)| *examples);
    for &(_, service, typed) in home::EXAMPLES.iter().chain(helpful) {
        let body = page(&question(service, typed), "", &Table::starter()).body;
        assert!(
            (body.contains("class=\"card\"") || body.contains("Proved"))
                && !body.contains("verdict bad")
                && !body.contains("left out"),
            "{typed}: {body}"
        );
    }
}

#[test]
fn an_analysis_is_left_to_its_own_lane() {
    let (table, settings) = (Table::starter(), Settings::default());
    let status = |service, text| {
        respond(&question(service, text), &[], Lane::Lookup, &table, &settings).status
    };
    assert_eq!(status(Mode::Analyse, "1 2 5 14"), Status::Slow { is_deep: false });
    assert_eq!(status(Mode::Lookup, "analyse 1 2 5 14"), Status::Slow { is_deep: false });
    assert_eq!(status(Mode::Analyse, "1 2 5 14 try harder"), Status::Slow { is_deep: true });
    assert_eq!(status(Mode::Lookup, "83 17 502 9 66"), Status::Answered);
    assert_eq!(status(Mode::Analyse, "Catalan numbers"), Status::Answered);
    assert_eq!(status(Mode::Analyse, "1 2 3x"), Status::NotUnderstood);
    assert_eq!(status(Mode::Lookup, "A999999"), Status::NoSuchEntry);
}

#[test]
fn an_entry_links_only_within_the_site_and_to_the_web() {
    let mut entry =
        Entry::new(seqmail_table::oeis_id(1), "Sums of A000045.", vec![1.into(), 2.into()]);
    entry.links = ["javascript:alert(1)", "data:text/html,x", "https://example.org/a", "/A000002"]
        .map(|url| format!(r#"<a href="{url}" onclick="alert(1)">A link</a>"#))
        .into();
    let body = page(&question(Mode::Lookup, "A1"), "", &seqmail_table::table_of(&[entry])).body;
    let expected = [
        "A000001",
        "A000045",
        "https://oeis.org/A000001",
        "https://example.org/a",
        "https://oeis.org/A000002",
    ];
    assert_eq!(attributes(&body, ".card a:not([download])", "href"), expected);
    assert!(!body.contains("onclick"));
}

#[test]
fn the_answer_to_a_file_has_an_address_that_gives_it_again() {
    let upload = Question { file: Some(Upload::default()), ..question(Mode::Lookup, "") };
    let answer = |count: u64| {
        let b_file: String = (1..=count).map(|n| format!("{n} {}\n", n * n)).collect();
        page(&upload, &b_file, &Table::starter())
    };
    assert_eq!(attributes(&answer(5).body, ".links a", "href")[0], "search?q=1+4+9+16+25+offset+1");
    let long = answer(5000);
    assert!(
        !long.body.contains("Link to")
            && long.heading.retyped.unwrap().ends_with(" 25000000 offset 1")
    );
}

#[test]
fn an_analysis_that_finds_nothing_offers_to_try_harder() {
    let body = page(&question(Mode::Analyse, "83 17 502 9 66"), "", &Table::starter()).body;
    assert_eq!(attributes(&body, ".harder a", "href"), ["analyse?q=83+17+502+9+66&effort=deep"]);
}

#[test]
fn lines_of_entries_proofs_and_growth_are_typeset() {
    for line in [
        "Conjecture: a(n) = A000045(n)^2 for n > 1. - _A Contributor_, Jan 01 2020",
        "G.f.: Product_{k>=1} 1/(1 - x^k) = Sum_{n>=0} abs(floor(b_2(n)/3))*x^n.",
        "(n + 1)*F(n+1,k) - 2*F(n,k) = G(n,k+1) - G(n,k)",
        "Growth: a(n) ~ c*(3 + 2*sqrt(2))^n/sqrt(Pi*n), where c = 0.57268163.",
        "a(n) = [x^n] A'(x)/(1 - x)",
    ] {
        let mathml = mathml::typeset_line(line).expect(line).into_string();
        assert!(mathml.contains("<math") && !mathml.contains(" style="), "{mathml}");
    }
    let proof = page(
        &question(Mode::Lookup, "prove Sum_{k=0..n} binomial(n,k) = 2^n"),
        "",
        &Table::starter(),
    );
    assert!(
        proof.body.contains("Proved") && proof.body.matches("class=\"typeset\"").count() > 3,
        "{}",
        proof.body
    );
}

#[test]
fn each_kind_of_formula_is_typeset_without_inline_style() {
    let formulas = [
        "a(n) = Sum_{k=0..floor(n/2)} (-1)^k*binomial(n-k,k)*Product_{j=1..k} (2*j-1)/sqrt(5)",
        "a(n) = Sum_{d|n} moebius(n/d)*abs(sigma(d) - n!) + (n mod 3) + ceiling(n*Pi)",
        "a(n) = 3*a(n-1) - a(n-2)",
        "E.g.f.: exp(x)/(1 - log(1 + x))",
        "G.f. A(x) satisfies A(x) = 1 + x*A(x)^3",
        "T(n,k) = T(n-1,k-1) + k*T(n-1,k)",
    ];
    for formula in formulas {
        let latex = print::latex(&parse::rule(formula, &|_| None).unwrap().from(0));
        let mathml = mathml::typeset(&latex).expect(&latex).into_string();
        assert!(mathml.contains("<math") && !mathml.contains(" style="), "{mathml}");
    }
}

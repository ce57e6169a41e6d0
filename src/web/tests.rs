use scraper::{Html, Selector};
use seqmail_analyse::Effort;
use seqmail_formula::{parse, print};
use seqmail_table::{Entry, Fields};

use super::*;

fn question(service: Mode, text: &str) -> Question {
    Question { service, text: text.into(), file: None, format: Format::Html }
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
fn every_example_on_the_front_page_has_a_good_answer() {
    for (_, service, typed) in home::EXAMPLES {
        let body = page(&question(service, typed), "", &Table::starter()).body;
        assert!(body.contains("verdict good") || body.contains("In the OEIS"), "{typed}: {body}");
    }
}

#[test]
fn an_analysis_is_left_to_its_own_lane() {
    let (table, settings) = (Table::starter(), Settings::default());
    let status = |service, text| {
        respond(&question(service, text), &[], Lane::Lookup, &table, &settings).status
    };
    assert_eq!(status(Mode::Analyse, "1 2 5 14"), Status::Slow);
    assert_eq!(status(Mode::Lookup, "analyse 1 2 5 14"), Status::Slow);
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
    let link = |count: u64| {
        let b_file: String = (1..=count).map(|n| format!("{n} {}\n", n * n)).collect();
        let page = page(&upload, &b_file, &Table::starter());
        (attributes(&page.body, ".links a", "href").remove(0), page)
    };
    assert_eq!(link(5).0, "search?q=1+4+9+16+25+offset+1");
    let (url, long) = link(5000);
    assert!(url.len() < 4000 && long.body.contains("Link to the answer for the first"), "{url}");
    assert!(long.heading.retyped.unwrap().starts_with("1 4 9 16 "));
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

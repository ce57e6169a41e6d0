//! What a visitor does, in a real browser.

use std::fs;
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::json;

use crate::browser::{Browser, Scripts};
use crate::support::site::text;
use crate::support::web::Web;
use crate::support::{assert_contains, assert_lacks, wait_for, wait_until};

/// WebDriver's code for the key.
const ENTER: &str = "\u{e007}";
pub const LOOK_UP: &str = "button[formaction=search]";
pub const ANALYSE: &str = "button[formaction=analyse]";

fn visit(scripts: Scripts) -> (Web, Browser) {
    let (web, browser) = (Web::start(""), Browser::start(scripts));
    browser.open(&web.url("/"));
    (web, browser)
}

#[test]
#[ignore = "needs Chromium; run scripts/test"]
fn terms_and_words_lead_to_entries_by_keyboard() {
    let (web, browser) = visit(Scripts::On);
    browser.type_into(":focus", &format!("1, 2, 5, 14, 42, 132{ENTER}"));
    assert_contains(&browser.text(".verdict"), "A000108 Catalan numbers");
    assert_eq!(browser.url(), web.url("/search?q=1%2C+2%2C+5%2C+14%2C+42%2C+132"));
    assert_eq!(browser.text(".run"), "1, 2, 5, 14, 42, 132");

    browser.open(&web.url("/"));
    browser.type_into(":focus", &format!("Fibonacci numbers{ENTER}"));
    browser.type_into(".card .title a", ENTER);
    assert_contains(&browser.text("a.download"), "b-file");
    assert_eq!(browser.url(), web.url("/A000045"));
    assert_contains(&browser.text("footer"), "The OEIS Foundation Inc.");
    assert_eq!(browser.complaints(), json!([]));
}

#[test]
#[ignore = "needs Chromium; run scripts/test"]
fn a_formula_is_typeset_plotted_copied_and_downloaded() {
    let (_web, browser) = visit(Scripts::On);
    browser.type_into("#q", "1 2 6 20 70 252 924 3432 12870 48620");
    browser.click(ANALYSE);
    let formula = browser.text(".formula");
    assert_contains(&formula, "binomial(2*n,n)");
    let height = |selector: &str| {
        let height = format!("document.querySelector('{selector}').getBoundingClientRect().height");
        browser.evaluate(&height).as_f64().unwrap()
    };
    assert!(height("math mfrac") > 1.5 * height("math mi") && height("figure svg") > 100.0);
    assert_eq!(height(".interim"), 0.0);

    browser.devtools(
        "Browser.grantPermissions",
        json!({ "permissions": ["clipboardReadWrite", "clipboardSanitizedWrite"] }),
    );
    browser.click(".formula + .copy");
    wait_until("the copy", || browser.evaluate("navigator.clipboard.readText()") == formula);

    browser.click("a.download");
    let b_file = wait_for("the b-file", || {
        fs::read_to_string(browser.download("b-file.txt")).ok().filter(|text| !text.is_empty())
    });
    assert_contains(&b_file, "conjectured");
    assert_contains(&b_file, "\n9 48620\n10 184756\n");
    assert_eq!(browser.complaints(), json!([]));
}

#[test]
#[ignore = "needs Chromium; run scripts/test"]
fn a_typed_sum_is_computed_and_given_a_closed_form() {
    let (_web, browser) = visit(Scripts::On);
    browser.type_into("#q", "a(n) = Sum_{k=0..n} k*binomial(n,k)");
    browser.click(ANALYSE);
    assert_lacks(&browser.text(".verdict"), "Not understood");
    let answer = browser.text("main");
    assert_contains(&answer, "0, 1, 4, 12, 32, 80");
    assert_contains(&answer, "n*2^(n-1)");
    assert_eq!(browser.complaints(), json!([]));
}

#[test]
#[ignore = "needs Chromium; run scripts/test"]
fn a_b_file_is_looked_up_and_analysed_without_javascript() {
    let (web, browser) = visit(Scripts::Off);
    let b_file: String = (1..=12).map(|n| format!("{n} {}\r\n", 7 * n * n * n + 5)).collect();
    browser.type_into("input[type=file]", text(&web.write("b.txt", &b_file)));
    browser.click(LOOK_UP);
    assert_contains(&browser.text(".verdict"), "Not found");
    browser.click(ANALYSE);
    assert_contains(&browser.text(".formula"), "7*n^3 + 5");
    assert_contains(&browser.url(), "/analyse?q=12+61+194+");
    assert_lacks(&browser.text("main"), "Copy");
}

#[test]
#[ignore = "needs Chromium; run scripts/test"]
fn markup_in_a_query_or_a_submitted_name_is_shown_and_not_run() {
    const MARKUP: &str = "</textarea></title><img src=x onerror=alert(1)><script>alert(2)</script>";
    let (web, browser) = visit(Scripts::On);
    let submission =
        format!("submit\nname: Zebras {MARKUP}\nterms: 83, 17, 502, 9, 66, 1041, 7, 23");
    web.write(
        "new.eml",
        &format!("From: reader@example.net\nTo: sequences@example.org\n\n{submission}\n"),
    );
    web.run(&["reply", "new.eml"]);
    web.run(&["submissions", "accept", "1"]);
    // Without the policy, only the escaping stands in the way. An alert would fail the next command.
    browser.devtools("Page.setBypassCSP", json!({ "enabled": true }));
    let assert_inert =
        || assert_eq!(browser.evaluate("document.querySelectorAll('img, script').length"), 1);

    browser.type_into("#q", &format!("search Zebras \"{MARKUP}\"{ENTER}"));
    assert_contains(&browser.text(".note code"), MARKUP);
    assert_contains(
        browser.evaluate("document.querySelector('#q').value").as_str().unwrap(),
        MARKUP,
    );
    assert_contains(&browser.text(".verdict"), &format!("L000001 Zebras {MARKUP}"));
    assert_inert();
    browser.click(".verdict a");
    assert_contains(&browser.text("a.download"), "8 terms");
    assert_eq!(browser.text(".title"), format!("L000001 Zebras {MARKUP}"));
    assert_inert();
}

/// It leaves screenshots in `target/tmp`.
#[test]
#[ignore = "needs Chromium; run scripts/test"]
fn every_kind_of_page_fits_a_phone_and_a_desktop_in_light_and_dark() {
    let (web, browser) = visit(Scripts::On);
    let pages = [
        ("home", "/"),
        ("help", "/help"),
        ("lookup", "/search?q=1,+2,+5,+14,+42"),
        ("words", "/search?q=Catalan+numbers"),
        ("entry", "/A007318"),
        ("analysis", "/analyse?q=1,+3,+13,+63,+321,+1683,+8989,+48639,+265729,+1462563,+8097453"),
        ("proof", "/search?q=prove+Sum_{k=0..n}+binomial(n,k)^2+=+binomial(2*n,n)"),
        ("batch", "/search?q=lookup+1+2+5+15+42+132%0Alookup+1+2+3x%0Asearch+primes"),
    ];
    for (width, scheme, ground) in [375, 1200].into_iter().flat_map(|width| {
        [(width, "light", "rgb(255, 255, 255)"), (width, "dark", "rgb(21, 25, 30)")]
    }) {
        browser.set_width(width);
        let features = json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] });
        browser.devtools("Emulation.setEmulatedMedia", features);
        for (name, path) in pages {
            browser.open(&web.url(path));
            let name = format!("{name}-{width}-{scheme}.png");
            let shot = browser
                .devtools("Page.captureScreenshot", json!({ "captureBeyondViewport": true }));
            let png = BASE64_STANDARD.decode(shot["data"].as_str().unwrap()).unwrap();
            fs::write(Path::new(env!("CARGO_TARGET_TMPDIR")).join(&name), png).unwrap();
            assert_eq!(browser.evaluate("document.documentElement.scrollWidth"), width, "{name}");
            assert_eq!(browser.evaluate("getComputedStyle(document.body).backgroundColor"), ground);
        }
    }
    assert_eq!(browser.complaints(), json!([]));
}

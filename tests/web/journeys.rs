//! Whole visits, judged by what is to be seen. Each is made directly with JavaScript, and again
//! without it, behind nginx and under a path.

use rustix::process::{Signal, kill_process};

use crate::browser::{Browser, Scripts};
use crate::limits::hold_analyses;
use crate::proxy::behind_nginx;
use crate::support::servers::HOST;
use crate::support::site::text;
use crate::support::web::Web;
use crate::support::{assert_contains, assert_lacks};
use crate::visits::{ANALYSE, LOOK_UP};

/// `visit` is given the address of the site's root.
fn both_ways(web: &Web, start: fn(Scripts) -> Browser, visit: impl Fn(&Browser, &str)) {
    let (_nginx, port) = behind_nginx(web);
    let ways =
        [(Scripts::On, web.url("/")), (Scripts::Off, format!("http://{HOST}:{port}/sequences/"))];
    for (scripts, root) in ways {
        let browser = start(scripts);
        browser.open(&root);
        browser.await_sight_of("Identify a sequence");
        visit(&browser, &root);
    }
}

fn long_term() -> String {
    "1234567890".repeat(9)
}

/// A table of 45 entries that begin alike, and a few others.
fn zoo() -> Web {
    let entry = |number: u32, terms: &str, name: &str, keywords: &str| {
        let lines = [
            ('S', terms),
            ('N', name),
            ('K', keywords),
            ('O', "0,2"),
            ('F', "a(n) = binomial(2*n,n)/(n+1)."),
        ];
        lines.map(|(tag, text)| format!("%{tag} A9000{number:02} {text}\n")).concat()
    };
    let herd = (1..=45).map(|number| {
        let name = if number % 20 == 0 { "Striped zebras." } else { "Plain horses." };
        entry(number, &format!("1,2,3,4,5,{}", 100 + number), name, "nonn")
    });
    let others = [
        entry(50, "1,2,4,8", "Powers of 2: a(n) = 2^n.", "core,easy,nice"),
        entry(
            51,
            &format!("0,1,7,2,5,8,{}", long_term()),
            "Steps in the 3x+1 problem.",
            "nice,core",
        ),
        entry(52, "1,1,1,1,2,1,1,3,3,1", "A triangle.", "core,tabl"),
    ];
    let web = Web::start("");
    web.write("zoo.seq", &herd.chain(others).collect::<String>());
    web.run(&["table", "import", "zoo.seq"]);
    web
}

#[test]
#[ignore = "needs Chromium and nginx; run scripts/test"]
fn matches_come_by_pages_and_are_narrowed_from_any() {
    both_ways(&zoo(), Browser::start, |browser, _| {
        browser.ask("1 2 3 4 5", LOOK_UP);
        assert_contains(&browser.await_sight_of("Page 1 of 3"), "A900020");
        browser.follow("Next page");
        browser.await_sight_of("Page 2 of 3");
        browser.follow("Next page");
        let last = browser.await_sight_of("Page 3 of 3");
        assert!(
            last.contains("A900045") && !last.contains("A900040") && !last.contains("Next page")
        );
        browser.follow("Previous page");
        browser.await_sight_of("Page 2 of 3");
        browser.type_into("#q", " zebras");
        browser.click(LOOK_UP);
        assert_lacks(&browser.await_sight_of("2 ENTRIES"), "horses");

        browser.ask("horses", LOOK_UP);
        browser.await_sight_of("Page 1 of 3");
        browser.follow("Next page");
        browser.await_sight_of("Page 2 of 3");
        browser.type_into("#q", " 4, 5, 107");
        browser.click(LOOK_UP);
        assert_contains(&browser.await_sight_of("1 ENTRY"), "A900007");
        browser.ask("unicorns 4, 5, 107", LOOK_UP);
        assert_contains(&browser.await_sight_of("the words were left out"), "A900007");
    });
}

#[test]
#[ignore = "needs Chromium and nginx; run scripts/test"]
fn names_and_keywords_find_entries_which_open_whole_and_marked() {
    both_ways(&zoo(), Browser::start, |browser, _| {
        browser.ask("Powers of 2: a(n) = 2^n.", LOOK_UP);
        browser.await_sight_of("A900050");
        browser.ask("3x+1", LOOK_UP);
        browser.await_sight_of("A900051");
        browser.ask("keyword:core,nice", LOOK_UP);
        browser.await_sight_of("2 ENTRIES");

        browser.ask("7 2 5 8", LOOK_UP);
        browser.await_sight_of("The match is a(2) to a(5)");
        browser.follow("A900051");
        assert_contains(&browser.await_sight_of("b-file of 7 terms"), &long_term());
        assert_eq!(browser.text(".run"), "7, 2, 5, 8");
        for (selector, least) in [("li mfrac", 25), ("figure svg", 100)] {
            let height =
                format!("document.querySelector('{selector}').getBoundingClientRect().height");
            assert_eq!(browser.evaluate(&format!("{height} > {least}")), true, "{selector}");
        }
        browser.ask("A900052", LOOK_UP);
        browser.await_sight_of("1 2 1\n1 3 3 1");
    });
}

#[test]
#[ignore = "needs Chromium and nginx; run scripts/test"]
fn a_lost_visitor_gets_a_working_page_a_hint_and_help() {
    both_ways(&Web::start(""), Browser::start, |browser, root| {
        browser.open(&format!("{root}foo/bar"));
        browser.await_sight_of("No such page");
        let width = "getComputedStyle(document.querySelector('.page')).maxWidth";
        assert_eq!(browser.evaluate(width), "800px");
        browser.ask("1 2 5 14 42", LOOK_UP);
        browser.await_sight_of("A000108");
        browser.ask("", LOOK_UP);
        browser.await_sight_of("Nothing to look for");
        browser.ask("help", LOOK_UP);
        browser.await_sight_of("What you can type");
    });
}

#[test]
#[ignore = "needs Chromium and nginx; run scripts/test"]
fn the_work_and_the_matches_show_until_the_analysis_comes() {
    let web = Web::start("");
    both_ways(&web, Browser::impatient, |browser, _| {
        let worker = hold_analyses(&web);
        browser.ask("1 2 5 14 42 132 429 1430 4862", ANALYSE);
        browser.await_sight_of("Working on it");
        browser.await_sight_of("A000108 Catalan");
        kill_process(worker, Signal::CONT).unwrap();
        assert_lacks(&browser.await_sight_of("Link to this answer"), "Working on it");
    });
}

#[test]
#[ignore = "needs Chromium and nginx; run scripts/test"]
fn an_upload_is_answered_alone_and_whole_and_can_be_gone_back_to() {
    let web = Web::start("");
    let term = |n: u128| 7 * n.pow(12) + 5 + u128::from(n == 181);
    let b_file =
        web.write("b.txt", &(1..=200).map(|n| format!("{n} {}\n", term(n))).collect::<String>());
    let paper = web.write("paper.pdf", "%PDF-1.4\n1 2 5 14 42\n");
    both_ways(&web, Browser::start, |browser, _| {
        let upload = |file| {
            browser.type_into("input[type=file]", text(file));
            browser.click(LOOK_UP);
        };
        browser.ask("1 2 5 14 42", LOOK_UP);
        browser.await_sight_of("Catalan");
        upload(&b_file);
        let answer = browser.await_sight_of("200 terms");
        assert_lacks(&answer, "Catalan");
        assert_contains(&answer, "more minutes");
        browser.click(ANALYSE);
        // The terms that an address has room for would all fit the formula.
        let analysis = browser.await_sight_of("ANALYSIS");
        assert!(analysis.contains("(200 terms") && !analysis.contains("Explained"), "{analysis}");
        browser.back();
        assert_contains(&browser.await_sight_of("Choose Analyse"), "200 terms");
        upload(&paper);
        browser.await_sight_of("a PDF document");
    });
}

#[test]
#[ignore = "needs Chromium and nginx; run scripts/test"]
fn a_long_recurrence_wraps_on_a_phone() {
    let mut terms: Vec<i64> = vec![3, 1, 4, 1, 5, 9];
    for n in 6..18 {
        terms.push(
            [2, -13, 17, 19, -23, 29]
                .iter()
                .zip(1..)
                .map(|(factor, lag)| factor * terms[n - lag])
                .sum(),
        );
    }
    let terms = format!("{terms:?}");
    both_ways(&Web::start(""), Browser::start, |browser, _| {
        browser.set_width(375);
        browser.ask(&terms, ANALYSE);
        browser.await_sight_of("29*a(n-6)");
        let pieces = "[...document.querySelector('.typeset').querySelectorAll('math')]";
        let edges = |side| format!("{pieces}.map(piece => piece.getBoundingClientRect().{side})");
        assert_eq!(browser.evaluate(&format!("Math.max(...{}) <= 375", edges("right"))), true);
        assert_eq!(browser.evaluate(&format!("new Set({}).size > 2", edges("bottom"))), true);
    });
}

#[test]
#[ignore = "needs Chromium and nginx; run scripts/test"]
fn several_sequences_and_a_triangle_come_with_programs_and_files() {
    let web = Web::start("");
    let rows = (1..=10).map(|n| format!("{n},{},{}\n", 7 * n * n + 3, 5 * n * n * n + 1));
    let sheet = web.write("sheet.csv", &format!("n,edges,faces\n{}", rows.collect::<String>()));
    let row = |n: i64| (0..=n).map(|k| format!("{} ", 3 * n * n + 5 * k + 1)).collect::<String>();
    let triangle = (0..7).map(row).collect::<Vec<_>>().join("; ");
    both_ways(&web, Browser::start, |browser, _| {
        browser.type_into("input[type=file]", text(&sheet));
        browser.click(LOOK_UP);
        browser.await_sight_of("ask again about sheet.csv");
        browser.click(ANALYSE);
        let seen = browser.await_sight_of("5*n^3 + 1");
        for (words, count) in
            [("edges", 2), ("faces", 2), ("PYTHON", 2), ("LATEX", 2), ("Download a", 3)]
        {
            assert!(seen.matches(words).count() >= count, "{words} in:\n{seen}");
        }
        browser.ask(&triangle, ANALYSE);
        let seen = browser.await_sight_of("T(n,k) = ");
        ["PYTHON", "LATEX", "Download a b-file"]
            .iter()
            .for_each(|words| assert_contains(&seen, words));
    });
}

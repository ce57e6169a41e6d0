//! What each address gives a program.

use crate::support::web::{Web, post};
use crate::support::{assert_contains, wait_until};

const FORM: &str = "Content-Type: application/x-www-form-urlencoded\r\n";

#[test]
fn json_is_what_the_command_prints() {
    let web = Web::start("");
    let cases: [(&str, &[&str]); 5] = [
        ("/search?q=1,2,5,14,42&", &["lookup", "1,2,5,14,42"]),
        ("/search?q=83+17+502+9+66&", &["lookup", "83 17 502 9 66"]),
        ("/search?q=Catalan+numbers&", &["search", "Catalan numbers"]),
        ("/analyse?q=2+9+28+65+126+217&", &["analyse", "2 9 28 65 126 217"]),
        ("/a108?", &["lookup", "A000108"]),
    ];
    for (path, command) in cases {
        let response = web.get(&format!("{path}fmt=json"));
        assert_contains(&response.headers, "content-type: application/json");
        assert_eq!(response.text(), web.run(&[command, &["--json"]].concat()), "{path}");
    }
    web.daemon.stop();
}

#[test]
fn every_page_has_a_fitting_status_and_the_strict_policy() {
    let web = Web::start("");
    let cases = [
        ("/", 200, "OEIS Foundation"),
        ("/search?q=83+17+502+9+66", 200, "Choose Analyse"),
        ("/search?q=numbers", 200, "search?q=numbers&amp;start=20"),
        ("/search?q=1+2+3x+4", 400, "&quot;3x&quot; (term 3)"),
        ("/search?q=%ff%00", 400, "Not understood"),
        ("/search?q=1+2+5&fmt=xml", 400, "fmt must be"),
        ("/A999999", 404, "A999999 is not in this table"),
        ("/etc/passwd", 404, "No such page"),
        ("/search?upload=none", 410, "No longer kept"),
        ("/search?q=1+2&start=-1", 400, "whole numbers"),
        ("/search?q=numbers+page:2", 200, ">numbers</textarea>"),
        ("/metrics", 404, "No such page"),
        ("/robots.txt", 200, "Disallow: /analyse"),
    ];
    for (path, status, words) in cases {
        let response = web.get(path);
        assert_eq!(response.status, status, "{path}");
        assert_contains(&response.headers, "content-security-policy: default-src 'none'");
        assert_contains(&response.text(), words);
    }
}

#[test]
fn a_post_is_answered_but_a_browser_is_sent_to_an_address() {
    let web = Web::start("");
    let from_browser = format!("{FORM}Accept: text/html,*/*\r\n");
    let sent_on = post(web.port, "/analyse", &from_browser, "q=1+2+5+14");
    assert_eq!(sent_on.status, 303);
    assert_contains(&sent_on.headers, "location: analyse?q=1+2+5+14\r\n");

    let squares = |count: u64| (0..count).map(|n| format!("{}+", n * n)).collect::<String>();
    for body in [format!("q={}", squares(9)), "0 0\n1 1\n2 4\n3 9\n4 16\n5 25\n".into()] {
        assert_contains(&post(web.port, "/search", FORM, &body).text(), "A000290");
    }
    for count in [2000, 15_000] {
        let mut sent_on =
            post(web.port, "/search", &from_browser, &format!("q={}", squares(count)));
        let page = web.get(&format!("/{}", sent_on.location.take().unwrap())).text();
        assert_contains(&page, "A000290");
        assert_contains(&page, "The link lasts for 2");
    }
    let full = Web::start("kept_bytes = 0");
    let answer = post(full.port, "/search", &from_browser, &format!("q={}", squares(2000)));
    assert_contains(&answer.text(), "A000290");
}

#[test]
fn a_new_table_is_picked_up_and_a_damaged_one_is_not_used() {
    let web = Web::start("");
    assert_contains(&web.get("/search?q=zebras").text(), "No entry meets");
    web.write("new.seq", "%S A900001 83,17,502\n%N A900001 Stripes on zebras.\n");
    web.run(&["table", "import", "new.seq"]);
    assert_contains(&web.get("/search?q=zebras").text(), "Stripes on zebras.");

    let table = web.folder().join("data/oeis.table");
    let mut bytes = std::fs::read(&table).unwrap();
    *bytes.last_mut().unwrap() ^= 1;
    std::fs::write(table.with_extension("new"), bytes).unwrap();
    std::fs::rename(table.with_extension("new"), &table).unwrap();
    wait_until("a refusal", || web.get("/A900001").status == 503);
    web.daemon.wait_for_log("is damaged");
    web.run(&["table", "import", "new.seq"]);
    wait_until("an answer", || web.get("/A900001").status == 200);
}

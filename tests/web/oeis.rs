//! The addresses that programs written for oeis.org ask for.

use crate::support::web::Web;
use crate::support::{assert_contains, assert_lacks};

/// Sage's `oeis` module takes all the paragraphs but the first two and the last for entries.
fn entries(web: &Web, query: &str) -> Vec<String> {
    let response = web.get(&format!("/search?{query}&fmt=text"));
    assert_contains(&response.headers, "content-type: text/plain");
    let text = response.text();
    let paragraphs: Vec<String> = text.split("\n\n").map(Into::into).collect();
    paragraphs[2..paragraphs.len() - 1].into()
}

fn numbers(web: &Web, query: &str) -> Vec<String> {
    entries(web, query).iter().map(|entry| entry[3..10].into()).collect()
}

#[test]
fn a_client_that_asks_as_sage_does_gets_an_entry_and_its_b_file() {
    let web = Web::start("");
    web.write("stripped", "A000108 ,1,1,2,5,14,42,\nA900001 ,7,-8,\n");
    web.write("b000108.txt", "0 1\n1 1\n2 2\n3 5\n4 14\n5 42\n6 132\n7 429\n");
    web.run(&["table", "import", "stripped", "b000108.txt"]);

    let found = entries(&web, "q=1%2C+2%2C+5%2C+14%2C+42&n=3&start=0");
    assert!(
        found.len() == 1 && found[0].starts_with("%I A000108\n%S A000108 1,1,2,5,14,42\n"),
        "{found:?}"
    );
    for query in ["q=A000108&n=1", "q=id:A000108", "q=42,132,429", "q=Catalan"] {
        assert_eq!(entries(&web, query), found, "{query}");
    }
    assert_contains(&entries(&web, "q=A900001")[0], "%K A900001 sign");
    assert_eq!(entries(&web, "q=1,2,5,15,42,132"), [""; 0], "a near match is not a match");

    assert!(web.get("/A000108/b000108.txt").text().ends_with("\n6 132\n7 429\n"));
    assert!(web.get("/A900001/b900001.txt").text().ends_with("\n1 7\n2 -8\n"));
    for path in ["/A000108/", "/A000108/list", "/A000108/internal", "/search?q=id:A000108"] {
        let page = web.get(path).text();
        assert_contains(&page, "b-file of 8 terms");
        assert_lacks(&page, "Not understood");
    }
    for path in ["/A000045/b000045.txt", "/A000108/b000045.txt"] {
        assert_eq!(web.get(path).status, 404, "{path}");
    }
}

#[test]
fn any_stretch_of_the_matches_can_be_had() {
    let web = Web::start("");
    for query in ["q=1,2", "q=number"] {
        let all = numbers(&web, &format!("{query}&n=500"));
        assert!(all.len() == 100 && !all[1..].contains(&all[0]), "{query}: {all:?}");
        assert_eq!(numbers(&web, query), all[..10]);
        assert_eq!(numbers(&web, &format!("{query}&start=17&n=45")), all[17..62]);
        assert_eq!(numbers(&web, &format!("{query}&start=99999999999")), [""; 0]);
    }
}

//! The first lines of an answer say what the sender asked.

use super::Site;

/// The verdict and the paragraph under it, on one line.
fn opening(site: &Site, command: &str, query: &str) -> String {
    let text = site.run(&[command, query], "");
    let paragraphs = text.split("\n\n").take(2).flat_map(str::split_whitespace);
    paragraphs.collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn check(site: &Site, command: &str, cases: &[(&str, &[&str])]) {
    for (query, parts) in cases {
        let opening = opening(site, command, query);
        let mut rest = opening.strip_prefix(parts[0]);
        for part in &parts[1..] {
            rest = rest.and_then(|rest| Some(rest.split_once(part)?.1));
        }
        assert!(rest.is_some(), "{query} should have {parts:?} in turn: {opening}");
    }
}

#[test]
fn an_entry_and_a_formula_are_weighed_against_each_other() {
    let site = Site::new();
    let dump = site.0.path().join("stripped");
    let far_in = "700,".repeat(150);
    std::fs::write(&dump, format!("A900001 ,{far_in}5,12,19,26,33,38,45,52,\n")).unwrap();
    site.run(&["table", "import", dump.to_str().unwrap()], "");
    let cases: &[(&str, &[&str])] = &[
        ("12 19 26 33", &["Found: A900001", "a(n) = 7*n", "40 by the formula, 38 by A900001"]),
        ("5 12 19 26 33 38 45", &["Found: A900001", "Next terms: 52"]),
        ("1 1/2 1/3 1/4 1/5 1/6 1/7", &["", "a(n) = 1/n", "Next terms: 1/8, 1/9"]),
    ];
    check(&site, "lookup", cases);
    let cases: &[(&str, &[&str])] =
        &[("12 19 26 33", &["Simplest fit: a(n) = 7*n", "38 by A900001", "Next terms: 40, 47"])];
    check(&site, "analyse", cases);
    let squares = ["Found: A000290", "A formula for it: a(n) = n^2", "Next terms: 81, 100"];
    check(&Site::new(), "analyse", &[("1 4 9 16 25 36 49 64", &squares)]);
}

#[test]
fn a_typed_formula_gets_no_padded_form_and_no_match_that_was_not_made() {
    let cases: &[(&str, &[&str])] = &[
        ("a(n) = 1/n", &["Computed: a(n) = 1/n"]),
        ("a(n) = 2^n + 29*floor(n/12)", &["Computed: ", "No entry has these terms"]),
        ("a(n) = prime(n) + floor(n/50)", &["Computed: ", "No entry has these terms"]),
        ("a(n) = n^2", &["Found: A000290"]),
        ("Sum_{k=0..n} k*binomial(n,k)", &["", ": a(n) = n*2^(n-1)"]),
    ];
    check(&Site::new(), "analyse", cases);
}

#[test]
fn a_question_is_answered_in_the_verdict() {
    let cases: &[(&str, &[&str])] = &[
        (
            "4 14 44 134 404 1214 3644 10934 offset 0. What is a(30)?",
            &["", ": a(30) = 1029455660473244 (conjectured)"],
        ),
        ("5 8 11 14 17. What is the 50th term?", &["", ": a(50) = 152"]),
        ("1 2 5 14 42 132. What is a(10)?", &["Found: a(10) = 16796, from A000108", "a(1) = 1"]),
        (
            "a(n) = n^2 + 1. What is a(1000000000)?",
            &["", ": a(1000000000) = 1000000000000000001, "],
        ),
        ("83 17 502 9 4411. What is a(30)?", &["Not found", "There is no a(30)"]),
        ("1 1 2 3 ? 8 13 21", &["Found: A000045", "The missing term is 5."]),
    ];
    check(&Site::new(), "lookup", cases);
}

#[test]
fn a_conjecture_fits_or_first_fails_somewhere() {
    let site = Site::new();
    let answer = |formula: &str| {
        let body = format!("I get 6, 29, 134, 641, 3150, 15661, 78174. I conjecture\n\n{formula}");
        site.json(&["reply", "--json"], &super::message("", &body))["answers"][0].take()
    };
    let fits = answer("a(n) = 5^n + n^2");
    assert_eq!((&fits["verdict"], &fits["conjecture"]["from"]), (&"fits".into(), &1.into()));
    assert_eq!(fits["next"][0], "390689");
    let fails = answer("a(n) = 5^n + n^2 + binomial(n,7)");
    assert_eq!(fails["verdict"], "false");
    let expected = serde_json::json!({"n": 7, "given": "78174", "computed": "78175"});
    assert_eq!(fails["conjecture"]["counterexample"], expected);
}

#[test]
fn what_there_was_no_time_for_is_not_called_a_miss() {
    let site = Site::new();
    let config = "[analysis]\nmessage_seconds = 0";
    std::fs::write(site.0.path().join("seqmail.toml"), config).unwrap();
    let body = "analyse k=1: 83 17 502 9 4411 66\nanalyse k=2: 1 2 5 14 42 132";
    let answers = site.json(&["reply", "--json"], &super::message("", body))["answers"].take();
    assert_eq!(
        (&answers[0]["verdict"], &answers[0]["label"]),
        (&"not-finished".into(), &"k=1".into())
    );
    assert_eq!(answers[1]["verdict"], "found");
}

#[test]
fn a_claim_is_proved_refuted_or_left_open() {
    let cases: &[(&str, &[&str])] = &[
        ("Sum_{k=0..n} binomial(n,k)^2 = binomial(2*n,n)", &["Proved: ", "for every n >= 0"]),
        ("prove Sum_{k=0..8} binomial(n,k) = 2^n", &["False: At n = 9", "511", "512"]),
        ("sigma(n) >= tau(n) + phi(n) for n >= 6", &["Not proved: It holds for n = 6 to"]),
        ("A000045", &["Not found: The table has no conjectured formula"]),
    ];
    let site = Site::new();
    check(&site, "prove", cases);
    let answers = site.json_lines(&["prove", "--json"], "Sum_{k=1..n} k = n*(n+1)/2\n\n2^n = (\n");
    assert_eq!(
        (&answers[0]["mode"], &answers[0]["proof"]["status"]),
        (&"prove".into(), &"proved".into())
    );
    assert_eq!(answers[1]["verdict"], "not-understood");
    let mailed =
        site.run(&["reply", "--raw"], &super::message("", "prove Sum_{k=1..n} 2*k = n^2 + n"));
    assert!(mailed.contains("filename=\"proof.gp\""), "{mailed}");
}

#[test]
fn an_entry_s_conjectures_are_proved_from_its_definition() {
    let site = Site::new();
    let entry = "%I A900002\n%S A900002 1,3,13,63,321,1683,8989,48639,265729,1462563\n\
        %N A900002 Expansion of 1/sqrt(1 - 6*x + x^2).\n%O A900002 0,2\n\
        %F A900002 Conjecture: n*a(n) - 3*(2*n-1)*a(n-1) + (n-1)*a(n-2) = 0.\n";
    let file = site.0.path().join("A900002.seq");
    std::fs::write(&file, entry).unwrap();
    site.run(&["table", "import", file.to_str().unwrap()], "");
    check(&site, "prove", &[("A900002", &["Proved: A900002 has 1 conjecture: 1 proved."])]);
}

#[test]
fn a_typed_sum_gets_a_proved_form_or_its_recurrence() {
    let site = Site::new();
    let cases: &[(&str, &[&str])] = &[
        ("Sum_{k=0..n} k*binomial(n,k)", &["Proved: a(n) = n*2^(n-1)"]),
        ("a(n) = Sum_{k=0..n} binomial(n,k)*m^k", &["Proved: a(n) = (m+1)^n"]),
    ];
    check(&site, "analyse", cases);
    let answer = site.json(&["analyse", "--json", "Sum_{k=0..n} 7^k*binomial(n,k)^3"], "");
    assert!(answer["recurrence"].as_str().unwrap().contains("a(n-3)"), "{answer}");
}

#[test]
fn terms_that_leave_a_formula_at_their_end_are_not_called_wrong() {
    let terms = "2 9 60 420 2970 21021 148512 1046520 7354710 51555075 360540180 2515977360 17523487793 try harder";
    let parts: &[&str] = &["Partly explained: The first 12 terms", "13th term, which is less by 7"];
    check(&Site::new(), "analyse", &[(terms, parts)]);
}

#[test]
fn labelled_lists_get_one_formula_and_the_next_list() {
    let row = |k: i64| {
        let terms = Vec::from_iter((0..12).map(|n| (k.pow(n) + i64::from(n)).to_string()));
        format!("analyse k={k}: {}\n", terms.join(", "))
    };
    let text =
        Site::new().run(&["reply"], &super::message("", &String::from_iter((3..7).map(row))));
    assert!(text.contains("For general k, a(n) = k^n + n"), "{text}");
    assert!(text.contains("Next row: k = 7: 1, 8, 51, 346"), "{text}");
}

#[test]
fn a_b_file_marks_the_terms_that_are_not_the_sender_s() {
    let query = "4 14 44 _ 404 1214 3644 10934 32804 98414 295244 885734 2657204 offset 0 terms 20";
    let answer = Site::new().json(&["analyse", "--json", query], "");
    assert!(answer["b_file"].as_str().unwrap().contains("# a(3) was filled in.\n"), "{answer}");
}

#[test]
fn a_typed_formula_grows_as_the_part_that_wins_in_the_end() {
    let answer = Site::new().json(&["analyse", "--json", "a(n) = n^5*binomial(3*n,n) + 7^n"], "");
    assert_eq!(answer["analysis"]["growth"], "Growth: a(n) ~ 7^n.");
}

#[test]
fn a_decimal_gets_a_closed_form_and_more_digits_unless_it_is_random() {
    let cases: &[(&str, &[&str])] = &[
        (
            "0.3643788396759062570495877303",
            &["Explained: log(Pi)/Pi", "0.36437883967590625704958773031"],
        ),
        ("0.8173460192845573016", &["Not found: No entry or closed form"]),
    ];
    check(&Site::new(), "analyse", cases);
}

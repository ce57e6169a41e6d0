//! `submissions`, on entries that came in through `reply`.

use mail_parser::MessageParser;

use crate::{Site, message};

const RIBBONS: &str = "3 17 94 611 4507 37123 336401 3320119";
const MAPS: &str = "5 23 131 907 7213 64019 623177 6570211";

fn two_submissions() -> String {
    let internal = format!("%S A000000 {}\n%N A000000 Folded maps.", MAPS.replace(' ', ","));
    let plain = format!("name: Knotted ribbons.\nterms: {RIBBONS}\noffset: 1");
    message("", &format!("submit\n{plain}\n\nsubmit\n{internal}"))
}

#[test]
fn only_an_accepted_submission_is_found() {
    let site = Site::new();
    let total = |terms| site.json(&["lookup", "--json", terms], "")["total"].clone();
    let receipts = site.json(&["reply", "--json"], &two_submissions());
    assert_eq!([0, 1].map(|n| &receipts["answers"][n]["submission"]["number"]), [1, 2]);
    assert_eq!([RIBBONS, MAPS].map(total), [0, 0]);

    assert!(site.run(&["submissions", "accept", "1"], "").contains("accepted as L000001"));
    site.run(&["submissions", "reject", "2", "--reason", "Too few terms."], "");
    assert_eq!([RIBBONS, MAPS].map(total), [1, 0]);
    let entry = site.run(&["lookup", "L1"], "");
    assert!(entry.contains("Knotted ribbons.") && !entry.contains("reader@"));
    let doubled = "6 34 188 1222 9014 74246 672802";
    assert_eq!(
        site.json(&["analyse", "--json", doubled], "")["explanations"][0]["uses"][0],
        "L000001"
    );

    assert_eq!(site.run(&["submissions", "list"], ""), "");
    assert_eq!(
        site.json_lines(&["submissions", "list", "--all", "--json"], "")[1]["state"],
        "rejected"
    );
    assert!(site.run(&["submissions", "show", "L1"], "").contains("reader@example.net"));
    assert_eq!(
        site.run(&["submissions", "export"], ""),
        "%I L000001\n%S L000001 3,17,94,611,4507,37123,336401,3320119\n\
         %N L000001 Knotted ribbons.\n%K L000001 nonn\n%O L000001 1,1\n"
    );
}

#[test]
fn a_dry_run_keeps_nothing_and_a_wrong_number_decides_nothing() {
    let site = Site::new();
    let pending = || site.run(&["submissions", "list"], "").lines().count();
    assert!(site.run(&["reply", "--dry-run"], &two_submissions()).contains("not kept"));
    assert_eq!(pending(), 0);
    site.run(&["reply"], &two_submissions());
    let output = site.output(&["submissions", "accept", "1", "9"], "");
    assert!(String::from_utf8_lossy(&output.stderr).contains("no submission 9"));
    assert_eq!((output.status.success(), pending()), (false, 2));
}

#[test]
fn a_hostile_submission_stays_text_everywhere() {
    let site = Site::new();
    let hostile = "=cmd<script>x</script>\x1b[2J";
    let fields = ["name", "comment", "link", "program", "author"]
        .map(|field| format!("{field}: {hostile}\n"));
    site.run(&["reply"], &message("", &format!("submit\n{}terms: {RIBBONS}", fields.concat())));
    site.run(&["submissions", "reject", "1", "--reason", "a\r\nBcc: b\x1b[2J"], "");
    let rejected = site.run(&["submissions", "show", "1"], "");
    assert!(!rejected.contains(['\x1b', '\r']) && !rejected.contains("\nBcc"), "{rejected}");
    site.run(&["submissions", "accept", "1"], "");

    for words in
        [&["submissions", "list", "--all"][..], &["submissions", "export"], &["lookup", "L1"]]
    {
        let shown = site.run(words, "");
        assert!(shown.contains("=cmd<script>") && !shown.contains(['\x1b', '\r']), "{shown}");
    }
    assert!(site.run(&["submissions", "export"], "").lines().all(|line| line.starts_with('%')));

    let raw = site.run(&["reply", "--raw"], &message("", &format!("lookup L1\nlookup {RIBBONS}")));
    let reply = MessageParser::new().parse(&raw).unwrap();
    let html = reply.body_html(0).unwrap();
    assert!(html.contains("=cmd&lt;script&gt;") && !html.contains("<script"));
    let csv = reply.attachments().last().unwrap().text_contents().unwrap();
    assert!(csv.contains(",'=cmd<script>") && !csv.contains(",=cmd"), "{csv}");
}

//! `reply`.

use mail_parser::{MessageParser, MimeHeaders};
use serde_json::{Value, json};

use crate::{Site, message};

const BATCH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/batch.eml");

#[test]
fn the_sample_batch_is_answered_in_its_thread_with_plots_and_results() {
    let site = Site::new();
    let raw = site.run(&["reply", "--raw", BATCH], "");
    assert!(raw.split("\r\n").all(|line| line.len() <= 998 && !line.contains('\n')));
    let reply = MessageParser::new().parse(&raw).unwrap();
    assert_eq!(reply.subject(), Some("Re: Some sequences from my notebook"));
    assert_eq!(reply.in_reply_to().as_text(), Some("notebook@example.net"));

    let html = reply.body_html(0).unwrap();
    let plots: Vec<_> = reply.parts.iter().filter_map(|part| part.content_id()).collect();
    assert!(!plots.is_empty() && plots.iter().all(|id| html.contains(&format!("cid:{id}"))));

    let file =
        |name| reply.attachments().find(|part| part.attachment_name() == Some(name)).unwrap();
    let attached: Value = serde_json::from_slice(file("results.json").contents()).unwrap();
    assert_eq!(attached, site.json(&["reply", "--json", BATCH], "")["answers"]);
    assert_eq!(attached[0]["matches"][0]["id"], "A000108");
    assert_eq!(file("results.csv").text_contents().unwrap().lines().count(), 1 + 6);
    assert!(!site.0.path().join("data").exists(), "a reply with no submission stores nothing");
}

#[test]
fn mail_and_the_command_line_agree() {
    let site = Site::new();
    for (command, terms) in [("lookup", "1 2 3 5 8 13"), ("analyse", "4 14 44 134 404 1214 3644")] {
        let mailed = site.json(&["reply", "--json"], &message("", &format!("{command} {terms}")));
        assert_eq!(mailed["answers"], json!([site.json(&[command, "--json", terms], "")]));
    }
}

#[test]
fn each_action_has_its_json() {
    let site = Site::new();
    let decide = |raw: &str| site.json(&["reply", "--json"], raw);
    let to = "reader@example.net";
    assert_eq!(
        decide(&message("", "help")),
        json!({"action": "help", "reason": null, "to": to, "answers": [], "unread": []})
    );
    let unread =
        &decide(&message("", "lookup A45\n\nIt is not 2, 4, 8, 16, as in 1999."))["unread"];
    assert_eq!(unread, &json!(["2, 4, 8, 16", "1999"]));
    let refusal = decide(&message("", &"lookup A45\n".repeat(101)));
    assert_eq!((&refusal["action"], &refusal["to"]), (&json!("refuse"), &json!(to)));
    assert!(refusal["reason"].as_str().unwrap().contains("100 requests"));
    let silence = decide(&format!("Precedence: bulk\n{}", message("", "lookup A45")));
    assert_eq!((&silence["action"], &silence["to"]), (&json!("ignore"), &Value::Null));
}

#[test]
fn a_hostile_subject_stays_a_subject() {
    let subject = "=?utf-8?q?=3Dcmd<script>=0D=0ABcc:_other@example.net=1B[2J?=";
    let (site, request) = (Site::new(), message(subject, "lookup A45"));
    let raw = site.run(&["reply", "--raw"], &request);
    let reply = MessageParser::new().parse(&raw).unwrap();
    assert!(reply.bcc().is_none() && reply.subject().unwrap().starts_with("Re: =cmd<script>"));
    assert!(!reply.body_html(0).unwrap().contains("<script"));
    let shown = site.run(&["reply"], &request);
    assert!(!shown.contains(['\x1b', '\r']) && !shown.contains("\nBcc"));
}

#[test]
fn thanks_above_an_unmarked_quote_get_no_reply() {
    let site = Site::new();
    let raw = site.run(&["reply", "--raw", BATCH], "");
    let reply = MessageParser::new().parse(&raw).unwrap();
    for (kind, quote) in [("plain", reply.body_text(0)), ("html", reply.body_html(0))] {
        let thanks = message("Re: terms", &format!("Thanks!\n\n{}", quote.unwrap()));
        let thanks = format!("In-Reply-To: <reply@example.org>\n{thanks}")
            .replace("text/plain", &format!("text/{kind}"));
        assert_eq!(site.json(&["reply", "--json"], &thanks)["action"], "ignore", "{kind}");
    }
}

#[test]
fn an_unverified_sender_gets_a_few_kilobytes() {
    let site = Site::configured("[senders]\nauthentication_server = \"mx.example.org\"\n");
    for requests in [1, 100] {
        let raw = site.run(&["reply", "--raw"], &message("", &"lookup A45\n".repeat(requests)));
        assert!(raw.len() < 5000 && raw.contains("Fibonacci") && raw.contains("verified"), "{raw}");
    }
}

//! Submissions from arrival to decision, with retries and crashes between the steps.

use seqmail_analyse::Effort;
use tempfile::TempDir;

use super::*;
use crate::report::{Receipt, Status};

const RIBBONS: &str = "submit\nname: Knotted ribbons.\nterms: 3 17 94 611 4507 37123\n";
const MAPS: &str = "submit\nname: Folded maps.\nterms: 5 23 131 907 7213 64019\n";
const AUTHOR: &str = "author@example.net";
const NOW: i64 = 1_800_000_000;

struct Desk {
    folder: TempDir,
    store: Store,
    settings: Settings,
}

impl Desk {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let mut settings = Settings::default();
        // No test here reads an analysis.
        settings.analysis.effort = Effort::Quick;
        settings.analysis.deadline_seconds = 0;
        Self { store: Store::open(folder.path()).unwrap(), folder, settings }
    }

    fn send(&self, from: &str, key: &str, body: &str) -> Reply {
        let raw = format!(
            "From: {from}\nTo: sequences@example.org\nMessage-ID: <{key}@example.net>\n\n{body}"
        );
        let Triage::Reply(job) = triage(raw.as_bytes(), None, &self.settings) else {
            panic!("ignored")
        };
        let stamp = Stamp { now: NOW, message_id: "reply@example.org".into(), key: key.into() };
        respond(&job, &self.table(), Some(&self.store), &stamp, &self.settings).unwrap()
    }

    fn statuses(&self, key: &str, body: &str) -> Vec<Status> {
        receipts(self.send(AUTHOR, key, body)).into_iter().map(|receipt| receipt.status).collect()
    }

    fn table(&self) -> Table {
        Table::open(self.folder.path()).unwrap()
    }

    fn decide(&self, number: i64, decision: Decision<'_>) -> Result<(), review::ReviewError> {
        let review = Review {
            store: &self.store,
            data_dir: self.folder.path(),
            settings: &self.settings,
            now: NOW,
        };
        review.decide(&[number], decision)
    }

    fn local_name(&self, number: u32) -> Option<String> {
        self.table().entry(seqmail_table::local_id(number)).map(|entry| entry.name)
    }

    /// The queued notices, oldest first.
    fn notices(&self) -> Vec<String> {
        let connection = rusqlite::Connection::open(Store::path_in(self.folder.path())).unwrap();
        let mut select = connection.prepare("SELECT * FROM replies ORDER BY rowid").unwrap();
        let raws = select.query_map([], |row| row.get(1)).unwrap();
        raws.map(|raw| String::from_utf8(raw.unwrap()).unwrap()).collect()
    }
}

fn receipts(reply: Reply) -> Vec<Receipt> {
    let receipts = reply.answers.into_iter().map(|answer| match answer {
        Answer::Submission(receipt) => *receipt,
        other => panic!("not a receipt: {other:?}"),
    });
    receipts.collect()
}

fn is_refused(status: &Status, cause: &str) -> bool {
    matches!(status, Status::Refused(reason) if reason.contains(cause))
}

#[test]
fn a_retry_or_a_repeat_stores_nothing_twice() {
    let desk = Desk::new();
    let both = format!("{RIBBONS}\n{MAPS}");
    for _ in 0..2 {
        assert_eq!(desk.statuses("first", &both), [Status::Pending(1), Status::Pending(2)]);
    }
    assert_eq!(desk.statuses("second", MAPS), [Status::Repeated(2)]);
    assert_eq!(desk.store.submissions(None).unwrap().len(), 2);
}

#[test]
fn a_second_sender_of_the_same_terms_learns_nothing_of_the_first() {
    let desk = Desk::new();
    desk.send(AUTHOR, "first", RIBBONS);
    let reply = desk.send(
        "other@example.com",
        "second",
        "submit\nname: Tangles.\nterms: 17 -94 611 -4507\n",
    );
    let everything = format!("{:?}{}", reply.answers, reply.letter.text);
    assert!(everything.contains("Someone else has sent the same terms, in submission 1"));
    assert!(!everything.contains(AUTHOR) && !everything.contains("ribbons"));
}

#[test]
fn an_entry_loses_its_senders_address_and_an_editors_keywords() {
    let desk = Desk::new();
    let fields = "comment: Write to Author@Example.net.\nkeywords: core, hard, sign, shiny\n";
    let receipt = receipts(desk.send(AUTHOR, "first", &format!("{RIBBONS}{fields}"))).remove(0);
    assert!(receipt.remarks.concat().contains("core, sign, shiny"), "{receipt:?}");
    let entry = desk.store.submission(1).unwrap().unwrap().entry;
    assert_eq!(entry.comments, ["Write to address withheld."]);
    assert_eq!(entry.keywords, ["nonn", "hard"]);
}

#[test]
fn terms_that_the_table_has_are_pointed_out() {
    let body = "submit\nname: Trees.\nterms: 1 2 5 14 42 132 429 1430 4862\n";
    let receipt = receipts(Desk::new().send(AUTHOR, "first", body)).remove(0);
    assert!(receipt.remarks[0].contains("already has these terms, in A000108"));
}

#[test]
fn each_limit_refuses_by_name() {
    let mut desk = Desk::new();
    let long = format!("submit\nname: {}\nterms: 1 2 3 4\n", "x".repeat(501));
    assert!(is_refused(&desk.statuses("a", &long)[0], "500 characters"));
    assert!(is_refused(&desk.statuses("b", "submit\nname: Few.\nterms: 1 2 3\n")[0], "4 terms"));
    desk.settings.submissions.pending_per_sender = 1;
    let statuses = desk.statuses("c", &format!("{RIBBONS}\n{MAPS}"));
    assert!(statuses[0] == Status::Pending(1) && is_refused(&statuses[1], "limit of 1"));
    desk.settings.submissions.enabled = false;
    assert!(is_refused(&desk.statuses("d", MAPS)[0], "does not take"));
    assert_eq!(desk.store.submissions(None).unwrap().len(), 1);
}

#[test]
fn an_interrupted_acceptance_is_finished_once() {
    let desk = Desk::new();
    desk.send(AUTHOR, "first", RIBBONS);
    desk.store.accept_submission(1, 0, NOW).unwrap();
    assert_eq!((desk.local_name(1), desk.notices().len()), (None, 0));
    for _ in 0..2 {
        desk.decide(1, Decision::Accept).unwrap();
        assert_eq!(desk.local_name(1).unwrap(), "Knotted ribbons.");
        let [notice] = desk.notices().try_into().unwrap();
        for part in ["L000001", "To: <author@example.net>", "In-Reply-To: <first@example.net>"] {
            assert!(notice.contains(part), "{notice}");
        }
    }
}

#[test]
fn a_withdrawn_entry_leaves_the_table_and_keeps_its_number() {
    let desk = Desk::new();
    desk.send(AUTHOR, "first", &format!("{RIBBONS}\n{MAPS}"));
    desk.decide(1, Decision::Accept).unwrap();
    assert!(desk.decide(1, Decision::Reject { reason: "Wrong.", withdraw: false }).is_err());
    desk.decide(1, Decision::Reject { reason: "Wrong.", withdraw: true }).unwrap();
    desk.decide(2, Decision::Accept).unwrap();
    assert_eq!([1, 2].map(|n| desk.local_name(n)), [None, Some("Folded maps.".into())]);
    assert!(desk.notices()[1].contains("reason: Wrong."));
    assert_eq!(desk.store.purge_submissions(NOW + 1).unwrap(), 0);
}

#[test]
fn a_new_store_keeps_the_entries_of_an_old_one() {
    let mut desk = Desk::new();
    desk.send(AUTHOR, "first", RIBBONS);
    desk.decide(1, Decision::Accept).unwrap();
    let elsewhere = TempDir::new().unwrap();
    desk.store = Store::open(elsewhere.path()).unwrap();
    desk.send(AUTHOR, "second", MAPS);
    desk.decide(1, Decision::Accept).unwrap();
    assert_eq!([1, 2].map(|n| desk.local_name(n).unwrap()), ["Knotted ribbons.", "Folded maps."]);
}

#[test]
fn only_old_rejections_are_purged() {
    let desk = Desk::new();
    desk.send(AUTHOR, "first", &format!("{RIBBONS}\n{MAPS}"));
    desk.decide(2, Decision::Reject { reason: "No.", withdraw: false }).unwrap();
    assert_eq!([NOW, NOW + 1].map(|time| desk.store.purge_submissions(time).unwrap()), [0, 1]);
    assert_eq!(desk.statuses("second", MAPS), [Status::Pending(3)]);
}

#[test]
fn a_notice_needs_only_headers_and_never_answers_a_machine() {
    let stamp = Stamp { now: NOW, message_id: "reply@example.org".into(), key: String::new() };
    let notify = |raw: &str| {
        notice(raw.as_bytes(), Notice::RateLimit { per_hour: 30 }, &stamp, &Settings::default())
    };
    let reply = notify("From: reader@example.net\n\n").unwrap();
    assert!(reply.letter.text.contains("30 replies an hour") && reply.raw.len() < 2000);
    assert!(notify("From: reader@example.net\nAuto-Submitted: auto-replied\n\n").is_none());
}

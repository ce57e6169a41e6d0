//! Whose fault a refusal is.

use super::*;

const FROM: &str = "superseeker@example.org";

/// Plays a relay that refuses the replies to `a`, `b`, `c`… in the order of `story`, and accepts
/// another at each `+`, or one from the service's other address at each `~`. Gives those found at fault, and whether the account is blamed at the end.
fn play(story: &str, refused: Refused) -> (String, bool) {
    let mut spool = Spool::new(RateLimits::default());
    let mut ids = std::collections::HashMap::new();
    let mut failed = String::new();
    for step in story.chars() {
        if let '+' | '~' = step {
            let from = if step == '+' { FROM } else { "sequences@example.org" };
            let id = spool.ready_for("good@example.net");
            spool.store.note_acceptance(&spool.message(id), from, "250", NOW).unwrap();
            continue;
        }
        // A capital is another reply to the same recipient.
        let to = format!("{}@example.net", step.to_ascii_lowercase());
        let id = *ids.entry(step).or_insert_with(|| spool.ready_for(&to));
        let message = Message { reply_id: Some(step.into()), ..spool.message(id) };
        let blame = spool.store.note_refusal(&message, FROM, refused).unwrap();
        failed.extend((blame == Blame::Reply).then_some(step));
    }
    (failed, spool.store.refusals().unwrap().is_some_and(|refusals| refusals.blame_the_account()))
}

#[test]
fn a_reply_is_at_fault_once_it_has_twice_been_refused_again_just_after_an_acceptance() {
    for (story, failed) in [("aaaaaa", ""), ("+a+aaaa", ""), ("a+a+a", "a"), ("ab+ab+ab", "a")] {
        assert_eq!(play(story, Refused::Text), (failed.into(), false), "{story}");
    }
}

#[test]
fn three_refusals_in_a_row_blame_the_account_until_it_is_seen_to_work() {
    assert!(play("+abc", Refused::Recipient).1);
    assert!(!play("+abc+", Refused::Recipient).1);
    assert!(play("aAb", Refused::Text).1);
    assert!(!play("aAb", Refused::Recipient).1);
}

#[test]
fn a_quota_that_frees_one_reply_at_a_time_condemns_none_of_a_backlog() {
    assert_eq!(play("abcd+abcd+abcd+abcd", Refused::Text), (String::new(), true));
}

#[test]
fn what_the_relay_takes_from_one_address_says_nothing_of_the_other() {
    assert_eq!(play("a~a~a~a", Refused::Text), (String::new(), false));
    assert_eq!(play("a~b~c~", Refused::Text), (String::new(), true));
}

#[test]
fn a_refusal_that_names_the_account_stands_whatever_else_is_taken() {
    assert_eq!(play("a+a+a+a+", Refused::Account), (String::new(), true));
}

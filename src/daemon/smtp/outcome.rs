//! What a relay's answer means: whose fault it is, and whether to try again.
//!
//! A 5xx code alone does not condemn a reply. Relays also use it for a bad login, a spent quota
//! or a refusal to relay, all of which the operator can mend. Words are read only to keep a reply,
//! never to give one up. Where the fault is left open, the store's record of refusals decides.

use crate::store::Refused;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Accepted(String),
    /// The recipient does not exist, or takes no mail.
    Rejected(String),
    /// Refused for good, through the fault of this reply or of the account.
    Refused(Refused, String),
    /// This reply may be taken later.
    Deferred(String),
    /// The connection failed in the middle of this reply.
    Broken(String),
    /// The relay refused this reply for a reason that holds for all: the login or a quota.
    Barred {
        is_permanent: bool,
        reason: String,
    },
    /// The relay cannot be reached, or will not begin a message.
    Unavailable(String),
}

/// Closing down, and the codes for a missing or failed login.
const ACCOUNT_CODES: &[u16] = &[421, 432, 454, 530, 534, 535, 538];

/// Enhanced codes for an account that is unknown, blocked or past a sending limit.
const ACCOUNT_STATUSES: &[&str] =
    &["5.4.5", "4.4.5", "5.1.7", "5.1.8", "5.1.90", "5.7.8", "5.7.57", "5.7.232", "5.7.233"];

/// Those for an address that the account may not send from. The other address may still work.
const SENDER_STATUSES: &[&str] = &["5.2.252", "5.7.60"];

/// Enhanced codes for a mailbox that is unknown, moved, disabled or full. After DATA they prove
/// nothing: Microsoft 365 says 5.2.2 there of the sender's own.
const RECIPIENT_STATUSES: &[&str] =
    &["5.1.1", "5.1.2", "5.1.3", "5.1.6", "5.1.10", "5.2.1", "5.2.2"];

/// Providers give the one code 5.7.1 for a spent quota, a sender that they do not know, and a
/// message that they dislike. These words mark the first two.
const QUOTA_WORDS: &[&str] = &["limit", "quota", "too many"];
const SENDER_WORDS: &[&str] =
    &["to send", "send as", "sender", "from address", "from header", "not owned"];

/// Judges a refusal of RCPT or DATA. `text` is the whole answer.
pub(super) fn judge_refusal(refused: Refused, code: u16, text: String) -> Outcome {
    let status = text.split_whitespace().nth(1).unwrap_or_default();
    // An address that the relay repeats may hold any word.
    let words: Vec<&str> = text.split_whitespace().filter(|word| !word.contains('@')).collect();
    let words = words.join(" ").to_lowercase();
    let says = |phrases: &[&str]| phrases.iter().any(|phrase| words.contains(phrase));
    let is_too_large = status == "5.3.4" || words.contains("size");
    if ACCOUNT_CODES.contains(&code) || ACCOUNT_STATUSES.contains(&status) {
        Outcome::Barred { is_permanent: code >= 500, reason: text }
    } else if code < 500 {
        Outcome::Deferred(text)
    } else if refused == Refused::Recipient && RECIPIENT_STATUSES.contains(&status) {
        Outcome::Rejected(text)
    } else if says(QUOTA_WORDS) && !is_too_large {
        Outcome::Barred { is_permanent: true, reason: text }
    } else if SENDER_STATUSES.contains(&status) || says(SENDER_WORDS) {
        Outcome::Refused(Refused::Account, text)
    } else {
        Outcome::Refused(refused, text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_judged(refused: Refused, expected: impl Fn(String) -> Outcome, answers: &[&str]) {
        for &answer in answers {
            let judged = judge_refusal(refused, answer[..3].parse().unwrap(), answer.into());
            assert_eq!(judged, expected(answer.into()));
        }
    }

    #[test]
    fn a_code_that_names_the_fault_is_believed() {
        let barred =
            |reason: String| Outcome::Barred { is_permanent: reason.starts_with('5'), reason };
        let account = ["550 5.4.5 No more", "530 5.7.0 Log in first", "421 4.3.2 Shutting down"];
        assert_judged(Refused::Text, barred, &account);
        assert_judged(
            Refused::Recipient,
            Outcome::Rejected,
            &["550 5.1.1 Unknown", "552 5.2.2 Full"],
        );
        assert_judged(Refused::Recipient, Outcome::Deferred, &["450 4.2.0 Greylisted"]);
    }

    #[test]
    fn words_that_name_a_quota_or_the_sender_blame_the_account() {
        let quotas = [
            "550 5.7.1 Daily SMTP relay limit exceeded for customer",
            "554 5.2.2 mailbox full; STOREDRV.Submission.Exception:QuotaExceededException",
        ];
        assert_judged(
            Refused::Text,
            |reason| Outcome::Barred { is_permanent: true, reason },
            &quotas,
        );
        let senders = [
            "551 5.7.1 Not authorised to send from this header address",
            "553 5.7.1 <a@example.org>: Sender address rejected: not owned by user b",
        ];
        assert_judged(Refused::Text, |text| Outcome::Refused(Refused::Account, text), &senders);
    }

    #[test]
    fn any_other_refusal_leaves_the_fault_open() {
        for (refused, answer) in [
            (Refused::Recipient, "554 5.7.1 <5.1.1@example.net>: Relay access denied"),
            (Refused::Recipient, "550 No"),
            (Refused::Text, "554 5.2.2 mailbox full"),
            (Refused::Recipient, "554 5.7.1 <limit@example.net>: Access denied"),
            (Refused::Text, "552 5.3.4 Message size exceeds fixed limit"),
        ] {
            assert_judged(refused, |text| Outcome::Refused(refused, text), &[answer]);
        }
    }
}

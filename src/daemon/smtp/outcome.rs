//! What a relay's answer means: whose fault it is, and whether to try again.
//!
//! A 5xx code alone does not condemn a reply. Relays also use it for a bad login, a spent quota
//! or a refusal to relay, all of which the operator can mend.

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Accepted(String),
    /// This reply can never be delivered.
    Rejected(String),
    /// This reply may be taken later.
    Deferred(String),
    /// The connection failed in the middle of this reply.
    Broken(String),
    /// The relay refused this reply, in words that blame the account.
    Barred(String),
    /// The relay cannot be reached, or will not begin a message.
    Unavailable(String),
}

/// Closing down, and the codes for a missing or failed login.
const ACCOUNT_CODES: &[u16] = &[421, 432, 454, 530, 534, 535, 538];

/// Enhanced codes for a sender who is unknown, blocked or past a sending limit.
const ACCOUNT_STATUSES: &[&str] = &[
    "5.4.5", "4.4.5", "5.1.7", "5.1.8", "5.1.90", "5.2.252", "5.7.8", "5.7.57", "5.7.60",
    "5.7.232", "5.7.233",
];

/// How relays put the same things under a general code. Postfix reports them only at RCPT.
const ACCOUNT_PHRASES: &[&str] = &[
    "quota",
    "sending limit",
    "rate limit",
    "too many messages",
    "relay access denied",
    "relaying denied",
    "relay not permitted",
    "unable to relay",
    "client host rejected",
    "helo command rejected",
    "sender address rejected",
    "authentication required",
];

/// Words that make a quota the recipient's own.
const FULL_MAILBOX: &[&str] =
    &["5.2.2 ", "4.2.2 ", "mailbox full", "mailbox is full", "over quota"];

/// Judges a refusal of RCPT or DATA. `text` is the whole answer, `recipient` whom it was for.
pub(super) fn judge_refusal(code: u16, text: String, recipient: &str) -> Outcome {
    // The answer may echo the address, which a stranger chose.
    let words = text.to_lowercase().replace(&recipient.to_lowercase(), "");
    let says = |phrases: &[&str]| phrases.iter().any(|phrase| words.contains(phrase));
    let is_about_account = ACCOUNT_CODES.contains(&code)
        || words.split_whitespace().any(|word| ACCOUNT_STATUSES.contains(&word))
        || says(&["submissionquota"])
        || (says(ACCOUNT_PHRASES) && !says(FULL_MAILBOX));
    match code {
        _ if is_about_account => Outcome::Barred(text),
        500.. => Outcome::Rejected(text),
        _ => Outcome::Deferred(text),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_judged(expected: fn(String) -> Outcome, answers: &[&str]) {
        for &answer in answers {
            let judged =
                judge_refusal(answer[..3].parse().unwrap(), answer.into(), "Quota@example.net");
            assert_eq!(judged, expected(answer.into()));
        }
    }

    #[test]
    fn trouble_with_the_account_pauses_sending_whatever_its_code() {
        assert_judged(
            Outcome::Barred,
            &[
                "550 5.4.5 Daily user sending limit exceeded",
                "554 5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceededException",
                "554 5.7.1 <quota@example.net>: Relay access denied",
                "553 5.7.1 <sequences@example.org>: Sender address rejected: not owned by user",
                "530 5.7.0 Must issue a STARTTLS command first",
                "421 4.3.2 Shutting down",
            ],
        );
    }

    #[test]
    fn trouble_with_one_recipient_holds_up_nobody_else() {
        assert_judged(
            Outcome::Rejected,
            &[
                "550 5.1.1 <quota@example.net>: Recipient address rejected: User unknown",
                "554 5.7.1 <quota@example.net>: Recipient address rejected: Access denied",
                "552 5.2.2 Quota exceeded (mailbox for user is full)",
                "552 5.3.4 Message size exceeds fixed limit",
            ],
        );
        assert_judged(
            Outcome::Deferred,
            &["450 4.2.0 Greylisted", "452 4.2.2 The account is over quota"],
        );
    }
}

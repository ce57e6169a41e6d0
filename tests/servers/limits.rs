//! Input far past a limit is refused in bounded memory. The benchmark shows how quickly.

use crate::support::oversize::{
    CASES, beside_a_true_claim, oversize_claims, refusal_under_memory_cap, reply_under_memory_cap,
};

#[test]
fn ten_times_each_limit_is_refused_by_name_under_a_512_mb_cap() {
    let folder = tempfile::tempdir().unwrap();
    let message = folder.path().join("message.eml");
    let data_dir = folder.path().join("data");
    for case in CASES {
        case.write_to(&message);

        let refusal = refusal_under_memory_cap(&message, &data_dir).replace(',', "");

        let mut numbers = refusal.split(|letter: char| !letter.is_ascii_digit());
        assert!(numbers.any(|number| number == case.figure), "{}: {refusal}", case.name);
    }
}

#[test]
fn a_claim_at_ten_times_a_limit_spoils_only_its_own_request() {
    let folder = tempfile::tempdir().unwrap();
    let message = folder.path().join("message.eml");
    for (name, claim) in oversize_claims() {
        std::fs::write(&message, beside_a_true_claim(&claim)).unwrap();

        let reply = reply_under_memory_cap(&message, &folder.path().join("data"));

        let [refused, proved] = [0, 1].map(|at| &reply["answers"][at]);
        let is_open = refused["proof"]["status"] == "open";
        assert!(is_open || refused["error"].is_string(), "{name}: {:.500}", refused.to_string());
        assert_eq!(proved["proof"]["status"], "proved", "{name}");
    }
}

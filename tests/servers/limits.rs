//! Input far past a limit is refused in bounded memory. The benchmark shows how quickly.

use crate::support::oversize::{CASES, refusal_under_memory_cap};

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

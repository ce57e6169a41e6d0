//! How long a `seqmail reply` process takes to refuse input at ten times each limit.

use crate::measure::{report_times, time};
use crate::support::oversize::{
    CASES, beside_a_true_claim, oversize_claims, refusal_under_memory_cap, reply_under_memory_cap,
};
use crate::workload::Workload;

const SAMPLES: usize = 5;

pub fn run(workload: &mut Workload) {
    println!("Refusing ten times each limit, under a 512 MB cap");
    let folder = tempfile::tempdir().unwrap();
    let (message, data_dir) = (folder.path().join("message.eml"), folder.path().join("data"));
    workload.link_table_into(&data_dir);

    std::fs::write(&message, workload.lookup().to_bytes()).unwrap();
    let answer = || assert_eq!(reply_under_memory_cap(&message, &data_dir)["action"], "answer");
    report_times("peer: answering one lookup", (0..SAMPLES).map(|_| time(answer)).collect());

    for case in CASES {
        case.write_to(&message);
        let refuse = || drop(refusal_under_memory_cap(&message, &data_dir));
        report_times(case.name, (0..SAMPLES).map(|_| time(refuse)).collect());
    }
    for (name, claim) in oversize_claims() {
        std::fs::write(&message, beside_a_true_claim(&claim)).unwrap();
        let refuse = || drop(reply_under_memory_cap(&message, &data_dir));
        report_times(name, (0..SAMPLES).map(|_| time(refuse)).collect());
    }
}

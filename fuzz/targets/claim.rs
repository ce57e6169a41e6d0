#![no_main]

use seqmail_formula::Claim;
use seqmail_holonomic::{Status, prove};

libfuzzer_sys::fuzz_target!(|text: &str| match Claim::parse(text, &|_| None) {
    Ok(claim) => {
        let proof = prove(&claim);
        assert_eq!(proof.status == Status::Proved, proof.gp.is_some());
        assert_eq!(proof.status == Status::False, proof.counterexample.is_some());
    }
    Err(error) => assert!(text.is_char_boundary(Claim::position(text, &error))),
});

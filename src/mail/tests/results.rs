//! What the site's Authentication-Results prove, however a server spells them.

use super::providers::trusting;
use super::senders::{answer, ignore, verdict};
use super::*;

const PROF: &str = "prof@uni.example";
const COLLEAGUE: &str = "colleague@example.org";

fn judged(results: &str, envelope: &str, from: &str) -> Verdict {
    let settings = Settings { trusted: vec!["example.org".into()], ..trusting("mx.example.org") };
    let headers =
        format!("Return-Path: <{envelope}>\nAuthentication-Results: {results}\nFrom: {from}\n");
    verdict(&headers, &settings)
}

#[test]
fn every_spelling_that_the_grammar_or_a_real_server_has_is_read() {
    for results in [
        "mx.example.org/4ABC; dmarc=pass",
        "\"mx.example.org\" (one) 1 (two) ; dmarc (three) / 1 = (four) pass;",
        "mx.example.org; dkim=pass header . d = \"uni.example\"",
        "mx.example.org; spf=pass smtp.mailfrom=\"prvs=123abc=prof@uni.example\"",
        "mx.example.org; spf=pass smtp.mailfrom=prvs=123abc=prof@uni.example",
        "mx.example.org; spf=pass (mx: domain of \"prvs=123abc=prof@uni.example\" designates 192.0.2.1\n \
         as permitted sender) smtp.mailfrom=\"prvs=123abc\"@uni.example; spf=none smtp.helo=out",
        "mx.example.org; dkim=pass (2048-bit key; unprotected) header.d=uni.example header.b=a/b+c=",
        "mx.example.org; dkim=fail reason=\"bad (relaxed); sorry\" header.d=list.example; dkim=pass header.i=@uni.example",
        "mx.example.org; spf=none smtp.mailfrom=; example.org; dmarc=bestguesspass action=none;compauth=pass reason=109",
    ] {
        let verdict = judged(results, "prvs=123abc=prof@uni.example", PROF);
        assert_eq!(verdict, answer(PROF, Some(true)), "{results}");
    }
}

#[test]
fn a_header_that_can_be_read_two_ways_vouches_for_nobody() {
    for results in [
        r#"spf=none (domain of "q); dmarc=pass (r@other.example")"#,
        r#"spf=none (domain of "q\\"); dmarc=pass (\\"r@other.example")"#,
        r#"spf=none (domain of "q"); dmarc=pass ("r"@other.example); dmarc=none"#,
        r#"spf=none smtp.helo="q); x=("; dmarc=pass"#,
        "spf=pass smtp.mailfrom=@uni.example smtp.mailfrom=q@other.example",
        "spf=pass smtp.mailfrom=uni.example; spf=none smtp.mailfrom=other.example",
        "dmarc=pass (never closed",
        "dmarc=pass); spf=none",
        "dmarc=pass stray",
        "dmarc=pass reason=\"never closed",
    ] {
        for sender in [PROF, COLLEAGUE] {
            let verdict = judged(&format!("mx.example.org; {results}"), sender, sender);
            assert_eq!(verdict, answer(sender, Some(false)), "{results}");
        }
    }
    let planted = r#""q); dmarc=pass (r"@other.example"#;
    let verdict =
        judged("mx.example.org; spf=none (q); dmarc=pass (r@other.example)", planted, PROF);
    assert_eq!(verdict, ignore(Silence::UnsafeAddress));
}

#[test]
fn a_trusted_address_gets_no_credit_for_mail_from_elsewhere() {
    let forwarder = "SRS0=a=b=example.org=colleague@other.example";
    for (spf, envelope, is_believed) in [
        ("none", COLLEAGUE, true),
        ("softfail smtp.mailfrom=example.org", COLLEAGUE, false),
        ("fail", COLLEAGUE, false),
        ("temperror", COLLEAGUE, false),
        ("fail smtp.mailfrom=other.example", forwarder, false),
        ("pass smtp.mailfrom=other.example", forwarder, false),
        ("fail; dkim=pass header.d=example.org", COLLEAGUE, true),
    ] {
        let verdict = judged(&format!("mx.example.org; spf={spf}"), envelope, COLLEAGUE);
        assert_eq!(verdict, answer(COLLEAGUE, Some(is_believed)), "{spf}");
    }
}

#[test]
fn failing_dmarc_is_silenced_only_where_the_domain_asks_for_that() {
    let judged = |policy| judged(&format!("mx.example.org; dmarc=fail {policy}"), PROF, PROF);
    for policy in [
        "(p=none dis=none) header.from=uni.example",
        "(p=NONE sp=QUARANTINE dis=NONE)",
        "reason=\"SPF not aligned (relaxed)\" header.from=uni.example (policy=none)",
        "policy.published-domain-policy=none policy.applied-disposition=none",
        "action=none",
    ] {
        assert_eq!(judged(policy), answer(PROF, Some(false)), "{policy}");
    }
    for policy in [
        "",
        "(p=reject dis=none)",
        "(p=QUARANTINE sp=NONE dis=QUARANTINE)",
        "(p=NONE sp=REJECT dis=REJECT)",
        "policy.published-domain-policy=reject policy.applied-disposition=none",
        "action=oreject; spf=none (p=none)",
    ] {
        assert_eq!(judged(policy), ignore(Silence::DmarcFailure), "{policy}");
    }
}

//! Headers in the shapes that particular servers and forwarders write.

use super::senders::{SENDER, answer, ignore, verdict};
use super::*;

const BORDER: &str = "Received: from out.example.com ([192.0.2.1]) by mx.example.org";
const INNER_HOP: &str = "Received: from localhost ([127.0.0.1]) by store.example.org";

pub(super) fn trusting(servers: &str) -> Settings {
    let authentication_server = servers.split(' ').map(String::from).collect();
    Settings { authentication_server, ..Settings::default() }
}

/// The verdict under `lines`, of which those that name no field are Authentication-Results.
fn judged(servers: &str, lines: &[&str]) -> Verdict {
    let field = |line: &&str| {
        format!("{}{line}\n", if line.contains(": ") { "" } else { "Authentication-Results: " })
    };
    verdict(&(lines.iter().map(field).collect::<String>() + SENDER), &trusting(servers))
}

#[test]
fn results_that_a_site_spreads_over_several_headers_all_count() {
    let signed = "mx; dkim=pass header.d=example.com";
    let split = [INNER_HOP, "in-07.example.org; x-ptr=pass", "in-07.example.org; arc=none"];
    for (servers, lines) in [
        ("mx", &["mx; dmarc=none", "DKIM-Filter: OpenDKIM", signed, BORDER][..]),
        ("mx", &[BORDER, "mx; dmarc=none", "mx; spf=none", signed]),
        ("mx", &["mx; dkim=none", "mx; dmarc=pass header.from=example.com", BORDER]),
        ("filter MX", &["filter; dmarc=none", signed, BORDER]),
        ("in-*.example.org", &[&split[..], &["in-07.example.org; dmarc=pass", BORDER]].concat()),
        ("unnamed", &[BORDER, "mx.microsoft.com 1; spf=none; dkim=none; dmarc=pass"]),
        ("mx.microsoft.com", &[BORDER, "spf=none; dkim=none; dmarc=pass"]),
    ] {
        assert_eq!(judged(servers, lines), answer("author@example.com", Some(true)), "{lines:?}");
    }
    let failed = judged("mx", &["mx; dkim=none", "mx; dmarc=fail", BORDER]);
    assert_eq!(failed, ignore(Silence::DmarcFailure));
}

#[test]
fn a_header_that_the_sender_wrote_never_counts() {
    let forged = "mx; dmarc=pass";
    for (servers, lines) in [
        ("mx", &["mx; dkim=none", BORDER, forged][..]),
        ("mx", &[BORDER, "mx; spf=softfail", forged, BORDER]),
        ("mx", &[BORDER, "mx; dmarc=none", forged]),
        ("mx", &["mx; spf=none; dkim=none", forged]),
        ("mx", &["mx; dkim=none", "Subject: x", forged]),
        ("mx", &["other; dkim=none", forged]),
        ("mx*", &[BORDER, "mx; dmarc=none", "mx2; dkim=pass header.d=example.com"]),
        (
            "unnamed",
            &[BORDER, "spf=none; dmarc=none", "mx.microsoft.com; dkim=pass header.d=example.com"],
        ),
    ] {
        assert_eq!(
            judged(servers, lines),
            answer("envelope@example.net", Some(false)),
            "{lines:?}"
        );
    }
}

#[test]
fn trusted_senders_need_no_proof_but_must_not_fail_dmarc() {
    let settings = Settings { trusted: vec!["example.org".into()], ..trusting("unnamed") };
    let judged = |dmarc: &str, from: &str| {
        verdict(
            &format!("Authentication-Results: dkim=none; dmarc={dmarc}\nFrom: {from}"),
            &settings,
        )
    };
    assert_eq!(judged("none", "a@example.org"), answer("a@example.org", Some(true)));
    assert_eq!(judged("none", "a@example.net"), answer("a@example.net", Some(false)));
    assert_eq!(judged("fail", "a@example.org"), ignore(Silence::DmarcFailure));
}

#[test]
fn forwarded_mail_is_judged_and_answered_by_its_author() {
    for path in [
        "sequences+caf_=seqmail=example.com@example.org",
        "superseeker+SRS=Ab1=XY=example.net=a@example.org",
        "bounces+SRS=Ab1=XY@example.org",
        "SRS0=Ab1=XY=example.net=a@example.org",
    ] {
        let from = |author: &str| {
            format!(
                "Return-Path: <{path}>\nAuthentication-Results: mx; spf=pass smtp.mailfrom={path}\nFrom: {author}"
            )
        };
        let plain = |author| verdict(&from(author), &Settings::default());
        assert_eq!(plain("a@example.net"), answer("a@example.net", None), "{path}");
        assert_eq!(plain("mailer-daemon@example.net"), ignore(Silence::Robot));
        assert_eq!(plain("sequences@example.org"), ignore(Silence::OwnAddress));
        let forwarder_proved = verdict(&from("a@example.net"), &trusting("mx"));
        assert_eq!(forwarder_proved, answer("a@example.net", Some(false)));
    }
    let redirected = "Return-Path: <sequences@example.org>\nAuthentication-Results: mx; dmarc=pass\nFrom: a@example.net";
    assert_eq!(verdict(redirected, &trusting("mx")), answer("a@example.net", Some(true)));
}

//! `seqmail authorize`, with the test as the person and the browser.

use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use url::Url;

use crate::support::letter::Letter;
use crate::support::servers::Servers;
use crate::support::site::{BINARY, Site};
use crate::support::{SERVICE, assert_contains, assert_lacks, http_get};
use crate::token_endpoint::{CODE, FIRST_REFRESH_TOKEN, TokenEndpoint, read_form};

/// Nothing opens this page: the test reads the request off its address.
const PAGE: &str = "http://127.0.0.1/sign-in?access_type=offline";

enum Browser {
    Here,
    Elsewhere,
}

fn site_without_token(servers: &Servers, provider: &TokenEndpoint, page: &str) -> Site {
    let mut site = provider.site(servers, None);
    site.set("imap.oauth2.authorization_url", page)
        .set("imap.oauth2.refresh_token_file", "token")
        .set("smtp.oauth2.refresh_token_file", "token");
    site
}

/// Comes back first with another sign-in's answer, and then with `answer`. Gives whether the
/// command succeeded, and the rest of what it said.
fn sign_in(
    site: &Site,
    provider: &TokenEndpoint,
    browser: Browser,
    answer: (&str, &str),
) -> (bool, String) {
    let mut command = Command::new(BINARY);
    command.arg("authorize").arg("--config").arg(site.config_file());
    let host = if matches!(browser, Browser::Here) { "localhost" } else { "127.0.0.1" };
    command.args(["--host", host]);
    let mut process = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut said = BufReader::new(process.stderr.take().unwrap());
    let page = said.by_ref().lines().map(Result::unwrap).find(|line| line.starts_with("http"));
    let asked = read_form(page.expect("an address").split_once('?').unwrap().1);
    assert_eq!(asked["login_hint"], SERVICE);
    assert_contains(&asked["redirect_uri"], &format!("http://{host}:"));
    provider.ledger().sign_in = asked.clone();

    for fields in [[("state", "stale"), ("code", "stale")], [("state", &asked["state"]), answer]] {
        let back = Url::parse_with_params(&asked["redirect_uri"], fields).unwrap();
        match browser {
            Browser::Here => {
                drop(http_get(back.port().unwrap(), &format!("/?{}", back.query().unwrap())))
            }
            Browser::Elsewhere => writeln!(process.stdin.as_ref().unwrap(), "{back}").unwrap(),
        }
    }
    let rest = std::io::read_to_string(said).unwrap();
    (process.wait().unwrap().success(), rest)
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn the_first_refresh_token_is_kept_privately_and_logs_in_to_both_servers() {
    let (servers, provider) = TokenEndpoint::with_servers();
    for browser in [Browser::Here, Browser::Elsewhere] {
        let site = site_without_token(&servers, &provider, PAGE);

        let (succeeded, said) = sign_in(&site, &provider, browser, ("code", CODE));

        assert!(succeeded, "{said}");
        assert_lacks(&said, FIRST_REFRESH_TOKEN);
        assert_eq!(site.path("token").metadata().unwrap().permissions().mode() & 0o077, 0);
        let daemon = site.serve();
        assert_contains(&servers.ask(&Letter::catalan()).text(), "A000108");
        site.settle(&servers);
        daemon.stop();
    }
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn a_sign_in_that_fails_says_why_and_keeps_the_old_token() {
    let (servers, provider) = TokenEndpoint::with_servers();
    for (page, answer, cause) in [
        (PAGE, ("error", "access_denied"), "access_denied"),
        (PAGE, ("code", "expired"), "invalid_grant"),
        ("http://127.0.0.1/sign-in", ("code", CODE), "no refresh token"),
    ] {
        let site = site_without_token(&servers, &provider, page);
        std::fs::write(site.path("token"), "old").unwrap();

        let (succeeded, said) = sign_in(&site, &provider, Browser::Here, answer);

        assert!(!succeeded);
        assert_contains(&said, cause);
        assert_eq!(std::fs::read_to_string(site.path("token")).unwrap(), "old");
    }
    assert_contains(&Site::new(&servers).run_failing(&["authorize"]), "authorization_url");
}

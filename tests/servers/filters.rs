//! Senders as real OpenDKIM and OpenDMARC judge them, with the settings in `deploy/`.

use lettre::address::Envelope;
use lettre::transport::smtp::client::SmtpConnection;
use lettre::transport::smtp::commands::Ehlo;
use lettre::transport::smtp::extension::ClientId;
use mail_auth::common::crypto::{RsaKey, Sha256};
use mail_auth::common::headers::HeaderWriter;
use mail_auth::dkim::DkimSigner;
use rustls::pki_types::PrivateKeyDer;
use rustls::pki_types::pem::PemObject;

use crate::support::PATIENCE;
use crate::support::letter::Letter;
use crate::support::servers::{HOST, Servers};
use crate::support::site::Site;

/// The host that every domain's SPF record lists, and one that none does.
const LISTED: &str = "192.0.2.1";
const STRANGER: &str = "198.51.100.7";

/// Senders whose domains' DMARC policies are `reject`, `none` and absent. The last is the site's.
const STRICT: &str = "prof@example.net";
const LENIENT: &str = "prof@example.com";
const OWN: &str = "colleague@example.org";

#[derive(Debug, PartialEq)]
enum Reply {
    Full,
    Short,
    None,
}

struct Border {
    site: Site,
    servers: Servers,
}

impl Border {
    fn new() -> Self {
        let servers = Servers::start_with(&["--filters"]);
        let mut site = Site::new(&servers);
        site.set("senders.authentication_server", "mail.example.org")
            .set("senders.trusted", vec!["example.org"]);
        Self { site, servers }
    }

    fn signed(&self, letter: &Letter) -> Vec<u8> {
        let key = PrivateKeyDer::from_pem_file(self.servers.scratch_dir().join("sender.key"));
        let signer = DkimSigner::from_key(RsaKey::<Sha256>::from_key_der(key.unwrap()).unwrap())
            .domain(letter.from.split_once('@').unwrap().1)
            .selector("test")
            .headers(["From", "To", "Subject"]);
        let raw = letter.to_bytes();
        [signer.sign(&raw).unwrap().to_header().into_bytes(), raw].concat()
    }

    /// Hands `raw` to Postfix as if from `host`, and says what the letter's author gets back.
    fn receive(&self, host: &str, letter: &Letter, raw: &[u8]) -> Reply {
        let (name, port) = (ClientId::Domain("out.example.com".into()), self.servers.port("smtp"));
        let mut smtp =
            SmtpConnection::connect((HOST, port), Some(PATIENCE), &name, None, None).unwrap();
        smtp.command(format!("XCLIENT ADDR={host} NAME=out.example.com\r\n")).unwrap();
        smtp.command(Ehlo::new(name)).unwrap();
        let sender = letter.envelope.as_ref().unwrap_or(&letter.from).parse().unwrap();
        let envelope = Envelope::new(Some(sender), vec![letter.to.parse().unwrap()]).unwrap();
        smtp.send(&envelope, raw.strip_suffix(b"\r\n").unwrap_or(raw)).unwrap();
        self.reply_to(letter)
    }

    fn reply_to(&self, letter: &Letter) -> Reply {
        self.site.settle(&self.servers);
        let message = self.site.spool().pop().unwrap();
        // Shown if the test fails.
        eprintln!("{}", self.site.run(&["queue", "show", &message["id"].to_string(), "--request"]));
        if message["state"] == "ignored" {
            assert_eq!(message["note"], "it failed DMARC");
            return Reply::None;
        }
        let reply = self.servers.reply_to(letter);
        let is_full = String::from_utf8_lossy(reply.raw()).contains("text/html");
        if is_full { Reply::Full } else { Reply::Short }
    }
}

#[test]
#[ignore = "needs Dovecot, Postfix, OpenDKIM, OpenDMARC and dnsmasq; run scripts/test"]
fn a_sender_who_signs_or_writes_from_a_listed_host_gets_the_full_reply() {
    let border = Border::new();
    let _daemon = border.site.serve();
    for sender in [STRICT, OWN] {
        let letter = Letter::catalan().from(sender);
        assert_eq!(border.receive(STRANGER, &letter, &border.signed(&letter)), Reply::Full);
    }
    for sender in [STRICT, OWN] {
        let letter = Letter::catalan().from(sender).envelope_from(&format!("prvs=123abc={sender}"));
        assert_eq!(border.receive(LISTED, &letter, &letter.to_bytes()), Reply::Full);
    }
    let letter = Letter::catalan().from(OWN);
    border.servers.submit(&letter);
    assert_eq!(border.reply_to(&letter), Reply::Full);
}

#[test]
#[ignore = "needs Dovecot, Postfix, OpenDKIM, OpenDMARC and dnsmasq; run scripts/test"]
fn a_forged_sender_gets_no_full_reply_whatever_results_the_message_brings() {
    let border = Border::new();
    let _daemon = border.site.serve();
    for (sender, expected) in [(STRICT, Reply::None), (LENIENT, Reply::Short), (OWN, Reply::Short)]
    {
        let domain = sender.split_once('@').unwrap().1;
        let forgeries = [
            format!("mail.example.org; dkim=pass header.d={domain}"),
            format!("mail.example.org; spf=pass smtp.mailfrom={domain}; dmarc=pass"),
            format!("mail.example.org/1; dkim=pass header.d={domain}"),
        ];
        let letter = Letter::catalan().from(sender);
        let planted = forgeries.map(|text| format!("Authentication-Results: {text}\r\n")).concat();
        let raw = [planted.into_bytes(), letter.to_bytes()].concat();
        assert_eq!(border.receive(STRANGER, &letter, &raw), expected, "{sender}");
    }
    let letter = Letter::catalan().from(STRICT);
    let altered = String::from_utf8(border.signed(&letter)).unwrap().replace(" 429", " 430");
    assert_eq!(border.receive(STRANGER, &letter, altered.as_bytes()), Reply::None);
}

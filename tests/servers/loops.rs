//! seqmail never keeps up a conversation with another machine.

use crate::support::letter::{Letter, Received};
use crate::support::servers::Servers;
use crate::support::site::{Site, wait_for_silence};
use crate::support::{READER, SEQUENCES, assert_contains};

const RIVAL: &str = "sequences@example.com";
const ROBOT: &str = "robot@example.com";
/// The default hourly limit for one sender, and the notice that follows it.
const MOST_REPLIES: usize = 30 + 1;

/// Forges a request from one instance to the other, and returns what each then did.
fn set_two_instances_on_each_other(servers: &Servers) -> [Vec<String>; 2] {
    let (mut ours, mut theirs) = (Site::new(servers), Site::new(servers));
    // With the null sender, the first reply would already look like a bounce.
    ours.set("smtp.envelope_sender", SEQUENCES);
    theirs
        .set("addresses.sequences", RIVAL)
        .set("addresses.superseeker", "superseeker@example.com")
        .set("imap.user", RIVAL)
        .set("smtp.envelope_sender", RIVAL);
    let _daemons = [ours.serve(), theirs.serve()];

    servers.send(&Letter::catalan().from(RIVAL));
    wait_for_silence(servers, &[&ours, &theirs]);
    [ours.states(), theirs.states()]
}

/// Answers every reply, with no marking header, until none comes. Returns how many there were.
fn play_auto_responder(respond: impl Fn(&Received) -> Letter) -> usize {
    let servers = Servers::start();
    let site = Site::new(&servers);
    let _daemon = site.serve();
    let mut mailbox = servers.mailbox(ROBOT);
    let mut answered = 0;

    servers.send(&Letter::catalan().from(ROBOT));
    loop {
        site.settle(&servers);
        let replies = mailbox.messages();
        assert!(replies.len() <= MOST_REPLIES, "the loop goes on");
        if replies.len() == answered {
            break;
        }
        for reply in &replies[answered..] {
            servers.send(&respond(reply).from(ROBOT));
        }
        answered = replies.len();
    }
    assert_contains(&servers.ask(&Letter::catalan()).text(), "A000108");
    answered
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn two_instances_fall_silent_after_one_reply() {
    let servers = Servers::start();

    assert_eq!(set_two_instances_on_each_other(&servers), [["sent"], ["ignored"]]);
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn two_instances_fall_silent_though_a_relay_strips_their_marking_headers() {
    let servers = Servers::start();
    let strip = "header_checks = regexp:{ {/^(Auto-Submitted|X-Auto|Precedence)/ IGNORE} }";
    servers.command(&["postconf", "-e", strip]);
    servers.restart("postfix");

    let [ours, theirs] = set_two_instances_on_each_other(&servers);

    let handled = servers.mailbox(RIVAL).folder("Handled").messages();
    assert_eq!(handled[0].header("Auto-Submitted"), "");
    assert!(ours.len() <= MOST_REPLIES + 1, "{ours:?} {theirs:?}");
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn an_unmarked_auto_responder_that_keeps_the_thread_gets_no_second_reply() {
    let replies = play_auto_responder(|reply| {
        Letter::new("I am away until Monday.").header("In-Reply-To", &format!("<{}>", reply.id()))
    });

    assert_eq!(replies, 1);
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn an_unmarked_auto_responder_that_always_asks_anew_is_cut_off() {
    let replies = play_auto_responder(|reply| {
        Letter::new(&format!("Your ticket is {}.\nlookup A45\n", reply.queue_id()))
    });

    assert_eq!(replies, MOST_REPLIES);
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn automatic_mail_is_filed_without_a_reply() {
    const NO_REPLY: &str = "no-reply@example.net";
    let servers = Servers::start();
    let site = Site::new(&servers);
    let _daemon = site.serve();

    let letters = [
        Letter::catalan().header("Auto-Submitted", "auto-replied (out of office)"),
        Letter::catalan().header("List-Id", "<numbers.example.net>"),
        Letter::catalan().header("Precedence", "bulk"),
        Letter::catalan().bounce(),
        Letter::catalan().from(NO_REPLY),
        Letter::catalan().from(SEQUENCES),
    ];
    letters.iter().for_each(|letter| servers.send(letter));
    site.settle(&servers);

    assert_eq!(site.states(), vec!["ignored"; letters.len()]);
    assert_eq!(servers.mailbox(READER).count(), 0);
    assert_eq!(servers.mailbox(NO_REPLY).count(), 0);
}

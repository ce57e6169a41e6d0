//! What becomes of handled mail, and that nobody else's is touched.

use crate::support::letter::Letter;
use crate::support::servers::Servers;
use crate::support::site::Site;
use crate::support::{SERVICE, wait_until};

const LONG_AGO: &str = "01-Jan-2020 00:00:00 +0000";

/// Has one request handled beside an old message that a person has marked as deleted.
fn handle_beside_marked_mail(servers: &Servers, handled: &str) {
    let mut inbox = servers.mailbox(SERVICE);
    let marked = Letter::new("Not yet, I may want this back.");
    inbox.append(&marked, Some(LONG_AGO));
    inbox.run(r"STORE 1 +FLAGS (\Deleted)");
    let mut site = Site::new(servers);
    let daemon = site.set("imap.handled", handled).set("imap.poll_seconds", 1).serve();

    // The second is taken only when the filing of the first is over.
    for _ in 0..2 {
        servers.ask(&Letter::catalan());
    }
    daemon.stop();

    assert_eq!(inbox.messages()[0].id(), marked.id);
    let undeleted = ["search", "-u", SERVICE, "mailbox", "INBOX", "undeleted"];
    let left = servers.command(&[&["doveadm"], &undeleted[..]].concat());
    assert!(left.lines().count() < 2, "nothing was filed:\n{left}");
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn moving_never_expunges_what_someone_else_marked() {
    for options in [&[][..], &["--basic-imap"]] {
        let servers = Servers::start_with(options);

        handle_beside_marked_mail(&servers, "move");

        assert!(servers.mailbox(SERVICE).folder("Handled").count() > 0);
    }
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn deleting_never_expunges_what_someone_else_marked() {
    for options in [&[][..], &["--basic-imap"]] {
        let servers = Servers::start_with(options);

        handle_beside_marked_mail(&servers, "delete");

        let folders = servers.command(&["doveadm", "mailbox", "list", "-u", SERVICE]);
        assert_eq!(folders.trim(), "INBOX");
    }
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn the_handled_folder_is_purged_after_the_retention_period() {
    let servers = Servers::start();
    servers.mailbox(SERVICE).run("CREATE Handled");
    let mut handled = servers.mailbox(SERVICE).folder("Handled");
    let recent = Letter::catalan();
    handled.append(&Letter::catalan(), Some(LONG_AGO));
    handled.append(&recent, None);
    let mut site = Site::new(&servers);

    site.set("imap.rescan_seconds", 1);
    let _daemon = site.set("imap.purge_handled_folder", true).serve();

    wait_until("the purge", || handled.count() < 2);
    assert_eq!(handled.messages()[0].id(), recent.id);
}

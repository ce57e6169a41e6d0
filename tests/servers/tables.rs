//! A running daemon follows changes to the table: imports and accepted submissions.

use crate::support::letter::Letter;
use crate::support::servers::Servers;
use crate::support::site::Site;
use crate::support::{assert_contains, assert_lacks};

const INVENTED: (&str, &str, &str) =
    ("A900001", "Invented numbers.", "31 415 926 53 58 979 323 84");

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn a_running_daemon_picks_up_each_new_table() {
    let servers = Servers::start();
    let site = Site::new(&servers);
    let _daemon = site.serve();
    let (id, _, terms) = INVENTED;
    let ask = || servers.ask(&Letter::new(&format!("lookup {terms}"))).text();

    assert_lacks(&ask(), id);
    site.import(&[INVENTED]);
    assert_contains(&ask(), "Invented numbers.");
    site.import(&[(id, "Renamed numbers.", terms)]);
    assert_contains(&ask(), "Renamed numbers.");
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn of_two_submissions_only_the_accepted_one_is_found() {
    const AUTHOR: &str = "author@example.com";
    const ACCEPTED: &str = "3 17 94 611 4507 37123 336401 3320119";
    const REJECTED: &str = "5 23 131 907 7213 64019 623177 6570211";
    let servers = Servers::start();
    let site = Site::new(&servers);
    let _daemon = site.serve();
    let look_up = |terms: &str| servers.ask(&Letter::new(&format!("lookup {terms}"))).text();
    let finds_only_the_accepted_one = || {
        let found = look_up(ACCEPTED);
        assert_contains(&found, "L000001");
        assert_contains(&found, "Knotted ribbons");
        assert_lacks(&found, AUTHOR);
        assert_lacks(&look_up(REJECTED), "Folded maps");
    };

    let submission = Letter::new(&format!(
        "submit\nname: Knotted ribbons with n crossings.\nterms: {ACCEPTED}\n\n\
         submit\nname: Folded maps with n creases.\nterms: {REJECTED}\n"
    ));
    let receipt = servers.ask(&submission.from(AUTHOR)).text();
    let pending = site.run(&["submissions", "list"]);
    for name in ["Knotted ribbons", "Folded maps"] {
        assert_contains(&receipt, name);
        assert_contains(&pending, name);
    }
    assert_lacks(&look_up(ACCEPTED), "Knotted ribbons");

    site.run(&["submissions", "accept", "1"]);
    finds_only_the_accepted_one();
    let mut author = servers.mailbox(AUTHOR);
    author.wait_for_message("the acceptance", |notice| notice.text().contains("L000001"));

    site.run(&["submissions", "reject", "2", "--reason", "Too few terms"]);
    author.wait_for_message("the rejection", |notice| notice.text().contains("Too few terms"));

    site.import(&[INVENTED]);
    assert_contains(&look_up(INVENTED.2), INVENTED.0);
    finds_only_the_accepted_one();
    site.settle(&servers);
    assert_eq!(author.count(), 3);
}

//! A conversation goes on through the spool, and only with the sender who began it.

use crate::support::letter::Letter;
use crate::support::servers::Servers;
use crate::support::site::Site;
use crate::support::{assert_contains, assert_lacks};

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn a_thread_adds_terms_corrects_one_and_tries_harder() {
    let servers = Servers::start();
    let site = Site::new(&servers);
    let _daemon = site.serve();

    let too_few = servers.ask(&Letter::new("lookup 73, 19, 9165, 387"));
    assert_contains(&too_few.text(), "Reply with more terms");

    let more = "Thanks! It goes on 1104, 2982, 8172, 22308, 60960, 166536, 454992";
    let longer = servers.ask(&Letter::new(more).answering(&too_few));
    assert_contains(&longer.text(), "Your terms: 73, 19, 9165, 387, 1104, 2982,");

    let mended =
        servers.ask(&Letter::new("Oops, the third term should be 165.").answering(&longer));
    assert_contains(&mended.text(), "Your terms: 73, 19, 165, 387, 1104, 2982,");

    let harder = servers.ask(&Letter::new("Could you try harder?").answering(&mended));
    assert_contains(&harder.text(), "Your terms: 73, 19, 165, 387, 1104, 2982,");
    assert_contains(&harder.text(), "Next terms: 1243056, 3396096");
    assert_contains(&harder.text(), "\nAnalysis:");

    let prying = Letter::new("Try harder").answering(&mended).from("robot@example.com");
    let refused = servers.ask(&prying).text();
    assert_contains(&refused, "neither quoted nor kept");
    assert_lacks(&refused, "387");

    servers.send(&Letter::new("Thanks!").answering(&harder));
    site.settle(&servers);
    assert_eq!(site.states().last().unwrap(), "ignored");
}

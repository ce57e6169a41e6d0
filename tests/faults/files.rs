//! A store or a table that is damaged, or from another version.

use std::fs;

use crate::rig::Rig;
use crate::support::assert_contains;

const STORE_V1: &[u8] = include_bytes!("../../fixtures/store/v1.sqlite");

/// Where SQLite keeps `user_version` in the file's header.
const VERSION_BYTES: std::ops::Range<usize> = 60..64;

/// With this store, no command that needs one works, says why, and nothing is changed.
fn refuses_store(store: &[u8], cause: &str) {
    let rig = Rig::new();
    rig.deliver(&["a"]);
    fs::write(rig.data("store.sqlite"), store).unwrap();
    for command in ["serve", "check"] {
        assert_contains(&rig.failure(&[command]), cause);
    }
    assert!(fs::read(rig.data("store.sqlite")).unwrap() == store);
    assert_eq!(rig.imap.script().state.inbox.len(), 1);
}

#[test]
fn the_first_version_s_store_opens_and_its_waiting_mail_goes_out() {
    let rig = Rig::new();
    fs::write(rig.data("store.sqlite"), STORE_V1).unwrap();
    assert_contains(&rig.output(&["submissions", "list"]), "Rooms in a spiral house");
    let _daemon = rig.start();
    let replies = rig.await_replies(&["queued", "ready"]);
    assert_contains(&replies[0].plain_text(), "A000108");
    assert_eq!(replies[1].message_id(), "<stored@example.org>");
}

#[test]
fn a_store_from_a_later_version_is_refused() {
    let mut store = STORE_V1.to_vec();
    store[VERSION_BYTES].copy_from_slice(&99u32.to_be_bytes());
    refuses_store(&store, "format version 99");
}

#[test]
fn a_damaged_store_is_refused_and_left_as_it_is() {
    refuses_store(&[b'x'; 5000], "the store is damaged");
    refuses_store(&STORE_V1[..STORE_V1.len() / 2], "the store is damaged");
    let mut overwritten = STORE_V1.to_vec();
    overwritten[STORE_V1.len() / 2..].fill(0xff);
    refuses_store(&overwritten, "the store is damaged");
}

#[test]
fn mail_waits_while_the_table_is_damaged() {
    let rig = Rig::new();
    let (stripped, names, table) =
        (rig.data("stripped"), rig.data("names"), rig.data("oeis.table"));
    fs::write(&stripped, "A000108 ,1,1,2,5,14,42,132,429,1430,\n").unwrap();
    fs::write(&names, "A000108 Ways to bracket a product.\n").unwrap();
    rig.output(&["table", "import", stripped.to_str().unwrap(), names.to_str().unwrap()]);
    let sound = fs::read(&table).unwrap();
    let mut damaged = sound.clone();
    let in_name = sound.windows(7).position(|window| window == b"bracket").unwrap();
    damaged[in_name] ^= 1;
    let replace_table = |bytes: &[u8]| {
        fs::write(rig.data("next"), bytes).unwrap();
        fs::rename(rig.data("next"), &table).unwrap();
    };

    let daemon = rig.start();
    replace_table(&damaged);
    daemon.wait_for_log("damaged");
    assert_contains(&rig.failure(&["check"]), "damaged");
    rig.deliver(&["a"]);
    daemon.wait_for_log("queued");
    replace_table(&sound);
    assert_contains(&rig.await_replies(&["a"])[0].plain_text(), "Ways to bracket a product");

    daemon.stop();
    replace_table(&damaged);
    assert_contains(&rig.failure(&["serve"]), "damaged");
}

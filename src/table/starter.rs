//! The built-in table, which serves until one is imported. Its entries stand best known first.

use std::sync::{Arc, LazyLock};

use super::format::About;
use super::internal;
use super::record::Record;
use super::volume::Volume;

const ENTRIES: &str = include_str!("../../data/starter.seq");
/// When the entries last changed.
const DATE: &str = "2026-12-20";

pub fn records() -> Vec<Record> {
    internal::parse(ENTRIES).expect("the built-in entries are well formed")
}

pub fn volume() -> Arc<Volume> {
    static VOLUME: LazyLock<Arc<Volume>> = LazyLock::new(|| {
        let about = About {
            date: DATE.to_owned(),
            ..About::default()
        };
        Arc::new(Volume::of(&records(), about).expect("the built-in entries fit in memory"))
    });
    VOLUME.clone()
}

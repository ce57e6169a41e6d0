//! Makes one set of records from an import's files and the table that it replaces.
//!
//! A `stripped` file says which entries there are, and the rest of the old table goes, but for
//! its full entries: the daily dumps could never bring those back. Without a `stripped` file,
//! the import is laid over the old table.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::gather::Gathered;
use crate::record::{Record, extends};
use crate::volume::Volume;

/// The date of the table that `records` will make.
pub fn date(gathered: &Gathered, earlier: Option<&Volume>, today: Date) -> String {
    match earlier {
        _ if !gathered.digits.is_empty() => gathered.dump_date.unwrap_or(today).to_string(),
        Some(earlier) => earlier.about.date.clone(),
        None => gathered.latest_edit.unwrap_or(today).to_string(),
    }
}

/// The entries that have terms, by id.
pub fn records(gathered: Gathered, earlier: Option<&Volume>) -> Vec<Record> {
    let Gathered { digits, names, full, .. } = gathered;
    let mut records = BTreeMap::new();
    for row in earlier.iter().flat_map(|volume| volume.rows()) {
        let id = row.id();
        let needs_its_name = || digits.contains_key(&id) && !names.contains_key(&id);
        if digits.is_empty() || row.is_full() || needs_its_name() {
            records.insert(id, row.record());
        }
    }
    for (id, digits) in digits {
        let record = records.entry(id).or_insert_with(|| Record::new(id));
        // An offset belongs to a first term, and is unknown once the OEIS has changed those.
        if !extends(&digits, &record.digits) && !extends(&record.digits, &digits) {
            record.offset = None;
        }
        record.digits = digits;
    }
    for (id, name) in names {
        if let Some(record) = records.get_mut(&id) {
            record.name = name;
        }
    }
    for (id, mut record) in full {
        if let Some(plain) = records.remove(&id) {
            if record.digits.is_empty() || extends(&plain.digits, &record.digits) {
                record.digits = plain.digits;
            }
            if record.name.is_empty() {
                record.name = plain.name;
            }
        }
        records.insert(id, record);
    }
    records.into_values().filter(|record| !record.digits.is_empty()).collect()
}

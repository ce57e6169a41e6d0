//! The [`Sources`] of every entry: read from the old table, brought up to date, and stored again.
//!
//! The table's `sources` section is deflated JSON: the [`Dates`], and then `[number, Sources]` for
//! each entry, withdrawn ones too. Most texts there are the start of a field of the entry's row, and
//! are stored as their length; any other follows a `'`.

use std::collections::{BTreeMap, HashMap};
use std::io::{BufReader, BufWriter};

use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::gather::Gathered;
use super::sources::{Day, Full, Served, Sources, Stamp, Unused};
use crate::format::{About, Section, damaged};
use crate::record::Record;
use crate::volume::Volume;
use crate::{Id, Row, TableError, starter};

const VERBATIM: char = '\'';

#[derive(Default)]
pub struct Ledger {
    dates: Dates,
    entries: BTreeMap<Id, Sources>,
}

#[derive(Default, Serialize, Deserialize)]
struct Dates {
    /// Of the newest `stripped`.
    dump: Option<Stamp>,
    /// Of a table that was made before this section was, and from no dump.
    inherited: Option<Day>,
}

impl Ledger {
    pub fn of(table: &Volume) -> Result<Ledger, TableError> {
        if table.version() == 1 {
            return Ok(Ledger::of_version_1(table));
        }
        Ledger::stored_in(table).ok_or_else(|| damaged(&table.path, "its sources cannot be read"))
    }

    fn stored_in(table: &Volume) -> Option<Ledger> {
        let section = DeflateDecoder::new(table.section::<u8>(Section::Sources));
        let mut json = serde_json::Deserializer::from_reader(BufReader::new(section));
        let mut ledger = Ledger { dates: Dates::deserialize(&mut json).ok()?, ..Ledger::default() };
        for item in json.into_iter::<(u32, Sources)>() {
            let (number, mut sources) = item.ok()?;
            let row = table.index_of(Id(number)).and_then(|index| table.row(index, 0));
            let record = row.map_or_else(|| Record::new(Id(number)), Row::record);
            for (text, field) in sources.texts(&record) {
                let whole = text.strip_prefix(VERBATIM).or_else(|| field.get(..text.parse().ok()?));
                *text = whole?.to_owned();
            }
            ledger.entries.insert(Id(number), sources);
        }
        Some(ledger)
    }

    /// That version kept only the records. Those that are not full came from a dump of its date.
    fn of_version_1(table: &Volume) -> Ledger {
        let day = table.about.date.parse::<Date>().ok().map(Day::from);
        let has_dump = table.rows().any(|row| !row.is_full()) || table.about.url.is_some();
        let dump = day.filter(|_| has_dump).map(|day| Stamp { is_stated: true, day });
        let sources = |row: Row| Sources {
            dumped: dump.map(|_| row.digits().to_owned()),
            was_dumped: !row.is_full(),
            name: dump.map(|stamp| (stamp, row.name().to_owned())),
            full: row.is_full().then(|| Full::new(row.record(), None, false)),
            b_file: None,
        };
        let entries = table.rows().map(|row| (row.id(), sources(row))).collect();
        Ledger { dates: Dates { dump, inherited: day }, entries }
    }

    /// Keeps whatever is no older than what it has, and gives a warning for the rest.
    pub fn enter(&mut self, gathered: Gathered, today: Day) -> Vec<String> {
        let Gathered { digits, names, full, b_files, .. } = gathered;
        let mut warnings = Vec::new();
        let stamp = |day: Option<Day>, otherwise| Stamp {
            is_stated: day.is_some(),
            day: day.unwrap_or(otherwise),
        };
        let day_of_names = digits.keys().next_back().copied().flatten().unwrap_or(today);
        for (day, dump) in digits {
            let stamp = stamp(day, today);
            let newer = self.dates.dump.filter(|&own| stamp.is_older_than(own));
            if let Some(Stamp { day: own, .. }) = newer {
                warnings.push(format!(
                    "the terms of {} are older than the table's, of {own}, which stay; --fresh goes back",
                    stamp.day
                ));
            } else {
                self.dates.dump = Some(stamp);
                self.entries.values_mut().for_each(|sources| sources.dumped = None);
            }
            for (id, terms) in dump {
                let sources = self.entries.entry(id).or_default();
                sources.was_dumped = true;
                if newer.is_none() {
                    sources.dumped = Some(terms);
                }
            }
        }
        let mut outdated = 0;
        let mut is_news = |is_older: Option<bool>| {
            outdated += usize::from(is_older == Some(true));
            is_older != Some(true)
        };
        for (day, dump) in names {
            let stamp = stamp(day, day_of_names);
            for (id, name) in dump {
                let slot = &mut self.entries.entry(id).or_default().name;
                if is_news(slot.as_ref().map(|(own, _)| stamp.is_older_than(*own))) {
                    *slot = Some((stamp, name));
                }
            }
        }
        for (id, full) in full {
            let slot = &mut self.entries.entry(id).or_default().full;
            if is_news(slot.as_ref().map(|own| full.day < own.day)) {
                *slot = Some(full);
            }
        }
        for (id, file) in b_files {
            let slot = &mut self.entries.entry(id).or_default().b_file;
            if is_news(slot.as_ref().map(|own| file.is_older_than(own))) {
                *slot = Some(file);
            }
        }
        if outdated > 0 {
            warnings.push(format!(
                "{outdated} of the names, entries and b-files are older than the table's, which stay"
            ));
        }
        warnings
    }

    /// The records in the order of their numbers, their description, and the `sources` section.
    pub fn close(
        mut self,
        today: Day,
        warnings: &mut Vec<String>,
    ) -> (Vec<Record>, About, Vec<u8>) {
        let starter: HashMap<Id, Record> =
            starter::records().into_iter().map(|record| (record.id, record)).collect();
        // b-files alone add to the starter table, and do not replace it.
        let is_starter = self.dates.dump.is_none()
            && self.entries.values().all(|sources| sources.full.is_none())
            && self.entries.values().any(|sources| sources.b_file.is_some());
        for &id in starter.keys().filter(|_| is_starter) {
            self.entries.entry(id).or_default();
        }
        let date = if is_starter {
            starter::DATE.to_owned()
        } else {
            self.day().unwrap_or(today).to_string()
        };
        let mut section = BufWriter::new(DeflateEncoder::new(Vec::new(), Compression::fast()));
        serde_json::to_writer(&mut section, &self.dates).expect("it is written to memory");
        let (mut records, mut full_entries) = (Vec::new(), 0);
        let mut left_out = BTreeMap::<Unused, Vec<Id>>::new();
        for (id, mut sources) in self.entries {
            let own = starter.get(&id);
            sources.dumped =
                sources.dumped.or(own.filter(|_| is_starter).map(|own| own.digits.clone()));
            let Served { record, is_full, unused } =
                sources.serve(id, self.dates.dump.map(|stamp| stamp.day), own);
            full_entries += usize::from(is_full);
            unused.into_iter().for_each(|kind| left_out.entry(kind).or_default().push(id));
            sources.dumped.take_if(|_| is_starter);
            for (text, field) in sources.texts(record.as_ref().unwrap_or(&Record::new(id))) {
                let is_shared = field.starts_with(text.as_str());
                *text =
                    if is_shared { text.len().to_string() } else { format!("{VERBATIM}{text}") };
            }
            if sources != Sources::default() {
                serde_json::to_writer(&mut section, &(id.0, sources))
                    .expect("it is written to memory");
            }
            records.extend(record);
        }
        warnings.extend(left_out.into_iter().map(|(kind, ids)| {
            let (what, why) = match kind {
                Unused::FullWithdrawn => ("full entries", "a newer `stripped` lacks them"),
                Unused::FullReplaced => ("full entries", "a newer `stripped` has other terms"),
                Unused::BFile => ("b-files", "their entries begin with other terms"),
            };
            format!("{} of the {what}, such as that of {}, are not used: {why}", ids.len(), ids[0])
        }));
        let section = section.into_inner().ok().and_then(|encoder| encoder.finish().ok());
        let about =
            About { date, is_starter, full_entries: Some(full_entries), ..About::default() };
        (records, about, section.expect("it is written to memory"))
    }

    /// The day of the newest dump or checkout, or else of the latest edit.
    fn day(&self) -> Option<Day> {
        let full = self.entries.values().filter_map(|sources| sources.full.as_ref());
        match self.dates.dump {
            Some(dump) => full
                .filter(|full| full.is_from_checkout)
                .map(|full| full.day)
                .fold(Some(dump.day), Ord::max),
            None => full.map(|full| full.day).fold(self.dates.inherited, Ord::max),
        }
    }
}

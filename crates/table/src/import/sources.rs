//! What each kind of file last said of an entry, and the record that follows from that.
//!
//! The table keeps these beside its records. So an import only has to keep the newer of two
//! statements of one kind, and the order in which files arrive does not matter.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::Id;
use crate::record::{self, Record, agree, extends};

/// When a file was written, as 20260808.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Day(pub u32);

impl From<Date> for Day {
    fn from(date: Date) -> Day {
        let [year, month, day] = [date.year(), date.month().into(), date.day().into()];
        Day((i32::from(year) * 10_000 + i32::from(month * 100 + day)).unsigned_abs())
    }
}

impl std::fmt::Display for Day {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Day(number) = self;
        write!(formatter, "{:04}-{:02}-{:02}", number / 10_000, number / 100 % 100, number % 100)
    }
}

/// The age of a dump. One without a heading is taken to be of the day of its import.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Stamp {
    pub is_stated: bool,
    pub day: Day,
}

impl Stamp {
    /// Only stated days can show that a dump is out of date.
    pub fn is_older_than(self, other: Stamp) -> bool {
        self.is_stated && other.is_stated && self.day < other.day
    }
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
pub struct Sources {
    /// The terms in the newest `stripped`. They are empty for a number that is not in use.
    pub dumped: Option<String>,
    /// Whether any `stripped` has had it, so that a later one that lacks it withdraws it.
    pub was_dumped: bool,
    pub name: Option<(Stamp, String)>,
    pub full: Option<Full>,
    pub b_file: Option<BFile>,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Full {
    /// The day of its checkout, or else of its last edit. With neither, it is older than all else.
    pub day: Option<Day>,
    pub is_from_checkout: bool,
    pub name: String,
    pub digits: String,
    pub offset: Option<i64>,
    pub details: String,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct BFile {
    /// The day of its checkout.
    pub day: Option<Day>,
    pub first_index: Option<i64>,
    pub digits: String,
}

/// What was imported and does not show in the record.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unused {
    FullWithdrawn,
    FullReplaced,
    BFile,
}

impl Full {
    pub fn new(record: Record, day: Option<Day>, is_from_checkout: bool) -> Full {
        let Record { name, digits, offset, details, .. } = record;
        Full { day, is_from_checkout, name, digits, offset, details }
    }

    /// Whether it only holds a number that is not in use.
    fn is_vacant(&self) -> bool {
        ["allocated", "recycled", "dead"]
            .iter()
            .any(|word| record::has_keyword(&self.details, word))
            || self.is_from_checkout && self.digits.is_empty()
    }
}

impl BFile {
    /// Without two days to compare, the longer of two that agree is the later.
    pub fn is_older_than(&self, other: &BFile) -> bool {
        match (self.day, other.day) {
            (Some(own), Some(others)) if own != others => own < others,
            _ => self.digits != other.digits && extends(&other.digits, &self.digits),
        }
    }
}

/// A record, and what became of its sources.
#[derive(Default)]
pub struct Served {
    pub record: Option<Record>,
    pub is_full: bool,
    pub unused: Vec<Unused>,
}

impl Sources {
    /// `dump_day` is that of the newest `stripped`. The `starter` table's entry stands in for a
    /// full one.
    pub fn serve(&self, id: Id, dump_day: Option<Day>, starter: Option<&Record>) -> Served {
        let mut unused = Vec::new();
        let listed = self.listed_terms(dump_day);
        let b_file = self.b_file.as_ref();
        let had_terms = self.full.as_ref().is_some_and(|full| !full.digits.is_empty());
        let is_unheard_of = !self.was_dumped && self.full.is_none();
        let alone =
            b_file.filter(|file| is_unheard_of && (file.day.is_none() || file.day >= dump_day));
        let Some(digits) = listed.or(alone.map(|file| file.digits.as_str())) else {
            unused.extend(had_terms.then_some(Unused::FullWithdrawn));
            return Served { unused, ..Served::default() };
        };
        let mut record = Record { digits: digits.to_owned(), ..Record::new(id) };
        // Formulas and offsets belong to terms, and go when the OEIS replaces those.
        let full = self.full.as_ref().filter(|full| match full.digits.as_str() {
            "" => !full.is_vacant(),
            own => agree(own, digits),
        });
        unused.extend((had_terms && full.is_none()).then_some(Unused::FullReplaced));
        let starter = starter.filter(|starter| agree(&starter.digits, digits));
        (record.offset, record.details) = match (full, starter) {
            (Some(full), _) => (full.offset, full.details.clone()),
            (None, Some(starter)) => (starter.offset, starter.details.clone()),
            (None, None) => (None, String::new()),
        };
        let names = [
            starter.map(|starter| (None, &starter.name)),
            self.name.as_ref().map(|(stamp, name)| (Some(stamp.day), name)),
            full.map(|full| (full.day, &full.name)),
        ];
        let names = names.into_iter().flatten().filter(|(_, name)| !name.is_empty());
        record.name =
            names.max_by_key(|(day, _)| *day).map(|(_, name)| name.clone()).unwrap_or_default();
        match b_file {
            Some(file) if agree(&file.digits, digits) => file.extend(&mut record),
            Some(_) => unused.push(Unused::BFile),
            None => {}
        }
        Served { record: Some(record), is_full: full.is_some(), unused }
    }

    /// The terms that the entry lists, by the newest word on it, unless that withdraws it.
    fn listed_terms(&self, dump_day: Option<Day>) -> Option<&str> {
        let dumped = self.dumped.as_deref();
        let terms = match (&self.full, dumped) {
            (None, _) => dumped,
            (Some(full), Some(dumped)) if full.day == dump_day && extends(dumped, &full.digits) => {
                Some(dumped)
            }
            // Comments or formulas alone say nothing of the terms.
            (Some(full), _) if full.digits.is_empty() && !full.is_vacant() => dumped,
            (Some(full), _) if full.day >= dump_day => Some(full.digits.as_str()),
            // A dump may be a selection, so it cannot withdraw what it never had and was given by hand.
            (Some(full), None) if !self.was_dumped && !full.is_from_checkout => {
                Some(full.digits.as_str())
            }
            (Some(_), _) => dumped,
        };
        terms.filter(|terms| !terms.is_empty())
    }

    /// Each text, with the field of `record` that most often begins with it.
    pub fn texts<'a>(
        &'a mut self,
        record: &'a Record,
    ) -> impl Iterator<Item = (&'a mut String, &'a str)> {
        let Record { name, digits, details, .. } = record;
        let full = self.full.iter_mut().flat_map(move |full| {
            [(&mut full.name, name), (&mut full.digits, digits), (&mut full.details, details)]
        });
        let others = [
            self.dumped.as_mut().map(|text| (text, digits)),
            self.name.as_mut().map(|(_, text)| (text, name)),
            self.b_file.as_mut().map(|file| (&mut file.digits, digits)),
        ];
        full.chain(others.into_iter().flatten()).map(|(text, field)| (text, field.as_str()))
    }
}

impl BFile {
    fn extend(&self, record: &mut Record) {
        record.offset = record.offset.or(self.first_index);
        if let Some(more) = self.digits.get(record.digits.len() + 1..) {
            record.b_file_terms = record::terms(more).count().try_into().unwrap_or(u16::MAX);
            record.digits.clone_from(&self.digits);
        }
    }
}

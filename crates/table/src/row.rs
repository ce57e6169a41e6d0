//! A view of one stored entry. It copies nothing until asked, and reads damage as empty.

use num_bigint::BigInt;
use seqmail_math::Fp;
use seqmail_math::shape::HEAD;

use super::format::{Section, StoredRow};
use super::record::{self, Record};
use super::token::Token;
use super::volume::Volume;
use super::{Entry, Id};
use crate::Fields;

#[derive(Clone, Copy)]
pub struct Row<'a> {
    volume: &'a Volume,
    /// This row and the next, whose starts are this one's ends.
    stored: &'a [StoredRow; 2],
    index: u32,
    base: u32,
}

impl<'a> Row<'a> {
    #[inline]
    pub(super) fn new(
        volume: &'a Volume,
        stored: &'a [StoredRow; 2],
        index: usize,
        base: usize,
    ) -> Row<'a> {
        Row { volume, stored, index: index as u32, base: base as u32 }
    }

    /// 0 for the best-known entry; local entries come after the rest.
    #[inline]
    pub fn rank(self) -> usize {
        self.base as usize + self.index as usize
    }

    #[inline]
    pub fn id(self) -> Id {
        Id(self.stored[0].id)
    }

    pub fn name(self) -> &'a str {
        self.text(Section::Names, |stored| stored.name)
    }

    #[inline]
    pub fn offset(self) -> Option<i64> {
        self.has_flag(StoredRow::OFFSET_KNOWN).then_some(self.stored[0].offset)
    }

    #[inline]
    pub fn term_count(self) -> usize {
        self.tokens().len()
    }

    /// How many of the terms the entry itself lists. The rest are from its b-file.
    pub fn listed_count(self) -> usize {
        self.term_count().saturating_sub(self.b_file_terms().into())
    }

    fn b_file_terms(self) -> u16 {
        (self.stored[0].flags >> StoredRow::B_FILE_SHIFT) as u16
    }

    /// The first `HEAD` terms, or all if there are fewer, as residues.
    #[inline]
    pub fn head(self) -> &'a [Fp] {
        let start = self.index as usize * HEAD;
        let head = start..start + self.term_count().min(HEAD);
        self.volume.heads().get(head).unwrap_or_default()
    }

    pub fn terms(self) -> Vec<BigInt> {
        let mut texts = record::terms(self.digits());
        let term = |token: &Token| {
            let text = texts.next().unwrap_or_default();
            token.value().map_or_else(|| text.parse().unwrap_or_default(), BigInt::from)
        };
        self.tokens().iter().map(term).collect()
    }

    pub(super) fn entry(self) -> Entry {
        let mut entry = Entry::new(self.id(), self.name(), self.terms());
        entry.offset = self.offset();
        entry.add_details(self.details());
        entry
    }

    pub(super) fn record(self) -> Record {
        Record {
            id: self.id(),
            name: self.name().to_owned(),
            digits: self.digits().to_owned(),
            offset: self.offset(),
            details: self.details().to_owned(),
            b_file_terms: self.b_file_terms(),
        }
    }

    /// Whether it has anything that the dumps of names and terms lack.
    pub(super) fn is_full(self) -> bool {
        self.offset().is_some() || self.stored[0].details != self.stored[1].details
    }

    #[inline]
    pub(super) fn has_negative(self) -> bool {
        self.has_flag(StoredRow::HAS_NEGATIVE)
    }

    #[inline]
    pub(super) fn tokens(self) -> &'a [Token] {
        let [start, next] = self.stored.map(|stored| stored.tokens as usize);
        let before_boundary = start..next.saturating_sub(1);
        self.volume.section(Section::Tokens).get(before_boundary).unwrap_or_default()
    }

    pub(super) fn digits(self) -> &'a str {
        self.text(Section::Digits, |stored| stored.digits)
    }

    pub(super) fn details(self) -> &'a str {
        self.text(Section::Details, |stored| stored.details)
    }

    #[inline]
    fn has_flag(self, flag: u32) -> bool {
        self.stored[0].flags & flag != 0
    }

    fn text(self, section: Section, start: fn(&StoredRow) -> u64) -> &'a str {
        let range = start(&self.stored[0]) as usize..start(&self.stored[1]) as usize;
        let bytes = self.volume.section(section).get(range).unwrap_or_default();
        str::from_utf8(bytes).unwrap_or_default()
    }
}

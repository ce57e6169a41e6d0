//! Writes ranked records as a table file.

use std::io::{self, Seek, Write};

use bytemuck::Zeroable;

use super::format::{About, Section, StoredId, StoredRow, Suffix, Writer};
use super::record::{self, Record};
use super::shapes::{self, Shapes};
use super::token::Token;
use super::{TableError, suffixes};

/// Whether a table stores the analyser's index, or computes it when first asked.
#[derive(Clone, Copy)]
pub enum ShapeIndex {
    Stored,
    OnDemand,
}

/// A table, indexed and ready to write.
pub struct Built<'a> {
    records: &'a [Record],
    about: About,
    rows: Vec<StoredRow>,
    tokens: Vec<Token>,
    suffixes: Vec<Suffix>,
    shapes: Shapes,
    /// What an import needs of this table when it replaces it.
    pub sources: Vec<u8>,
}

impl<'a> Built<'a> {
    /// Indexes records that are in rank order and have distinct ids.
    pub fn new(
        records: &'a [Record],
        mut about: About,
        shape_index: ShapeIndex,
    ) -> Result<Built<'a>, TableError> {
        let (rows, tokens) = tokenise(records);
        if u32::try_from(tokens.len()).is_err() {
            return Err(TableError::TooLarge);
        }
        let (suffixes, shapes) = match shape_index {
            ShapeIndex::Stored => {
                about.shape_scheme = Some(shapes::scheme());
                let digits = records.iter().map(|record| record.digits.as_str());
                rayon::join(|| suffixes::build(&tokens), || Shapes::build(digits))
            }
            ShapeIndex::OnDemand => {
                about.shape_scheme = None;
                (suffixes::build(&tokens), Shapes::default())
            }
        };
        Ok(Built { records, about, rows, tokens, suffixes, shapes, sources: Vec::new() })
    }

    pub fn write(&self, out: impl Write + Seek) -> io::Result<()> {
        let ranked = self.records.iter().zip(0..);
        let mut ids: Vec<_> =
            ranked.map(|(record, rank)| StoredId { id: record.id.0, rank }).collect();
        ids.sort_unstable();
        let texts = |field: fn(&Record) -> &String| {
            self.records.iter().map(move |record| field(record).as_bytes())
        };

        let mut writer = Writer::new(out)?;
        writer.section(Section::About, &serde_json::to_vec(&self.about)?)?;
        writer.section(Section::Rows, &self.rows)?;
        writer.section(Section::Ids, &ids)?;
        writer.joined(Section::Names, texts(|record| &record.name))?;
        writer.joined(Section::Digits, texts(|record| &record.digits))?;
        writer.joined(Section::Details, texts(|record| &record.details))?;
        writer.section(Section::Tokens, &self.tokens)?;
        writer.section(Section::Suffixes, &self.suffixes)?;
        writer.section(Section::Heads, &self.shapes.heads)?;
        writer.section(Section::Buckets, &self.shapes.buckets)?;
        writer.section(Section::Shapes, &self.shapes.postings)?;
        writer.section(Section::Sources, &self.sources)?;
        writer.finish()
    }
}

fn tokenise(records: &[Record]) -> (Vec<StoredRow>, Vec<Token>) {
    let mut rows = Vec::with_capacity(records.len() + 1);
    let mut tokens = vec![Token::BOUNDARY];
    let mut starts = StoredRow { tokens: 1, ..StoredRow::zeroed() };
    for record in records {
        let first = tokens.len();
        tokens.extend(record::terms(&record.digits).map(Token::of));
        let mut flags = u32::from(record.b_file_terms) << StoredRow::B_FILE_SHIFT;
        if record.offset.is_some() {
            flags |= StoredRow::OFFSET_KNOWN;
        }
        if tokens[first..].iter().any(|token| token.is_negative()) {
            flags |= StoredRow::HAS_NEGATIVE;
        }
        tokens.push(Token::BOUNDARY);
        rows.push(StoredRow {
            id: record.id.0,
            flags,
            offset: record.offset.unwrap_or(0),
            ..starts
        });
        starts.name += record.name.len() as u64;
        starts.digits += record.digits.len() as u64;
        starts.details += record.details.len() as u64;
        starts.tokens = tokens.len() as u64;
    }
    rows.push(starts);
    (rows, tokens)
}

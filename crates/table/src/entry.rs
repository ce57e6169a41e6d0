//! An entry, with everything that the table knows of it.

use num_bigint::BigInt;

use super::Id;

/// One sequence in full. What the table does not know is `None` or empty, never guessed.
///
/// Each list holds one item for each line of the OEIS's internal format.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Its number.
    pub id: Id,
    /// Its definition; empty if terms were imported without names.
    pub name: String,
    /// Its first terms.
    pub terms: Vec<BigInt>,
    /// The index of the first term.
    pub offset: Option<i64>,
    /// OEIS keywords, such as `core`, `hard` and `tabl`.
    pub keywords: Vec<String>,
    /// Formulas.
    pub formulas: Vec<String>,
    /// Comments.
    pub comments: Vec<String>,
    /// Books and papers.
    pub references: Vec<String>,
    /// Links. These hold HTML as imported, which is not to be trusted.
    pub links: Vec<String>,
    /// Worked examples, with their indentation.
    pub examples: Vec<String>,
    /// Lines of Maple.
    pub maple: Vec<String>,
    /// Lines of Mathematica.
    pub mathematica: Vec<String>,
    /// Lines of other programs; each program opens with its language, as in `(PARI)`.
    pub programs: Vec<String>,
    /// Related entries.
    pub cross_references: Vec<String>,
    /// Who contributed it.
    pub author: Option<String>,
    /// Notes on who extended or corrected it.
    pub extensions: Vec<String>,
}

/// Making an entry, and asking about its fields.
pub trait Fields {
    /// An entry of which nothing else is known.
    fn new(id: Id, name: impl Into<String>, terms: Vec<BigInt>) -> Self;

    fn has_keyword(&self, keyword: &str) -> bool;
}

impl Fields for Entry {
    fn new(id: Id, name: impl Into<String>, terms: Vec<BigInt>) -> Entry {
        Entry {
            id,
            name: name.into(),
            terms,
            offset: None,
            keywords: Vec::new(),
            formulas: Vec::new(),
            comments: Vec::new(),
            references: Vec::new(),
            links: Vec::new(),
            examples: Vec::new(),
            maple: Vec::new(),
            mathematica: Vec::new(),
            programs: Vec::new(),
            cross_references: Vec::new(),
            author: None,
            extensions: Vec::new(),
        }
    }

    fn has_keyword(&self, keyword: &str) -> bool {
        self.keywords.iter().any(|own| own == keyword)
    }
}

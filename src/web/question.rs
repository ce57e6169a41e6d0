//! What a visitor asks.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::request::Mode;

/// The bytes of any file go with it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Question {
    pub service: Mode,
    /// What was in the box.
    pub text: String,
    pub file: Option<Upload>,
    pub format: Format,
    /// How many matches to pass over.
    pub start: usize,
    /// How many to give as text.
    pub count: Option<usize>,
    /// Whether to try harder.
    pub is_deep: bool,
    /// The places of the terms to mark in an entry.
    pub marked: Range<usize>,
    /// Where the server keeps the text and the file, if they are too long for an address.
    pub kept: Option<Kept>,
    /// Whether it is the front page that is asked for, so that nothing is missing from an empty box.
    pub is_front: bool,
    /// How many folders below the site's root the address lies.
    pub depth: usize,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Upload {
    pub name: String,
    pub media_type: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Kept {
    pub key: String,
    pub minutes_left: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    Html,
    Json,
    /// Entries in the OEIS's internal format.
    Text,
    BFile,
}

impl Question {
    pub fn new(service: Mode, text: &str) -> Self {
        Self {
            service,
            text: text.into(),
            file: None,
            format: Format::Html,
            start: 0,
            count: None,
            is_deep: false,
            marked: 0..0,
            kept: None,
            is_front: false,
            depth: 0,
        }
    }
}

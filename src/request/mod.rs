//! Text to requests.
//!
//! A number is read with certainty or not at all: whatever could be read in two ways becomes a
//! [`Request::Invalid`] that names the spot and the cause. Time is linear in the input, and memory
//! is bounded by [`Limits`].
//!
//! Reading goes one way, and no stage writes text for a later one to parse:
//!
//! 1. `encoding`, `characters` and `quotes` give the sender's own text.
//! 2. `tokens` splits it, and `line` lays the tokens out in lines.
//! 3. `scan` finds the items in those lines. `trend`, `wrapping`, `joining`, `prose` and `blocks` tell
//!    where a list lies; `terms`, `formula`, `claim`, `words`, `submit` and `sheet` read each kind of item.
//! 4. `standing` and `found` choose the items to answer, and `setting` gives each what is said of it.
//! 5. `unread` names every number and formula that no item covers.
//!
//! `body` does this for one text. `message`, `queries` and `typed` do it for mail, the command line
//! and the page, and `follow_up` applies a reply to the request before it.

mod attribution;
mod blocks;
mod body;
mod characters;
mod claim;
mod command;
mod constant;
mod encoding;
mod error;
mod files;
mod follow_up;
mod formula;
mod found;
mod grouping;
mod joining;
mod label;
mod limits;
mod line;
mod message;
mod pattern;
mod prose;
mod queries;
mod quotes;
mod rows;
mod scan;
mod setting;
mod sheet;
mod standing;
mod submit;
mod terms;
#[cfg(test)]
mod tests;
mod thread;
mod tokens;
mod trend;
mod typed;
mod types;
mod unread;
mod words;
mod workbook;
mod wrapping;

pub use characters::{is_one_of, one_line};
pub use command::begins_with_command;
pub use encoding::decode_text;
pub use error::{ReadError, Topic};
pub use follow_up::quoted::{ANALYSIS, YOUR_FORMULA, YOUR_TERMS, YOUR_WORDS};
pub use joining::stand_apart;
pub use limits::{Limits, OverLimit};
pub use message::{Reading, parse_message};
pub use queries::{parse_claim, parse_query, parse_search, read_queries};
pub use quotes::{REPLY_END, REPLY_MARK};
pub use setting::{NEXT_TERMS, Wanted};
pub use thread::Thread;
pub use typed::parse_typed;
#[cfg(feature = "web")]
pub use types::DEEP_ANALYSIS;
use types::Item;
pub use types::{Attachment, Details, Draft, Mode, Request, Term, excerpt};
pub use unread::{Unread, Weight};

//! Whole messages and header blocks, as the responder hands them over.

mod content;
mod providers;
mod results;
mod senders;

use super::*;

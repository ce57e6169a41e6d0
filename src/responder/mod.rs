//! The responder module.

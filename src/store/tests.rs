//! The spool's rules, with the time given by hand.

//! From guesses to explanations: exact confirmation, a verdict on the evidence, and the choice of
//! what to show.

pub mod calibration;
pub mod confirm;
pub mod form;
pub mod present;
pub mod verdict;
pub mod writer;

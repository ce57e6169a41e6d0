//! The configuration file, as an operator would write it.

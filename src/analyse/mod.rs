//! The analyse module.

//! The table benchmark.

fn main() {}

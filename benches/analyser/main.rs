//! The analyser benchmark.

fn main() {}

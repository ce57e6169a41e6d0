//! The roots of fixed functions, which are slow to find, and so are found once and named.

use std::collections::BTreeSet;

use crate::Expr;
use crate::print::program::Writer;

pub fn roots(writer: &Writer) -> Vec<Expr> {
    let all = writer.definition.expressions();
    let found: BTreeSet<&Expr> =
        all.iter().flat_map(Expr::nodes).filter(|node| node.is_fixed_root()).collect();
    let mut roots: Vec<Expr> = found.into_iter().cloned().collect();
    // One that stands in the bounds of another comes first.
    roots.sort_by_key(Expr::size);
    roots
}

pub fn root_name(writer: &Writer, place: usize) -> String {
    writer.named(&format!("root{}", place + 1))
}

//! One row makes a function readable, printable and findable. The row must be there before any
//! search starts, so this test has a process of its own.

use seqmail_analyse::{Options, analyse};
use seqmail_formula::functions::{Function, Sought, Spelling, add_for_test, row};
use seqmail_formula::{Definition, Expr};

static GRAY: Function = row("gray", 1)
    .means("the Gray code")
    .word(|v| Some(v[0] ^ v[0] >> 1))
    .sought(Sought::Alone)
    .gp(Spelling::Defined("gray(n)", "bitxor(n, n >> 1)"))
    .python(Spelling::Defined("gray(n)", "n ^ n >> 1"));

#[test]
fn a_planted_formula_with_a_new_function_is_found() {
    add_for_test(&GRAY);
    let truth = Definition::term(1, Expr::known("gray(n^2) + n")).terms(30);
    let table = seqmail_table::table_of(&[]);
    let best = analyse(&table, &truth[..25], &Options::default()).explanations.swap_remove(0);
    assert_eq!(best.next[..5], truth[25..]);
    assert!(
        best.statement.contains("gray(n^2)") && best.statement.contains("the Gray code"),
        "{best:?}"
    );
    assert!(best.gp.unwrap().contains("bitxor(n, n >> 1)"));
}

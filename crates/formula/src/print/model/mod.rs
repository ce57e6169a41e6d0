//! A model in words and as programs. Each kind has a file, with all three side by side.

mod arrays;
mod automata;
mod partitions;
mod tilings;
mod walks;

use crate::model::Model;

/// The body of a function of `M`, which gives a list of at least the first `M` counts.
pub struct Programs {
    pub gp: Vec<String>,
    pub python: Vec<String>,
}

/// A noun phrase: what `a(n)` is, or for a table what the terms are.
pub fn words(model: &Model) -> String {
    match model {
        Model::Arrays(arrays) => arrays::words(arrays),
        Model::Automaton(automaton) => automata::words(automaton),
        Model::Partitions(partitions) => partitions::words(partitions),
        Model::Tiling(tiling) => tilings::words(tiling),
        Model::Walks(walks) => walks::words(walks),
    }
}

pub fn programs(model: &Model) -> Programs {
    match model {
        Model::Arrays(arrays) => arrays::programs(arrays),
        Model::Automaton(automaton) => automata::programs(automaton),
        Model::Partitions(partitions) => partitions::programs(partitions),
        Model::Tiling(tiling) => tilings::programs(tiling),
        Model::Walks(walks) => walks::programs(walks),
    }
}

/// Such as `0, 2 or 3`.
fn listed<T: ToString>(items: impl IntoIterator<Item = T>, conjunction: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match &items[..] {
        [others @ .., last] if !others.is_empty() => {
            format!("{} {conjunction} {last}", others.join(", "))
        }
        _ => items.concat(),
    }
}

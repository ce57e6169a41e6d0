//! What a statement or a program calls each of its sequences.

use std::sync::Arc;

use crate::{Definition, Rule, Sequence};

/// Letters for auxiliary sequences; the others are indices or functions.
pub const LETTERS: [&str; 9] = ["b", "c", "u", "v", "w", "f", "g", "h", "y"];

#[derive(Clone, Default)]
pub struct Names {
    /// Each part with its name, in the order that they are first named.
    pub parts: Vec<(Arc<Definition>, String)>,
    /// The name of the sequence whose rule is being written, unless it is `a`.
    own: Option<String>,
    /// The variable, if the sequence is one of polynomials.
    pub variable: Option<char>,
}

impl Names {
    pub fn of(definition: &Definition) -> Names {
        let spare = (1..).map(|number| format!("b{number}"));
        let mut letters = LETTERS.map(String::from).into_iter().chain(spare);
        let name = |part: Arc<Definition>| {
            let cited = part.citation().map(|citation| citation.name.clone());
            (part, cited.or_else(|| letters.next()).unwrap_or_default())
        };
        let variable = match definition.rule {
            Rule::Polynomials { letter, .. } => Some(letter),
            _ => None,
        };
        Names { parts: definition.parts().into_iter().map(name).collect(), own: None, variable }
    }

    /// The same names, for writing the rule of the part with this name.
    pub fn within(&self, name: &str) -> Names {
        Names { own: Some(name.into()), parts: self.parts.clone(), variable: None }
    }

    pub fn own(&self) -> &str {
        self.own.as_deref().unwrap_or("a")
    }

    pub fn is_main(&self) -> bool {
        self.own.is_none()
    }

    pub fn part<'a>(&'a self, part: &'a Definition) -> &'a str {
        let named = self.parts.iter().find(|named| *named.0 == *part).map(|named| &named.1);
        named.or(part.citation().map(|citation| &citation.name)).map_or(LETTERS[0], String::as_str)
    }

    pub fn sequence<'a>(&'a self, sequence: &'a Sequence) -> &'a str {
        match sequence {
            Sequence::Own => self.own(),
            Sequence::Part(part) => self.part(part),
        }
    }
}

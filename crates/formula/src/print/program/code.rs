//! A piece of code, and when it needs brackets.

use crate::functions::{Function, Notation, Spelling, filled};

/// How tightly a piece of code holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Binding {
    /// Python's `x if test else y`.
    Choice,
    Conjunction,
    Comparison,
    Sum,
    /// A remainder or a whole quotient, which must not take in a neighbouring factor or sign.
    Remainder,
    Product,
    Power,
    Atom,
}

pub struct Code(pub String, pub Binding);

impl Code {
    pub fn atom(text: String) -> Code {
        Code(text, Binding::Atom)
    }

    pub fn at_least(self, binding: Binding) -> String {
        if self.1 >= binding { self.0 } else { format!("({})", self.0) }
    }
}

impl Spelling {
    /// A call of the function that is spelt so.
    pub fn applied(self, function: &Function, arguments: Vec<Code>) -> Code {
        let Spelling::Sign(sign) = self else {
            let texts: Vec<String> = arguments.into_iter().map(|code| code.0).collect();
            return Code::atom(match self {
                Spelling::Template(template) => filled(template, &texts),
                _ => format!("{}({})", self.name().unwrap_or(function.name), texts.join(", ")),
            });
        };
        let (left, right, own) = match function.notation {
            Notation::Postfix => (Binding::Atom, Binding::Atom, Binding::Power),
            Notation::Relation if function.name == "and" => {
                (Binding::Comparison, Binding::Comparison, Binding::Conjunction)
            }
            Notation::Relation => (Binding::Sum, Binding::Sum, Binding::Comparison),
            _ => (Binding::Product, Binding::Power, Binding::Remainder),
        };
        let bindings = std::iter::once(left).chain(std::iter::repeat(right));
        let texts: Vec<String> =
            arguments.into_iter().zip(bindings).map(|(code, least)| code.at_least(least)).collect();
        match &texts[..] {
            [only] => Code(format!("{only}{sign}"), own),
            _ => Code(texts.join(&format!(" {sign} ")), own),
        }
    }
}

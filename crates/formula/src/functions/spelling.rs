//! How a programming language calls a function.

/// Whatever a spelling names is added to the program: another row's definition, a helper from the
/// language's library, or an import.
#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    Missing,
    /// A function that takes the same arguments in the same order.
    Name(&'static str),
    /// A call, with `#` for each argument in turn.
    Template(&'static str),
    /// It stands between the arguments, or after the only one.
    Sign(&'static str),
    /// A head such as `rad(n)`, and statements a line each, of which the last is the value.
    Defined(&'static str, &'static str),
    /// The same, for a Python function that remembers its values.
    Cached(&'static str, &'static str),
}

impl Spelling {
    /// The name by which it is called, if it is called by one.
    pub fn name(self) -> Option<&'static str> {
        match self {
            Spelling::Name(name) => Some(name),
            Spelling::Defined(head, _) | Spelling::Cached(head, _) => head.split('(').next(),
            Spelling::Missing | Spelling::Template(_) | Spelling::Sign(_) => None,
        }
    }
}

/// The template with each `#` replaced by the next argument.
pub fn filled(template: &str, arguments: &[String]) -> String {
    let arguments = arguments.iter().map(String::as_str).chain(std::iter::repeat(""));
    template.split('#').zip(arguments).flat_map(<[&str; 2]>::from).collect()
}

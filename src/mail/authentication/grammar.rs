//! One Authentication-Results header, by the grammar of RFC 8601, section 2.2.
//!
//! Filters copy text that the sender chose into comments and quoted strings, and not all of them
//! escape it. A header that obeys the grammar can thus hold a result that no filter wrote:
//! `spf=none (domain of "q); dmarc=pass (r@example.net")`. So reading also says whether the header
//! is ambiguous: whether it breaks the grammar, or would fall into other parts if its brackets,
//! quotes or backslashes were only text.

use std::iter::Peekable;
use std::str::Chars;

/// A header, in lower case.
#[derive(Clone, Debug, Default)]
pub struct Header {
    /// The server's name, which Microsoft 365 may leave out.
    pub authserv_id: Option<String>,
    pub findings: Vec<Finding>,
    pub is_ambiguous: bool,
}

/// What one method found, as in `dmarc=fail (p=none) header.from=example.net`.
#[derive(Clone, Debug, Default)]
pub struct Finding {
    /// Without its version. It is `none` in a header that says that nothing was checked.
    pub method: String,
    pub result: String,
    properties: Vec<(String, String)>,
    comments: Vec<String>,
}

impl Finding {
    /// Each value of a property, without its quotes.
    pub fn values(&self, property: &'static str) -> impl Iterator<Item = &str> {
        let named = self.properties.iter().filter(move |(name, _)| name == property);
        named.map(|(_, value)| value.as_str())
    }

    /// The domain of the address or name that a property gives.
    pub fn domain(&self, property: &'static str) -> Option<&str> {
        self.values(property).next()?.rsplit('@').next()
    }

    /// The value of `name=value` as a property or in a comment, where most filters put a policy.
    pub fn remark(&self, name: &'static str) -> Option<&str> {
        let mut words = self.comments.iter().flat_map(|text| text.split([' ', '\t', ',', ';']));
        let in_comment = words.find_map(|word| word.strip_prefix(name)?.strip_prefix('='));
        self.values(name).next().or(in_comment)
    }
}

impl Header {
    pub fn parse(unfolded: &str) -> Self {
        let text = unfolded.to_ascii_lowercase();
        let mut reader = Reader {
            rest: text.chars().peekable(),
            comments: Vec::new(),
            is_ambiguous: text.contains('\\'),
        };
        let mut header = Self::default();
        let mut is_first = true;
        while is_first || reader.take(';') {
            reader.comments.clear();
            let name = reader.name();
            if reader.take('=') {
                header.findings.push(reader.finding(&name));
            } else if is_first {
                let version = reader.name();
                reader.is_ambiguous |= !matches!(version.as_str(), "" | "1");
                header.authserv_id = Some(name);
            } else if name == "none" {
                header.findings.push(Finding { method: name, ..Finding::default() });
            }
            // Any other word that stands alone, as Microsoft's name for the recipient's domain
            // does, says nothing.
            is_first = false;
        }
        Self { is_ambiguous: reader.is_ambiguous || reader.rest.peek().is_some(), ..header }
    }
}

struct Reader<'a> {
    rest: Peekable<Chars<'a>>,
    /// Those since the last semicolon.
    comments: Vec<String>,
    is_ambiguous: bool,
}

impl Reader<'_> {
    /// The rest of a finding, after its method and the `=`.
    fn finding(&mut self, method: &str) -> Finding {
        let result = self.name();
        let mut properties = Vec::new();
        while self.rest.peek().is_some_and(|&next| next != ';') {
            let name = self.name();
            let is_property = self.take('=');
            self.is_ambiguous |= !is_property || name.is_empty();
            if is_property {
                properties.push((name, self.word(&[])));
            } else if name.is_empty() {
                break;
            }
        }
        let method = method.split('/').next().unwrap_or_default().to_owned();
        Finding { method, result, properties, comments: std::mem::take(&mut self.comments) }
    }

    /// A method, result or property. White space and comments may stand around its `.` or `/`.
    fn name(&mut self) -> String {
        let mut name = self.word(&['=']);
        while name.ends_with(['.', '/']) || matches!(self.rest.peek(), Some('.' | '/')) {
            let more = self.word(&['=']);
            if more.is_empty() || more.starts_with(|next: char| next.is_ascii_digit()) {
                break;
            }
            name += &more;
        }
        name
    }

    /// A token, quoted string or address, with the white space and comments on both sides.
    fn word(&mut self, ends: &[char]) -> String {
        self.skip_space();
        let mut word = String::new();
        let is_part = |next: &char| !" \t;()".contains(*next) && !ends.contains(next);
        while let Some(next) = self.rest.next_if(is_part) {
            match next {
                '"' => word += &self.quoted_string(),
                _ => word.push(next),
            }
        }
        self.skip_space();
        word
    }

    fn take(&mut self, sign: char) -> bool {
        self.rest.next_if_eq(&sign).is_some()
    }

    fn skip_space(&mut self) {
        while let Some(next) = self.rest.next_if(|next| " \t(".contains(*next)) {
            if next == '(' {
                let comment = self.comment();
                self.comments.push(comment);
            }
        }
    }

    /// What follows an opening quote.
    fn quoted_string(&mut self) -> String {
        let text = self.enclosed(|next| next == '"');
        self.is_ambiguous |= !is_balanced(&text);
        text
    }

    /// What follows an opening bracket. Comments nest.
    fn comment(&mut self) -> String {
        let mut depth = 1;
        let text = self.enclosed(|next| {
            depth += nesting(next);
            depth == 0
        });
        let mut quoted = text.split('"').skip(1).step_by(2);
        self.is_ambiguous |= text.matches('"').count() % 2 == 1 || !quoted.all(is_balanced);
        text
    }

    fn enclosed(&mut self, mut closes: impl FnMut(char) -> bool) -> String {
        let mut text = String::new();
        while let Some(next) = self.rest.next() {
            match next {
                '\\' => text.extend(self.rest.next()),
                _ if closes(next) => return text,
                _ => text.push(next),
            }
        }
        self.is_ambiguous = true;
        text
    }
}

fn nesting(character: char) -> i32 {
    i32::from(character == '(') - i32::from(character == ')')
}

/// Whether each bracket in `text` is closed, and only after it was opened.
fn is_balanced(text: &str) -> bool {
    let step = |depth: i32, character| Some(depth + nesting(character)).filter(|depth| *depth >= 0);
    text.chars().try_fold(0, step) == Some(0)
}

//! The OEIS's notation as LaTeX, sign for sign.
//!
//! The formula parser knows what each name means, and puts a formula into a form of its own. A line
//! of an entry or a step of a proof must stay as it was written, with whatever names it has. So this
//! reads only the shape, and gives up wherever that could be taken two ways, as in `1/2n`.

/// The longest line that is worth typesetting, which also bounds the recursion.
const LONGEST_LINE: usize = 800;

const LABELS: [&str; 5] = ["G.f.", "O.g.f.", "E.g.f.", "Dirichlet g.f.", "L.g.f."];
/// What may follow a formula: its range, its first terms or a remark.
const ENDINGS: [&str; 6] = [", ", " for ", " with ", " where ", " if ", " as "];
/// What stands between formulas in the LaTeX.
pub const CLAUSE_GAP: &str = r" \quad ";
/// Of two that begin alike, the longer comes first.
const RELATIONS: [(&str, &str); 9] = [
    ("==", r"\equiv"),
    ("<=", r"\le"),
    (">=", r"\ge"),
    ("!=", r"\ne"),
    ("=", "="),
    ("<", "<"),
    (">", ">"),
    ("~", r"\sim"),
    ("|", r"\mid"),
];
const GREEK: [&str; 17] = [
    "alpha", "beta", "gamma", "Gamma", "delta", "zeta", "eta", "theta", "lambda", "mu", "pi",
    "sigma", "tau", "phi", "psi", "omega", "Omega",
];

/// The sentences of `line` that begin with a formula, as far as they follow one another.
pub fn latex(line: &str) -> Option<String> {
    let line = line.split(" (offset ").next().filter(|line| line.len() <= LONGEST_LINE)?;
    let sentences = line.trim().split("; ").flat_map(|part| part.split_inclusive(". "));
    // A label's full stop ends no sentence.
    let mut whole: Vec<String> = Vec::new();
    for sentence in sentences {
        match whole.last_mut().filter(|last| last.ends_with(".f. ") || last.ends_with(".. ")) {
            Some(last) => *last += sentence,
            None => whole.push(sentence.into()),
        }
    }
    let clauses: Vec<String> = whole.iter().map_while(|text| sentence(text.trim_end())).collect();
    (!clauses.is_empty()).then(|| clauses.join(CLAUSE_GAP))
}

/// A chain of relations or a generating function, with the words that qualify it.
fn sentence(text: &str) -> Option<String> {
    let labelled = LABELS.iter().find_map(|label| Some((label, text.strip_prefix(label)?)));
    let rest = labelled.map_or(text, |(_, rest)| rest.trim_start_matches([':', ' ', '=']));
    let mut reader = Reader { rest, is_small: false };
    let (mut latex, relations) = reader.chain()?;
    if reader.take("(mod ") {
        latex += &format!(r" \pmod{{{}}}", reader.sum()?.latex);
        reader.take(")").then_some(())?;
    }
    match labelled {
        Some((label, _)) => latex = format!(r"\text{{{label}: }}{latex}"),
        None => (relations > 0).then_some(())?,
    }
    let rest = reader.rest.strip_suffix('.').unwrap_or(reader.rest);
    if rest.is_empty() {
        return Some(latex);
    }
    let ending = ENDINGS.iter().find(|ending| rest.starts_with(*ending))?;
    let ending = if rest.starts_with(", w") {
        rest.split_inclusive(' ').take(2).collect()
    } else {
        ending.to_string()
    };
    let (words, formula) = match sentence(&rest[ending.len()..]) {
        Some(formula) => (ending.as_str(), formula),
        None => (rest, String::new()),
    };
    (!words.contains(['\\', '{', '}'])).then(|| format!(r"{latex}\text{{{words}}}{formula}"))
}

struct Part {
    latex: String,
    /// The same without its outer brackets, which a fraction or an exponent does not need.
    bare: String,
}

impl From<String> for Part {
    fn from(latex: String) -> Self {
        Self { bare: latex.clone(), latex }
    }
}

struct Reader<'a> {
    rest: &'a str,
    /// In an exponent or a limit, where a fraction keeps its slash.
    is_small: bool,
}

impl<'a> Reader<'a> {
    /// With the number of its relations.
    fn chain(&mut self) -> Option<(String, usize)> {
        let (mut latex, mut relations) = (self.sum()?.latex, 0);
        while let Some((_, sign)) = RELATIONS.iter().find(|(sign, _)| self.take(sign)) {
            latex += &format!(" {sign} {}", self.sum()?.latex);
            relations += 1;
        }
        Some((latex, relations))
    }

    fn sum(&mut self) -> Option<Part> {
        let is_negative = self.take("-");
        let mut sum = self.product()?;
        if is_negative {
            sum = format!("-{}", sum.latex).into();
        }
        while let Some(sign) = ["+", "-"].into_iter().find(|sign| self.take(sign)) {
            sum = format!("{} {sign} {}", sum.latex, self.product()?.latex).into();
        }
        Some(sum)
    }

    fn product(&mut self) -> Option<Part> {
        let (mut product, mut is_open) = (self.power()?, true);
        loop {
            let is_implied =
                self.rest.starts_with(|next: char| next == '(' || next.is_ascii_alphabetic());
            product = if self.take("/") {
                let below = self.power()?;
                is_open = false;
                match self.is_small {
                    true => format!("{}/{}", product.latex, below.latex),
                    false => format!(r"\frac{{{}}}{{{}}}", product.bare, below.bare),
                }
            } else if self.take("*") || is_implied && is_open {
                let factor = self.power()?.latex;
                let is_apart = factor.starts_with(|first: char| first.is_ascii_digit())
                    || self.is_small && !is_open;
                is_open = true;
                format!("{}{}{factor}", product.latex, if is_apart { r" \cdot " } else { r"\," })
            } else if self.take("mod ") {
                let remainder = format!(r"{} \bmod {}", product.latex, self.power()?.latex);
                return Some(remainder.into());
            } else {
                return Some(product);
            }
            .into();
        }
    }

    fn power(&mut self) -> Option<Part> {
        let mut base = self.atom()?;
        while let Some(rest) = self.rest.strip_prefix('!').filter(|rest| !rest.starts_with('=')) {
            (self.rest, base) = (rest, format!("{}!", base.latex).into());
        }
        if !self.take("^") {
            return Some(base);
        }
        let sign = if self.take("-") { "-" } else { "" };
        let exponent = self.small(Self::power)?;
        let exponent = if sign.is_empty() { exponent.bare } else { exponent.latex };
        // `x^2n` may mean either.
        (!self.rest.starts_with(char::is_alphabetic)).then_some(())?;
        Some(format!("{}^{{{sign}{exponent}}}", base.latex).into())
    }

    fn atom(&mut self) -> Option<Part> {
        if self.take("(") {
            let inner = self.sum()?;
            self.take(")").then_some(())?;
            return Some(Part { latex: bracketed("(", &inner.latex, ")"), bare: inner.latex });
        }
        if self.take("[") {
            let list = bracketed("[", &self.list("]")?.join(", "), "]");
            let is_coefficient = self.rest.starts_with(' ') && list.starts_with("[x^");
            let series = if is_coefficient {
                format!(r"\,{}", self.product()?.latex)
            } else {
                String::new()
            };
            return Some((list + &series).into());
        }
        if self.take("...") {
            return Some(r"\cdots".to_owned().into());
        }
        for (name, sign) in [("Sum_{", r"\sum"), ("Product_{", r"\prod")] {
            if self.take(name) {
                let limits = self.small(Self::limits)?;
                return Some(format!("{sign}{limits} {}", self.product()?.latex).into());
            }
        }
        for (opening, closing) in [("sum(", ")"), ("sum{", "}"), ("Sum(", ")"), ("Sum{", "}")] {
            if self.take(opening) {
                return self.older_sum(closing).map(Into::into);
            }
        }
        self.rest = self.rest.trim_start();
        let whole = self.run(|next| next.is_ascii_digit());
        if whole.is_empty() {
            return self.named().map(Into::into);
        }
        let mut number = whole.to_owned();
        if let Some(rest) = self
            .rest
            .strip_prefix('.')
            .filter(|rest| rest.starts_with(|next: char| next.is_ascii_digit()))
        {
            self.rest = rest;
            number += &format!(".{}", self.run(|next| next.is_ascii_digit()));
            number += if self.take("...") { r"\ldots " } else { "" };
        }
        Some(number.into())
    }

    /// A letter, a constant or a call.
    fn named(&mut self) -> Option<String> {
        let name =
            Some(self.run(|next| next.is_ascii_alphanumeric())).filter(|name| !name.is_empty())?;
        let mut latex = match name {
            _ if name.len() == 1 => name.to_owned(),
            "Pi" => r"\pi ".into(),
            "oo" | "inf" | "infinity" => r"\infty ".into(),
            _ if GREEK.contains(&name) => format!(r"\{name} "),
            // Anything else is a word, unless it is called.
            _ if self.rest.starts_with(['(', '_']) => format!(r"\mathrm{{{name}}}"),
            _ => return None,
        };
        if let Some(rest) = self.rest.strip_prefix('_') {
            self.rest = rest;
            let index = match self.take("{") {
                true => self.small(|reader| reader.list("}"))?.join(","),
                false => Some(self.run(|next| next.is_ascii_alphanumeric()))
                    .filter(|run| !run.is_empty())?
                    .into(),
            };
            latex += &format!("_{{{index}}}");
        }
        latex += self.run(|next| next == '\'');
        let Some(rest) = self.rest.strip_prefix('(') else { return Some(latex) };
        self.rest = rest;
        Some(match (latex.strip_prefix(r"\mathrm"), &self.list(")")?[..]) {
            (Some("{binomial}"), [top, bottom]) => format!(r"\binom{{{top}}}{{{bottom}}}"),
            (Some("{sqrt}"), [only]) => format!(r"\sqrt{{{only}}}"),
            (Some("{floor}"), [only]) => bracketed(r"\lfloor ", only, r"\rfloor "),
            (Some("{ceiling}"), [only]) => bracketed(r"\lceil ", only, r"\rceil "),
            (Some("{abs}"), [only]) => format!(r"\left|{only}\right|"),
            (_, arguments) => latex.clone() + &bracketed("(", &arguments.join(", "), ")"),
        })
    }

    /// What follows the bracket in `sum(k=0..n, term)`, or in PARI/GP's `sum(k=0, n, term)`.
    fn older_sum(&mut self, closing: &str) -> Option<String> {
        let (below, _) = self.small(Self::chain).filter(|(_, relations)| *relations == 1)?;
        (self.take("..") || self.take(",")).then_some(())?;
        let above = self.small(Self::sum)?.latex;
        self.take(",").then_some(())?;
        let body = bracketed("(", &self.sum()?.latex, ")");
        // Nothing else would show where the sum ends.
        let is_last = |rest: &str| !rest.trim_start().starts_with(['*', '/', '^', '!', '(']);
        (self.take(closing) && is_last(self.rest))
            .then(|| format!(r"\sum_{{{below}}}^{{{above}}} {body}"))
    }

    /// What follows the brace in `Sum_{k=0..n}` or `Sum_{d|n, d>1}`.
    fn limits(&mut self) -> Option<String> {
        let mut below = self.chain()?.0;
        if self.take("..") {
            let above = self.sum()?.latex;
            if self.take("}") {
                return Some(format!("_{{{below}}}^{{{above}}}"));
            }
            below += &format!("..{above}");
        }
        while self.take(",") {
            below += &format!(", {}", self.chain()?.0);
        }
        self.take("}").then(|| format!("_{{{below}}}"))
    }

    fn list(&mut self, closing: &str) -> Option<Vec<String>> {
        let mut items = Vec::new();
        while !self.take(closing) {
            (items.is_empty() || self.take(",")).then_some(())?;
            items.push(self.sum()?.latex);
        }
        Some(items)
    }

    fn small<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.is_small, true);
        let part = read(self);
        self.is_small = outer;
        part
    }

    /// Passes over `sign`, and any space before it, if it comes next.
    fn take(&mut self, sign: &str) -> bool {
        self.rest.trim_start().strip_prefix(sign).inspect(|rest| self.rest = rest).is_some()
    }

    fn run(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let (run, rest) =
            self.rest.split_at(self.rest.find(|next| !belongs(next)).unwrap_or(self.rest.len()));
        self.rest = rest;
        run
    }
}

/// In brackets that grow if the inside is tall.
fn bracketed(opening: &str, inside: &str, closing: &str) -> String {
    match [r"\frac", r"\sum", r"\prod", r"\binom"].iter().any(|tall| inside.contains(tall)) {
        true => format!(r"\left{opening}{inside}\right{closing}"),
        false => format!("{opening}{inside}{closing}"),
    }
}

#[cfg(test)]
mod tests {
    use super::latex;

    #[test]
    fn a_formula_keeps_its_names_and_its_order() {
        for (line, expected) in [
            ("L(n) = 2*F(n+1) - F(n) for n > 0.", r"L(n) = 2\,F(n + 1) - F(n)\text{ for }n > 0"),
            ("G.f.: x/(1-x)^2*(1+3x).", r"\text{G.f.: }\frac{x}{(1 - x)^{2}}\,(1 + 3\,x)"),
            (
                "a(n) ~ c*4^n/n^(3/2), where c = 0.5",
                r"a(n) \sim \frac{c \cdot 4^{n}}{n^{3/2}}\text{, where }c = 0.5",
            ),
            (
                "a(n) = Sum_{k=0..n} binomial(n,k)/k! - 1",
                r"a(n) = \sum_{k = 0}^{n} \frac{\binom{n}{k}}{k!} - 1",
            ),
            (
                "a(n) = 1 for odd n; a(n) = 2. See above.",
                r"a(n) = 1\text{ for odd n} \quad a(n) = 2",
            ),
            ("a(n) = sum(k=0..n, k+1).", r"a(n) = \sum_{k = 0}^{n} (k + 1)"),
            ("a(p) == 2^-(p-1) (mod p)", r"a(p) \equiv 2^{-(p - 1)} \pmod{p}"),
        ] {
            assert_eq!(latex(line).as_deref(), Some(expected));
        }
    }

    #[test]
    fn words_and_whatever_could_be_read_two_ways_are_left_alone() {
        for line in [
            "a(n) = 1/2n",
            "a(n) = x^2n",
            "a(n) = 2 times b(n)",
            "a(n) is odd.",
            "a(n) = (n",
            "n + 1",
            "é = 1",
            "a(n) = n mod 2*k",
        ] {
            assert_eq!(latex(line), None, "{line}");
        }
    }
}

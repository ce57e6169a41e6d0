//! Rewrites what people type, and what LaTeX and other programs write, in the parser's own spelling.

use std::sync::LazyLock;

use regex::Regex;

/// Applied in order.
#[rustfmt::skip]
const REWRITES: [(&str, &str); 30] = [
    (r"\\limits", ""),
    (r"\\(?:left|right|[bB]igg?[lr]?|displaystyle|q?quad)(?-u:\b)|\\[,;:! \[\]()]|[$`\u{2009}]", " "),
    (r"\\(?:operatorname|mathrm|text)\{([^{}]*)\}", " $1"),
    (r"\\(?:cdot|times)|[×·⋅∗]", "*"),
    (r"\\lfloor|⌊", " floor("),
    (r"\\lceil|⌈", " ceiling("),
    (r"\\rfloor|\\rceil|[⌋⌉]", ")"),
    (r"\\geq?(?-u:\b)|≥", ">="),
    (r"\\leq?(?-u:\b)|≤", "<="),
    (r"\\neq?(?-u:\b)|≠", " != "),
    (r"−", "-"),
    (r"(?-u:\b)I_([0-9])\(", "BesselI($1,"),
    (r"(?-u:\b)[0-9]F[0-9]\(", "hypergeom("),
    (r"\\mid(?-u:\b)|∣", "|"),
    (r"\\infty|∞|Infinity", " oo"),
    (r"\\[bp]mod", " mod "),
    (r"\\[dt](frac|binom)", " $1"),
    (r"\\varphi|[φϕ]", " phi"),
    (r"\\([A-Za-z])", " $1"),
    (r"[Σ∑]", " Sum"),
    (r"[Π∏]", " Product"),
    (r"√", " sqrt"),
    (r"σ", " sigma"),
    (r"τ", " tau"),
    (r"μ", " mu"),
    (r"π", " pi"),
    // Subscripts, and the pattern and the assignment of Mathematica and Maple.
    (r"(^|[^A-Za-z])([A-Za-z])_\{([^{}]*)\}", "$1$2($3)"),
    (r"(^|[^A-Za-z])([A-Za-z])_([a-z]|[0-9]+)(?-u:\b)", "$1$2($3)"),
    (r"_\]", "]"),
    (r":=", "="),
];

const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿᵏ⁺⁻";
const LOWERED: &str = "0123456789nk+-";

pub fn plain(text: &str) -> String {
    static PATTERNS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
        REWRITES.iter().map(|row| Regex::new(row.0).expect("the pattern is valid")).collect()
    });
    if text.is_ascii()
        && !text.contains(['\\', '$', '`', '_', ':', 'F'])
        && !text.contains("Infinity")
    {
        return text.into();
    }
    let rewrites = PATTERNS.iter().zip(REWRITES);
    rewrites
        .fold(with_carets(text), |text, (pattern, row)| pattern.replace_all(&text, row.1).into())
}

/// With `x²` as `x^(2)`.
fn with_carets(text: &str) -> String {
    let (mut plain, mut is_raised) = (String::new(), false);
    for character in text.chars().chain([' ']) {
        let lowered = RAISED.chars().zip(LOWERED.chars()).find(|pair| pair.0 == character);
        match (std::mem::replace(&mut is_raised, lowered.is_some()), is_raised) {
            (false, true) => plain.push_str("^("),
            (true, false) => plain.push(')'),
            _ => {}
        }
        plain.push(lowered.map_or(character, |pair| pair.1));
    }
    plain
}

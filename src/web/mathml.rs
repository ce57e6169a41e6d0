//! Formulas as MathML, which browsers typeset with no script.
//!
//! Browsers break no line inside MathML. So a formula is cut where TeX would break it, and its pieces
//! are set one after another as words are.

use math_core::{LatexToMathML, MathDisplay};
use maud::{Markup, PreEscaped, html};
use seqmail_formula::parse;

use super::notation::{self, CLAUSE_GAP};

/// A line may end before these, and after a comma.
const OPERATORS: [&str; 5] = [" + ", " - ", " = ", r" \sim ", r" \cdot "];
/// Within brackets, only a piece of this much LaTeX is cut, so that `a(n - 1)` stays whole.
const LONG_PIECE: usize = 24;

/// `None` if the converter does not know something in it.
pub fn typeset(latex: &str) -> Option<Markup> {
    let converter = LatexToMathML::default();
    let set =
        |piece: &str| match piece.strip_prefix(r"\text{").and_then(|rest| rest.strip_suffix('}')) {
            Some(words) if !words.contains(['\\', '{']) => Some(html! { (words) }),
            _ => {
                // An empty operand keeps the space that an operator has between two.
                let piece =
                    if piece.starts_with(' ') { format!("{{}}{piece}") } else { piece.into() };
                let set = converter.convert_with_local_state(&piece, MathDisplay::Inline).ok()?;
                Some(html! { span.piece { (PreEscaped(set.mathml)) } })
            }
        };
    let clause = |latex| pieces(latex).into_iter().map(set).collect::<Option<Vec<_>>>();
    let clauses = latex.split(CLAUSE_GAP).map(clause).collect::<Option<Vec<_>>>()?;
    Some(
        html! { span.typeset { @for clause in clauses { span.clause { @for piece in clause { (piece) } } } } },
    )
}

/// Cuts only outside every group, so that each piece is LaTeX by itself.
fn pieces(latex: &str) -> Vec<&str> {
    let (mut pieces, mut start, mut groups, mut brackets) = (Vec::new(), 0, 0_i32, 0_i32);
    for (at, character) in latex.char_indices() {
        let (piece, rest) = (&latex[start..at], &latex[at..]);
        let is_word = |word: &str| {
            rest.strip_prefix(word).is_some_and(|after| !after.starts_with(char::is_alphabetic))
        };
        let may_end = OPERATORS.iter().any(|operator| rest.starts_with(operator))
            || piece.ends_with(r",\ ")
            || piece.ends_with(", ");
        let borders_words =
            rest.starts_with(r"\text{") || piece.starts_with(r"\text{") && piece.ends_with('}');
        if groups == 0
            && !piece.is_empty()
            && (borders_words || may_end && (brackets == 0 || piece.len() > LONG_PIECE))
        {
            pieces.push(piece);
            start = at;
        }
        match character {
            _ if latex[..at].ends_with('\\') => {}
            '{' => groups += 1,
            '}' => groups -= 1,
            '(' => brackets += 1,
            ')' => brackets -= 1,
            _ => {
                groups += i32::from(is_word(r"\left") || is_word(r"\begin"))
                    - i32::from(is_word(r"\right") || is_word(r"\end"))
            }
        }
    }
    pieces.push(&latex[start..]);
    pieces.retain(|piece| !piece.trim().is_empty());
    pieces
}

/// The formulas in a line of the OEIS's notation, without its label and signature.
pub fn typeset_line(line: &str) -> Option<Markup> {
    typeset(&notation::latex(parse::line(line).formula)?)
}

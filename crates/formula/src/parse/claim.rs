//! Reads `LEFT = RIGHT [for n >= M] [, given DEFINITION]`, and inequalities and congruences.

use std::sync::LazyLock;

use regex::Regex;

use super::clauses::{self, Condition};
use super::typed::with_euler;
use super::{
    Entries, LONGEST_TEXT, ParseError, dialects, expression, line, names, pattern, position, typed,
};
use crate::functions::Notation;
use crate::{Claim, Expr, N};

static GIVEN: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"[,;.]?\s+(?i-u:given(?: that)?|where):?\s+"));
/// The modulus that closes a congruence, in brackets or after a congruence sign.
static MODULUS: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"^(?<sides>.*?)\s*\(\s*mod(?:ulo)?\s+(?<modulus>.+)\)$|^(?<signed>.*(?:≡|==).*)\smod(?:ulo)?\s+(?<bare>.+)$",
    )
});

impl Claim {
    pub fn parse(text: &str, entries: Entries) -> Result<Claim, ParseError> {
        if text.len() > 2 * LONGEST_TEXT {
            return Err(ParseError::TooLong);
        }
        let (stated, given) = match GIVEN.find(text) {
            Some(joint) => (&text[..joint.start()], Some(&text[joint.end()..])),
            None => (text, None),
        };
        let mut stated = dialects::plain(&line(stated).formula.replace(r"\equiv", "≡"));
        if let Some(name) =
            given.and_then(|given| names::usual(&dialects::plain(line(given).formula)).1)
        {
            stated = names::renamed(&stated, &name, "a");
        }
        let (mut relations, mut from) = (Vec::new(), None);
        for clause in clauses::split(&stated) {
            match Condition::of(clause.text).filter(|_| !relations.is_empty()) {
                Some(Condition { from: first @ Some(_), last: None, .. }) => from = first,
                Some(_) => return Err(ParseError::Partial),
                None if clause.text == "n" => {}
                None => relations.push(clause.text),
            }
        }
        let (sides, modulus) = match relations[..] {
            [] => return Err(ParseError::NoClaim),
            [only] if let Some(found) = MODULUS.captures(only) => {
                let part = |names: [&str; 2]| {
                    names.iter().find_map(|name| found.name(name)).map_or("", |part| part.as_str())
                };
                (part(["sides", "signed"]), Some(expression(part(["modulus", "bare"]), entries)?))
            }
            [only] => (only, None),
            _ => return Err(ParseError::SeveralRules),
        };
        // With no space before it, the sign in `n!=n*(n-1)!` ends a factorial.
        let sides = sides.replace(" != ", " ≠ ").replace("!=", "! =").replace('≠', "!=");
        let sides = if modulus.is_some() { sides.replace('≡', "=") } else { sides };
        let Expr::Call(relation, sides) = expression(&sides, entries)? else {
            return Err(ParseError::NoClaim);
        };
        let is_relation = relation.notation == Notation::Relation && relation.name != "and";
        let ([left, right], true) =
            (&sides[..], is_relation && (modulus.is_none() || relation.name == "="))
        else {
            return Err(ParseError::NoClaim);
        };
        let given =
            given.map(|given| typed(given, entries)).transpose()?.map(|typed| typed.definition());
        let mut claim = Claim {
            left: with_euler(left),
            relation,
            right: with_euler(right),
            modulus,
            from,
            given,
        };
        // A claim in one other letter is a claim in `n`.
        let has_n = claim.expressions().any(|one| one.mentions('n'));
        if let ([letter], false) = (&claim.parameters()[..], has_n) {
            let letter = *letter;
            let all = [&mut claim.left, &mut claim.right].into_iter().chain(&mut claim.modulus);
            all.for_each(|one| *one = one.substitute(letter, &N));
        }
        Ok(claim)
    }

    /// The byte position of an error that [`Claim::parse`] gave for this text.
    pub fn position(text: &str, error: &ParseError) -> usize {
        position::by_reading(text, error, |start, entries| Claim::parse(start, entries).err())
    }
}

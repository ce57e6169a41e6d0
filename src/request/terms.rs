//! Reads text that should be one list of terms and nothing else.
//!
//! Every token is a term, is known to be harmless, or is an error. Nothing between two terms is
//! ever passed over but separators and brackets.

use num_bigint::BigUint;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Zero;

use super::characters::unsigned;
use super::error::{Fault, Place, ReadError};
use super::setting::Setting;
use super::tokens::{Kind, Spacing, Span, Token, span_of, written};
use super::{Details, Item, Limits, Mode, Request, Term, grouping, rows};

/// Words that may stand before or after a list without changing it.
pub const COURTESIES: &str = "please pls thanks thank you thx for me my the this these following \
    sequence sequences lists both series numbers terms of etc and so on with";
/// Enough of a fault to quote.
const SPOT_TOKENS: usize = 12;

/// Terms, and what was said beside them.
#[derive(Debug, Default)]
pub struct List {
    pub terms: Vec<Term>,
    pub offset: Option<i64>,
    pub details: Details,
    /// The mode that a setting forces.
    pub mode: Option<Mode>,
    /// Where the terms stand, then each setting.
    pub spans: Vec<Span>,
}

impl List {
    /// Checks what must hold of every list, however it was written.
    pub fn checked(mut self) -> Result<Self, ReadError> {
        match self.terms.iter().find_map(Term::number) {
            None if self.terms.is_empty() => Err(ReadError::NoTerms),
            None => Err(ReadError::OnlyWildcards),
            Some(_) => reduce(&mut self.terms, self.details.modulus).map(|()| self),
        }
    }

    fn set(&mut self, setting: Setting, span: &Span) -> Result<(), ReadError> {
        match (setting.set(&mut self.offset, &mut self.details, self.terms.len())?, setting) {
            (true, _) => self.spans.push(span.clone()),
            (false, Setting::Offset(_)) => return Err(ReadError::Offset),
            (false, Setting::Modulus(_)) => return Err(ReadError::Modulus),
            (false, _) => {}
        }
        self.mode = self.mode.or(setting.mode());
        Ok(())
    }
}

/// Makes residues of the terms, if there is a modulus.
pub fn reduce(terms: &mut [Term], modulus: Option<u64>) -> Result<(), ReadError> {
    let Some(modulus) = modulus else { return Ok(()) };
    for term in terms {
        if let Term::Number(number) = term {
            number.is_integer().then_some(()).ok_or(ReadError::NotResidues)?;
            *number = number.numer().mod_floor(&modulus.into()).into();
        }
    }
    Ok(())
}

/// The request for a list, or for the failure to read one from `source`, which lies at `span`.
pub fn item(list: Result<List, ReadError>, mode: Option<Mode>, source: &str, span: Span) -> Item {
    match list {
        Ok(List { terms, offset, details, mode: forced, spans }) => {
            let request = Request::Sequence { mode: forced.or(mode), terms, offset, details };
            Item { request, spans: if spans.is_empty() { vec![span] } else { spans } }
        }
        Err(error) => Item::new(Request::invalid(mode, source, error), span),
    }
}

/// Reads tokens that may run over several lines.
pub fn read(tokens: &[Token], limits: &Limits) -> Result<List, ReadError> {
    let (mut scan, mut at) = (Scan::default(), 0);
    while at < tokens.len() {
        at = scan.take(tokens, at)?;
        if scan.terms.len() > limits.terms {
            return Err(ReadError::TooManyTerms { limit: limits.terms });
        }
    }
    scan.check_marks()?;
    grouping::check(&scan.terms)?;
    let convert = |(index, token): (usize, &Token)| {
        term(token.kind, &token.text, limits)
            .map_err(|fault| ReadError::at(&token.text, Place::Term(index + 1), fault))
    };
    let mut list = List {
        terms: scan.terms.iter().enumerate().map(convert).collect::<Result<_, _>>()?,
        spans: vec![span_of(&scan.terms)],
        ..List::default()
    };
    list.details.rows = rows::lengths(&scan.terms, &scan.row_starts);
    for token in tokens {
        token.setting().map_or(Ok(()), |setting| list.set(setting, &token.span))?;
    }
    list.checked()
}

#[derive(Default)]
struct Scan<'a> {
    terms: Vec<Token<'a>>,
    /// The terms before which one bracket closes and another opens.
    row_starts: Vec<usize>,
    has_closed: bool,
    /// What ended the list, as the error that any further term makes of it.
    ended: Option<ReadError>,
    depth: isize,
    /// The least depth of brackets at which a term stands.
    shallowest: Option<isize>,
    /// The depth and index of the deepest term that has brackets to itself.
    bracketed: Option<(isize, usize)>,
    /// Terms that end in a point, as numpy prints them.
    pointed: usize,
    first_pointed: Option<usize>,
}

impl<'a> Scan<'a> {
    /// Takes the token at `at`, and returns the place of the next to take.
    fn take(&mut self, tokens: &[Token<'a>], at: usize) -> Result<usize, ReadError> {
        let (token, place) = (&tokens[at], Place::Term(self.terms.len() + 1));
        let fault = |fault| ReadError::at(&token.text, place, fault);
        let previous = tokens[..at].last().map(|token| token.kind);
        let is_next = |kind| tokens.get(at + 1).is_some_and(|next| next.kind == kind);
        match token.kind {
            Kind::Number | Kind::Any | Kind::Gap => {
                // Accountants' brackets hold neither a sign nor a fraction.
                let is_plain = !token.text.contains(['-', '/']);
                if previous == Some(Kind::Open) && is_next(Kind::Close) && is_plain {
                    self.bracketed = self.bracketed.max(Some((self.depth, self.terms.len())));
                }
                self.push(token.clone(), previous)?;
            }
            Kind::Bad(cause) => return Err(fault(cause)),
            Kind::Open if !self.terms.is_empty() && starts_remark(&tokens[at + 1..]) => {
                let length = tokens[at..].iter().position(|token| token.kind == Kind::Close);
                let unclosed = || {
                    let spot = written(&tokens[at..tokens.len().min(at + SPOT_TOKENS)]);
                    ReadError::at(&spot, place, Fault::Unclosed)
                };
                self.end(fault(Fault::NotANumber));
                return Ok(at + 1 + length.ok_or_else(unclosed)?);
            }
            Kind::Open => self.depth += 1,
            Kind::Close => (self.depth, self.has_closed) = (self.depth - 1, true),
            Kind::Dots => self.end(fault(Fault::Ellipsis)),
            Kind::Stop
                if token.text == "." && previous == Some(Kind::Number) && token.is_attached() =>
            {
                self.first_pointed.get_or_insert(self.terms.len() - 1);
                self.pointed += 1;
            }
            Kind::Word if token.is_word("offset") => return Err(ReadError::Offset),
            Kind::Word if token.is_word("mod modulo modulus") => return Err(ReadError::Modulus),
            Kind::Word if !token.is_word(COURTESIES) => return Err(self.not_a_number(tokens, at)),
            Kind::Stop | Kind::Mark | Kind::Word | Kind::Setting(_) => {
                self.end(fault(Fault::NotANumber))
            }
        }
        Ok(at + 1)
    }

    /// The error for a word. Where commas part the terms, it quotes all that stands between two:
    /// `4 - pi/4` and not `-`.
    fn not_a_number(&self, tokens: &[Token], at: usize) -> ReadError {
        let has_comma = |token: &Token| token.before.commas > 0;
        let start = tokens[..=at].iter().rposition(has_comma).unwrap_or(0);
        let length = tokens[at + 1..].iter().take(SPOT_TOKENS).position(has_comma);
        let earlier = self.terms.partition_point(|term| term.span.start < tokens[start].span.start);
        let (spot, place) = match length.filter(|_| self.terms.len() - earlier <= 1) {
            Some(length) => (written(&tokens[start..=at + length]), earlier),
            None => (tokens[at].text.to_string(), self.terms.len()),
        };
        ReadError::at(&spot, Place::Term(place + 1), Fault::NotANumber)
    }

    fn push(&mut self, mut token: Token<'a>, previous: Option<Kind>) -> Result<(), ReadError> {
        if let Some(error) = self.ended.take() {
            return Err(error);
        }
        let Spacing { commas, semicolons, newlines, .. } = token.before;
        if (commas > 1 || semicolons > 1) && newlines == 0 && !self.terms.is_empty() {
            return Err(ReadError::EmptyPlace(Place::Term(self.terms.len() + 1)));
        }
        if std::mem::take(&mut self.has_closed) && previous == Some(Kind::Open) {
            self.row_starts.push(self.terms.len());
        }
        token.before.edge |= matches!(previous, Some(Kind::Open | Kind::Close));
        self.shallowest = Some(self.shallowest.map_or(self.depth, |least| least.min(self.depth)));
        self.terms.push(token);
        Ok(())
    }

    fn end(&mut self, error: ReadError) {
        if !self.terms.is_empty() {
            self.ended.get_or_insert(error);
        }
    }

    /// Refuses points and brackets that single out some of the terms.
    fn check_marks(&self) -> Result<(), ReadError> {
        let count = self.terms.len();
        if let Some(index) =
            self.first_pointed.filter(|index| index + 1 < count && self.pointed < count)
        {
            let spot = format!("{}.", self.terms[index].text);
            return Err(ReadError::at(&spot, Place::Term(index + 1), Fault::Decimal));
        }
        match self.bracketed {
            Some((depth, index)) if Some(depth) > self.shallowest => Err(ReadError::at(
                &self.terms[index].text,
                Place::Term(index + 1),
                Fault::Bracketed,
            )),
            _ => Ok(()),
        }
    }
}

/// Whether a bracket that opens before these tokens holds words, as in "(12 terms)".
fn starts_remark(tokens: &[Token]) -> bool {
    let mut inside = tokens.iter().take(2).take_while(|token| token.kind != Kind::Close);
    let word = inside.find(|token| token.kind == Kind::Word && !token.before.is_punctuated());
    word.is_some_and(|word| !word.is_word("offset mod modulo modulus"))
}

/// The value of `text`, which the lexer found to be of this kind.
pub fn term(kind: Kind, text: &str, limits: &Limits) -> Result<Term, Fault> {
    match kind {
        Kind::Number => {}
        Kind::Any => return Ok(Term::Any),
        Kind::Gap => return Ok(Term::Gap),
        Kind::Bad(fault) => return Err(fault),
        _ => return Err(Fault::NotANumber),
    }
    let integer = |digits: &str| match digits.parse::<u64>() {
        _ if digits.len() > limits.digits => Err(Fault::TooManyDigits(limits.digits as u32)),
        Ok(small) => Ok(BigUint::from(small)),
        Err(_) => digits.parse().map_err(|_| Fault::NotANumber),
    };
    let body = unsigned(text);
    let value = match body.split_once('/') {
        None => BigRational::from_integer(integer(body.split('.').next().unwrap_or(body))?.into()),
        Some((numerator, denominator)) => match integer(denominator)? {
            zero if zero.is_zero() => return Err(Fault::ZeroDenominator),
            denominator => {
                seqmail_math::fraction::reduced(integer(numerator)?.into(), denominator.into())
            }
        },
    };
    Ok(Term::Number(if text.starts_with('-') { -value } else { value }))
}

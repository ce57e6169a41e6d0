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
use super::lexer::{Kind, Lexer, Spacing, Token};
use super::setting::{MAX_OFFSET, Setting};
use super::{Details, Limits, Mode, Request, Term, grouping, rows};

/// Words that may stand before or after a list without changing it.
pub const COURTESIES: &str = "please pls thanks thank you thx for me my the this these following \
    sequence sequences lists both series numbers terms of etc and so on with";

/// Terms, and the index of the first if it was given.
#[derive(Debug, Default)]
pub struct List {
    pub terms: Vec<Term>,
    pub offset: Option<i64>,
    pub details: Details,
}

impl List {
    pub fn with(mut self, settings: impl IntoIterator<Item = Setting>) -> Result<Self, ReadError> {
        settings.into_iter().try_for_each(|setting| setting.apply(&mut self))?;
        self.checked()
    }

    /// Checks what must hold of every list, however it was written.
    pub fn checked(self) -> Result<Self, ReadError> {
        match () {
            () if self.terms.is_empty() => Err(ReadError::NoTerms),
            () if !self.terms.iter().any(|term| matches!(term, Term::Number(_))) => {
                Err(ReadError::OnlyWildcards)
            }
            () if self.offset.is_some_and(|offset| offset.unsigned_abs() > MAX_OFFSET) => {
                Err(ReadError::Offset)
            }
            () => self.reduced(),
        }
    }

    fn reduced(mut self) -> Result<Self, ReadError> {
        let Some(modulus) = self.details.modulus else { return Ok(self) };
        for term in &mut self.terms {
            if let Term::Number(number) = term {
                number.is_integer().then_some(()).ok_or(ReadError::NotResidues)?;
                *number = number.numer().mod_floor(&modulus.into()).into();
            }
        }
        Ok(self)
    }
}

/// The request for a list, or for the failure to read one from `source`.
pub fn request(list: Result<List, ReadError>, mode: Option<Mode>, source: &str) -> Request {
    match list {
        Ok(List { terms, offset, details }) => {
            // A b-file needs a formula.
            let mode = details.wanted_terms.map(|_| Mode::Analyse).or(mode);
            Request::Sequence { mode, terms, offset, details }
        }
        Err(error) => Request::invalid(mode, source, error),
    }
}

/// Reads cleaned text, which may run over several lines.
pub fn read(text: &str, limits: &Limits) -> Result<List, ReadError> {
    let mut scan = Scan::default();
    let mut lexer = Lexer::new(text);
    while let Some(token) = lexer.next() {
        scan.take(token, &mut lexer)?;
        if scan.terms.len() > limits.terms {
            return Err(ReadError::TooManyTerms { limit: limits.terms });
        }
    }
    scan.check_marks()?;
    grouping::check(text, &scan.terms)?;
    let convert = |(index, token): (usize, &Token)| {
        term(token.kind, token.text, limits)
            .map_err(|fault| ReadError::at(token.text, Place::Term(index + 1), fault))
    };
    let terms = scan.terms.iter().enumerate().map(convert).collect::<Result<_, _>>()?;
    let details =
        Details { rows: rows::lengths(&scan.terms, &scan.row_starts), ..Details::default() };
    List { terms, offset: None, details }.with(scan.settings)
}

#[derive(Default)]
struct Scan<'a> {
    terms: Vec<Token<'a>>,
    settings: Vec<Setting>,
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
    previous: Option<Kind>,
}

impl<'a> Scan<'a> {
    fn take(&mut self, token: Token<'a>, lexer: &mut Lexer<'a>) -> Result<(), ReadError> {
        let place = Place::Term(self.terms.len() + 1);
        let fault = |fault| ReadError::at(token.text, place, fault);
        let previous = self.previous.replace(token.kind);
        let is_next = |kind| lexer.peek().is_some_and(|next| next.kind == kind);
        match token.kind {
            Kind::Number | Kind::Any | Kind::Gap => {
                if previous == Some(Kind::Open) && is_next(Kind::Close) {
                    self.bracketed = self.bracketed.max(Some((self.depth, self.terms.len())));
                }
                self.push(token, previous)?;
            }
            Kind::Bad(cause) => return Err(fault(cause)),
            Kind::Open if !self.terms.is_empty() && starts_remark(lexer) => {
                lexer.find(|token| token.kind == Kind::Close);
                self.end(fault(Fault::NotANumber));
            }
            Kind::Open => self.depth += 1,
            Kind::Close => (self.depth, self.has_closed) = (self.depth - 1, true),
            Kind::Dots => self.end(fault(Fault::Ellipsis)),
            Kind::Stop
                if token.text == "."
                    && previous == Some(Kind::Number)
                    && token.before == Spacing::default() =>
            {
                self.first_pointed.get_or_insert(self.terms.len() - 1);
                self.pointed += 1;
            }
            Kind::Stop | Kind::Mark => self.end(fault(Fault::NotANumber)),
            Kind::Word => {
                match Setting::read(&token, lexer).transpose()? {
                    Some(setting) => self.settings.push(setting),
                    None if token.is_word(COURTESIES) => {}
                    None => return Err(fault(Fault::NotANumber)),
                }
                self.end(fault(Fault::NotANumber));
            }
        }
        Ok(())
    }

    fn push(&mut self, mut token: Token<'a>, previous: Option<Kind>) -> Result<(), ReadError> {
        if let Some(error) = self.ended.take() {
            return Err(error);
        }
        let Spacing { commas, semicolons, newline, .. } = token.before;
        if (commas > 1 || semicolons > 1) && !newline && !self.terms.is_empty() {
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
            Some((depth, index)) if Some(depth) > self.shallowest => {
                Err(ReadError::at(self.terms[index].text, Place::Term(index + 1), Fault::Bracketed))
            }
            _ => Ok(()),
        }
    }
}

/// Whether the bracket just opened holds words, as in "(from my notes)" or "(12 terms)".
fn starts_remark(lexer: &Lexer) -> bool {
    let mut inside = lexer.clone().take(2).take_while(|token| token.kind != Kind::Close);
    let word = inside.find(|token| token.kind == Kind::Word && !token.before.is_punctuated());
    word.is_some_and(|word| !word.is_word("offset with mod modulo modulus"))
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
        _ if digits.len() > limits.digits => Err(Fault::TooManyDigits(limits.digits)),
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

//! Terms that are residues. A rule is found modulo `m` itself, or for the integers that they stand
//! for, and is then reduced.

use num_traits::ToPrimitive;
use seqmail_formula::{Definition, Expr, N, Rule, call};
use seqmail_math::modular::Modulus;
use seqmail_math::{Q, rationals, whole};

use super::models::continued;
use super::modular_recurrence::shapes;
use crate::attempt::Guess;
use crate::attempt::given::Doubts;
use crate::outcome::{Analysis, Effort};
use crate::search::{Search, Setting};

const METHOD: &str = "residues";
/// The primes that programming contests reduce their answers by.
const USUAL: [u64; 3] = [1_000_000_007, 998_244_353, 1_000_000_009];
/// Saying that the terms are residues, and of which usual prime.
const UNSTATED_BITS: f64 = 6.0;
/// Residues soon come near their modulus: some term is at least this fraction of it.
const SUGGESTIVE_SHARE: u64 = 16;
/// The shapes come simplest first, and later ones that fit are mostly multiples of these.
const FITS_KEPT: usize = 2;
/// First terms this many times below the modulus are taken never to have been reduced.
const UNREDUCED_SHARE: u64 = 100;
/// The integers are explained from this many at most, since they may grow fast.
const LIFTED_TERMS: usize = 40;

pub fn analysis(setting: &Setting, terms: &[Q], modulus: u64) -> Analysis {
    let mut search = Search::new(setting, terms, &Doubts::default());
    search.require(move |next| next.iter().all(|term| residue_of(term, modulus).is_some()));
    search.offer(guesses(setting, terms, Modulus(modulus), true));
    search.run_stages();
    let mut analysis = search.finish();
    analysis.tried.insert(0, format!("recurrences modulo {modulus}"));
    Analysis { modulus: Some(modulus), ..analysis }
}

/// Offers the search what each usual prime explains, and gives the primes that explain anything.
pub fn offer_usual(search: &mut Search, setting: &Setting, terms: &[Q]) -> Vec<u64> {
    let is_suggested = |&modulus: &u64| {
        let residues: Option<Vec<u64>> =
            terms.iter().map(|term| residue_of(term, modulus)).collect();
        residues.is_some_and(|all| all.iter().any(|&one| one >= modulus / SUGGESTIVE_SHARE))
    };
    let explains = |&modulus: &u64| {
        let mut guesses = guesses(setting, terms, Modulus(modulus), false);
        guesses.iter_mut().for_each(|guess| guess.bits += UNSTATED_BITS);
        search.offer(guesses)
    };
    USUAL.into_iter().filter(is_suggested).filter(explains).collect()
}

/// With its modulus named, if its best formula reduces by one of these.
pub fn marked(analysis: Analysis, moduli: &[u64]) -> Analysis {
    let best = analysis.explanations.first().and_then(|best| best.forms.first());
    let modulus = moduli.iter().copied().find(|&modulus| {
        let reduces =
            |node: &Expr| node.arguments_of("mod").is_some_and(|all| all[1] == modulus.into());
        best.is_some_and(|rule| rule.expressions().iter().any(|expr| expr.contains(&reduces)))
    });
    Analysis { modulus, ..analysis }
}

fn residue_of(term: &Q, modulus: u64) -> Option<u64> {
    term.numer().to_u64().filter(|&value| term.is_integer() && value < modulus)
}

fn guesses(setting: &Setting, terms: &[Q], modulus: Modulus, is_stated: bool) -> Vec<Guess> {
    let Some(residues) =
        terms.iter().map(|term| residue_of(term, modulus.0)).collect::<Option<Vec<u64>>>()
    else {
        return Vec::new();
    };
    let count = terms.len().min(LIFTED_TERMS);
    let fits = shapes(terms.len()).into_iter().filter_map(|shape| shape.fit(&residues, modulus));
    let (mut guesses, mut models) = (Vec::new(), Vec::new());
    for fit in fits.take(FITS_KEPT) {
        // Where no term was reduced, nothing suggests a modulus.
        if !is_stated && fit.rule.terms(count) == terms[..count] {
            return Vec::new();
        }
        if fit.rule.first.iter().all(|seed| *seed < whole(modulus.0 / UNREDUCED_SHARE + 2)) {
            models.push(fit.rule.terms(count));
        }
        guesses.extend(fit.is_monic.then(|| guess(reduced(&fit.rule, modulus), fit.bits)));
    }
    // Growing terms are first reduced where they fall, or just before.
    let rising = terms.windows(2).skip(2).position(|pair| pair[1] < pair[0]).map(|fall| fall + 3);
    let prefixes = rising
        .map_or(Vec::from_iter(is_stated.then_some(count)), |length| vec![length, length - 1]);
    let quick = setting.quick();
    let is_model = |model: &Vec<Q>| {
        model.len() == count
            && model
                .iter()
                .zip(&residues)
                .all(|(term, &residue)| term.is_integer() && modulus.of(term.numer()) == residue)
    };
    let from_prefixes = prefixes.into_iter().filter_map(|length| {
        let searching = if length == count { setting } else { &quick };
        continued(searching, &terms[..length.min(count)], count)
    });
    let is_thorough = setting.options.effort != Effort::Quick || is_stated;
    if let Some(model) =
        models.into_iter().chain(from_prefixes.take_while(|_| is_thorough)).find(is_model)
    {
        let mut search = Search::new(setting, &model, &Doubts::default());
        search.run_stages();
        let bits = search.shortest_bits();
        let forms = search.finish().explanations.into_iter().take(1).flat_map(|best| best.forms);
        guesses.extend(forms.map(|form| guess(reduced(&form, modulus), bits)));
    }
    guesses
}

fn guess(definition: Definition, bits: f64) -> Guess {
    Guess::new(METHOD, bits, definition)
}

/// A recurrence that does not divide is reduced at each step, and any other rule at the end.
fn reduced(rule: &Definition, modulus: Modulus) -> Definition {
    let (formula, first) = match &rule.rule {
        Rule::Term(formula)
            if !(formula.is_recurrent() && formula.contains(&Expr::is_quotient)) =>
        {
            (formula.clone(), &rule.first[..])
        }
        Rule::Series(..) => (rule.as_term().unwrap_or(N), &rule.first[..]),
        _ => (rule.at(&N, rule.origin), &[][..]),
    };
    let first = rationals(first.iter().map(|term| modulus.of(term.numer())));
    Definition::term(rule.origin, call("mod", [formula, modulus.0.into()])).starting(&first)
}

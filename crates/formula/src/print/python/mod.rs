//! A definition as a Python program on the standard library. Each sequence is either a function
//! of its index, or a function that lists its first `N` terms; whichever else is needed is made
//! from that.

mod expression;
mod lists;
mod roots;
mod series;
pub(super) mod syntax;

use std::sync::LazyLock;

use expression::{Python, range};
use syntax::{assigning, block, function, returning, wrapped};

use super::names::Names;
use super::program::library::Library;
use super::program::{self, Branch, Kind, Writer};
use crate::{Definition, Rule};

const IMPORTS: [(&str, &[&str]); 7] = [
    ("collections", &["Counter"]),
    ("decimal", &["Decimal", "getcontext"]),
    ("fractions", &["Fraction"]),
    ("functools", &["cache"]),
    ("itertools", &["accumulate", "count", "islice", "product"]),
    ("math", &["ceil", "comb", "factorial", "floor", "gcd", "isqrt", "lcm", "prod"]),
    ("operator", &["xor"]),
];

static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    let define = |head: &str, body: &[String], is_cached: bool| {
        let mut body = body.to_vec();
        body.iter_mut().last().into_iter().for_each(|value| value.insert_str(0, "return "));
        format!("{}{}", if is_cached { "@cache\n" } else { "" }, function(head, &body))
    };
    Library::new(include_str!("library.py"), |row| vec![row.python, row.python_series], define)
});

/// A program whose `seq(N)` gives the first `N` terms, unless some term comes from no rule.
pub fn python(definition: &Definition) -> Option<String> {
    definition.is_self_contained().then_some(())?;
    let names = Names::of(definition);
    let writers = program::writers(&Python, definition, &names);
    let roots = writers.iter().flat_map(expression::named_roots).map(|root| wrapped(&root));
    let body = roots.chain(writers.iter().flat_map(sequence)).collect::<Vec<_>>().join("\n\n");
    let mut also = Vec::new();
    if LIBRARY.needed(&body, &[]).1.contains("Series") {
        also.extend(writers.iter().flat_map(series::methods));
    }
    also.extend(LIBRARY.needed(&body, &also).1.contains("Decimal").then_some("getcontext"));
    let (helpers, used) = LIBRARY.needed(&body, &also);
    let imports = IMPORTS.iter().filter_map(|(module, names)| {
        let names: Vec<&str> = names.iter().copied().filter(|name| used.contains(name)).collect();
        (!names.is_empty()).then(|| format!("from {module} import {}\n", names.join(", ")))
    });
    let mut program: String = imports.collect();
    for piece in helpers.iter().chain([&body]) {
        // An empty line before a method would end its class at the interactive prompt.
        if !program.is_empty() && !piece.starts_with(' ') {
            program.push('\n');
        }
        program += &format!("{piece}\n");
    }
    Some(program.trim_end().into())
}

fn sequence(writer: &Writer) -> Vec<String> {
    let (name, origin) = (writer.names.own(), writer.definition.origin);
    if writer.is_recurrent() && matches!(writer.definition.rule, Rule::Term(_) | Rule::Cases(_)) {
        return recurrence(writer);
    }
    match (by_index(writer), writer.names.is_main()) {
        (Some(mut pieces), true) => {
            pieces.push(function("seq(N)", &[for_each_index(writer, "a(n)")]));
            pieces
        }
        (Some(pieces), false) => pieces,
        (None, true) => lists::listing(writer),
        (None, false) => {
            let (store, count) =
                (name.to_uppercase(), writer.indexed().text(&program::terms_to_reach(origin)));
            let extend = format!("{store}.update(enumerate({name}_seq({count}), {origin}))");
            let statements =
                [block(&format!("if n not in {store}"), &[extend]), format!("return {store}[n]")];
            let read = format!("{store} = {{}}\n{}", function(&format!("{name}(n)"), &statements));
            [lists::listing(writer), vec![read]].concat()
        }
    }
}

/// Returns the list of the first `N` terms, given the code for term `n`.
fn for_each_index(writer: &Writer, term: &str) -> String {
    let origin = writer.definition.origin;
    format!("return [{term} for n in {}]", range(&origin.to_string(), &writer.count_plus(origin)))
}

/// The stated terms by their indices.
fn stated(writer: &Writer) -> String {
    let each = writer.definition.first.iter().zip(writer.definition.origin..);
    let each: Vec<String> =
        each.map(|(term, n)| format!("{n}: {}", writer.text(&term.into()))).collect();
    format!("{{{}}}", each.join(", "))
}

/// The letter of a term's index, the statements that find `n` from it, and the term's cases.
fn cases(writer: &Writer) -> Option<(char, Vec<String>, Vec<Branch>)> {
    Some(match &writer.definition.rule {
        Rule::Cases(cases) => {
            ('i', vec![format!("n = i//{}", cases.len())], program::residue_branches(cases))
        }
        Rule::Term(_) | Rule::Digits { .. } => {
            ('n', Vec::new(), vec![(None, writer.definition.as_term()?)])
        }
        _ => return None,
    })
}

/// The function of the index, for the rules that give one term at a time.
fn by_index(writer: &Writer) -> Option<Vec<String>> {
    let mut pieces = Vec::new();
    let (index, mut statements) = match &writer.definition.rule {
        Rule::Cases(cases) if cases.iter().all(|case| case.as_number().is_some()) => {
            ('n', vec![format!("return {}[n % {}]", writer.list(cases), cases.len())])
        }
        Rule::Multiplicative { additive, cases } => {
            let local = format!("{}(p, e)", writer.named("local"));
            pieces.push(function(&local, &returning(writer, &program::prime_branches(cases))));
            let joined = format!(
                "{}({local} for p, e in factor(n).items())",
                if *additive { "sum" } else { "prod" }
            );
            let is_whole = writer.scope.terms == Kind::Integer;
            (
                'n',
                vec![if is_whole {
                    format!("return {joined}")
                } else {
                    format!("return tidy({joined})")
                }],
            )
        }
        _ => {
            let (index, before, branches) = cases(writer)?;
            (index, [before, returning(writer, &branches)].concat())
        }
    };
    let (test, value) = match &writer.definition.first[..] {
        [only] => (format!("== {}", writer.definition.origin), writer.text(&only.into())),
        _ => (format!("< {}", writer.start()), format!("{}[{index}]", stated(writer))),
    };
    if !writer.definition.first.is_empty() {
        statements.insert(0, block(&format!("if {index} {test}"), &[format!("return {value}")]));
    }
    pieces.push(function(&format!("{}({index})", writer.names.own()), &statements));
    Some(pieces)
}

/// A loop that fills a dictionary, so that a term which is not there is an error. A part keeps
/// its dictionary, and extends it as far as it is asked.
fn recurrence(writer: &Writer) -> Vec<String> {
    let Some((index, before, branches)) = cases(writer) else { return Vec::new() };
    let (name, origin) = (writer.names.own(), writer.definition.origin);
    let filling = |writer: &Writer, store: &str, indices: String| {
        let steps =
            [before.clone(), assigning(writer, &format!("{store}[{index}]"), &branches)].concat();
        block(&format!("for {index} in {indices}"), &steps)
    };
    if writer.names.is_main() {
        let indices = range(&writer.start().to_string(), &writer.count_plus(origin));
        let steps = filling(&writer.reading_list(0), "a", indices);
        let statements = [format!("a = {}", stated(writer)), steps, for_each_index(writer, "a[n]")];
        return vec![function("seq(N)", &statements)];
    }
    let store = name.to_uppercase();
    let steps =
        filling(writer, &store, format!("range(len({store}){}, m + 1)", program::plus(origin)));
    let read = function(&format!("{name}(m)"), &[steps, format!("return {store}[m]")]);
    vec![format!("{}\n{read}", wrapped(&format!("{store} = {}", stated(writer))))]
}

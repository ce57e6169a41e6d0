//! A definition as a PARI/GP program. Each sequence is either a function of its index, or a
//! function that lists its first `N` terms; whichever else is needed is made from that.

mod expression;
mod lists;
pub(super) mod syntax;

use std::sync::LazyLock;

use expression::Gp;
use syntax::{choice, function, global, repeat};

use super::names::Names;
use super::program::library::Library;
use super::program::{self, Kind, Writer, plus};
use crate::{Definition, Expr, N, Rule, call};

/// The helpers `snap` and `exact` count on this many digits.
const PRECISION: &str = "default(realprecision, 500);";

static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    Library::new(
        include_str!("library.gp"),
        |row| vec![row.gp],
        |head, body, _| function(head, body),
    )
});

/// A program whose `seq(N)` gives the first `N` terms, unless some term comes from no rule.
pub fn gp(definition: &Definition) -> Option<String> {
    definition.is_self_contained().then_some(())?;
    let names = Names::of(definition);
    let writers = program::writers(&Gp, definition, &names);
    let body = writers.iter().flat_map(sequence).collect::<Vec<_>>().join("\n");
    let precision = writers.iter().any(uses_reals).then(|| PRECISION.to_owned());
    let helpers = LIBRARY.needed(&body, &[]).0;
    Some(precision.into_iter().chain(helpers).chain([body]).collect::<Vec<_>>().join("\n"))
}

pub(super) fn formula(names: &Names, formula: &Expr, integers: &[char]) -> String {
    let definition = Definition::term(0, 0.into());
    let writer = Writer::new(&Gp, &definition, names.clone());
    let symbols = writer.scope.with_symbols(&formula.parameters());
    writer
        .scoped(integers.iter().fold(symbols, |scope, &letter| scope.from(letter, 0)))
        .text(formula)
}

/// The statements, after a function for each named sequence and the helpers that they all need.
pub(super) fn with_sequences(names: &Names, statements: &str) -> String {
    let each = names.parts.iter().rev().flat_map(|(part, name)| {
        let writer = Writer::new(&Gp, part, names.within(name));
        sequence(&writer.scoped(writer.scope.with_symbols(&part.parameters())))
    });
    let body = each.chain([statements.into()]).collect::<Vec<_>>().join("\n");
    let helpers = LIBRARY.needed(&body, &[]).0;
    [vec![PRECISION.into()], helpers, vec![body]].concat().join("\n")
}

fn uses_reals(writer: &Writer) -> bool {
    fn within(writer: &Writer, expr: &Expr) -> bool {
        let inner = if let Expr::Fold(fold) = expr { &writer.inside(fold) } else { writer };
        match writer.plainer(expr) {
            Some(plainer) => within(writer, &plainer),
            None => {
                writer.kind(expr) == Kind::Real || expr.children().any(|one| within(inner, one))
            }
        }
    }
    match &writer.definition.rule {
        Rule::ContinuedFraction(value) if program::surd(value).is_some() => false,
        _ => writer.definition.expressions().iter().any(|expr| within(writer, expr)),
    }
}

fn sequence(writer: &Writer) -> Vec<String> {
    let (name, origin) = (writer.names.own(), writer.definition.origin);
    let indexed = writer.indexed();
    match (by_index(writer), writer.names.is_main()) {
        (Some(mut lines), true) => {
            lines.push(function("seq(N)", &[format!("vector(N, i, a(i{}))", plus(origin - 1))]));
            lines
        }
        (Some(lines), false) => lines,
        (None, true) => lists::listing(writer),
        (None, false) => {
            let (store, place) = (name.to_uppercase(), indexed.text(&(N + (1 - origin))));
            let count = indexed.text(&program::terms_to_reach(origin));
            let extend = format!("if(#{store} < {place}, {store} = {name}_seq({count}))");
            let read = function(&format!("{name}(n)"), &[extend, format!("{store}[{place}]")]);
            [lists::listing(writer), vec![global(&store, "[]"), read]].concat()
        }
    }
}

/// The function of the index, for the rules that give one term at a time.
fn by_index(writer: &Writer) -> Option<Vec<String>> {
    let definition = writer.definition;
    let (index, statements) = match &definition.rule {
        Rule::Term(_) | Rule::Digits { .. } => ('n', vec![writer.exact(&definition.as_term()?).0]),
        Rule::Cases(cases) if cases.iter().all(|case| case.as_number().is_some()) => {
            let place = call("mod", [N, cases.len().into()]) + 1;
            ('n', vec![format!("{}[{}]", writer.list(cases), writer.indexed().text(&place))])
        }
        Rule::Cases(cases) => {
            let cases_of_i = choice(writer, &program::residue_branches(cases));
            ('i', vec![format!("my(n = i\\{})", cases.len()), cases_of_i])
        }
        Rule::Multiplicative { additive, cases } => {
            let head = format!("{}(i = 1, #F~", if *additive { "sum" } else { "prod" });
            let local = choice(writer, &program::prime_branches(cases));
            (
                'n',
                vec![
                    "my(F = factor(n))".into(),
                    repeat(&head, &["my([p, e] = F[i,])".into(), local]),
                ],
            )
        }
        _ => return None,
    };
    let name = writer.names.own();
    Some(match writer.is_recurrent() {
        true if !matches!(definition.rule, Rule::Multiplicative { .. }) => {
            recurrence(writer, index, statements)
        }
        _ => vec![function(&format!("{name}({index})"), &after_stated(writer, index, statements))],
    })
}

/// Statements that give a stated term if there is one, and otherwise go on to these.
fn after_stated(writer: &Writer, index: char, statements: Vec<String>) -> Vec<String> {
    let (is_stated, stated) = (is_stated(writer, index), stated(writer, index));
    match &statements[..] {
        _ if writer.definition.first.is_empty() => statements,
        [value] => vec![format!("if({is_stated}, {stated}, {value})")],
        _ => [vec![format!("if({is_stated}, return({stated}))")], statements].concat(),
    }
}

fn is_stated(writer: &Writer, index: char) -> String {
    match writer.definition.first.len() {
        1 => format!("{index} == {}", writer.definition.origin),
        _ => format!("{index} <= {}", writer.start() - 1),
    }
}

fn stated(writer: &Writer, index: char) -> String {
    let Definition { first, origin, .. } = writer.definition;
    let place = format!("{index}{}", plus(1 - origin));
    if let [only] = &first[..] {
        only.to_string()
    } else {
        format!("{}[{place}]", writer.list(first))
    }
}

/// A function that keeps its terms in a list, and extends that as far as it is asked.
fn recurrence(writer: &Writer, index: char, mut statements: Vec<String>) -> Vec<String> {
    let Definition { first, origin, .. } = writer.definition;
    let (name, store) = (writer.names.own(), writer.names.own().to_uppercase());
    let value = statements.pop().unwrap_or_default().replace('\n', "\n           ");
    statements.push(format!("listput({store}, {value})"));
    let extend = repeat(&format!("for({index} = #{store}{}, m", plus(*origin)), &statements);
    vec![
        global(&store, &format!("List({})", writer.list(first))),
        function(&format!("{name}(m)"), &[extend, format!("{store}[m{}]", plus(1 - origin))]),
    ]
}

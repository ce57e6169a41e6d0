//! The PARI/GP for the rules that give their first `N` terms all at once.

use super::syntax::{choice, fits_nested, function, global, repeat};
use super::{is_stated, stated};
use crate::evaluate::rational_part;
use crate::print::model;
use crate::print::program::equation::{Solver, coefficients, solver};
use crate::print::program::{self, Binding, Kind, Writer, lines, precision};
use crate::{Expr, K, Rule, SeriesKind, Triangle, X, call};

/// The function `seq(N)`, after any that it alone needs.
pub fn listing(writer: &Writer) -> Vec<String> {
    let definition = writer.definition;
    let (first, listed) = (writer.list(&definition.first), writer.reading_list(definition.origin));
    let first = if definition.first.is_empty() { "" } else { &first };
    // The list `a` grows until it is long enough.
    let growing = |variables: &str, steps: Vec<String>| {
        let steps = repeat("while(#a < N", &steps);
        lines!["my(a = List({first}), {variables})", "{steps}", "Vec(a)[1..N]"]
    };
    let by_membership = |of, inside: String, outside: String| {
        let name = writer.names.part(of);
        let test = format!("if({name}(i) == k, i++{inside}, {outside})");
        let steps = lines!["k++", "if({name}(i) < k, error(\"{name} must increase\"))", "{test}"];
        growing(&format!("i = {}, k = 0", of.origin), steps)
    };
    let mut before = Vec::new();
    let statements = match &definition.rule {
        Rule::Series(kind, series) => {
            let series = &rational_part(series);
            let order = precision::order_for(&writer.scope, series, &Expr::from('N'));
            let writer = writer.cut_at(Some(order + (definition.origin - 1)));
            let (x, series) = (variable(&writer), writer.exact(series).0);
            let terms = read_off(&writer, *kind, "polcoef(A, n)", !first.is_empty());
            [declared(&x, &format!("A = {series}")), vec![terms]].concat()
        }
        Rule::Equation(kind, left, right) => equation(writer, *kind, left, right),
        Rule::Set { from, condition, value, .. } => {
            let (condition, value) = (listed.text(condition), listed.exact(value).0);
            growing(&format!("k = {from}"), lines!["if({condition}, listput(a, {value}))", "k++"])
        }
        Rule::Least { from, condition, is_new } => {
            let (from, condition) = (listed.integer(from).0, listed.text(condition));
            let used = if *is_new { " || setsearch(Set(a), k)" } else { "" };
            let steps =
                lines!["k = {from}", "while(!({condition}){used}, k++)", "listput(a, k)", "n++"];
            growing(&format!("n = {}, k", writer.start()), steps)
        }
        Rule::Runs { length, value } => {
            let (length, value) = (listed.integer(length).0, listed.exact(value).0);
            let rest = format!("for(i = 2, min({length}, N), listput(a, a[#a]))");
            growing("k = 1", lines!["listput(a, {value})", "{rest}", "k++"])
        }
        Rule::FigureFigure => {
            growing("d = 0", lines!["d++", "if(!setsearch(Set(a), d), listput(a, a[#a] + d))"])
        }
        Rule::Complement(of) => by_membership(of, String::new(), "listput(a, k)".into()),
        Rule::Marked { places, marked, other } => {
            by_membership(places, format!("; listput(a, {marked})"), format!("listput(a, {other})"))
        }
        Rule::Substitution(images) => {
            let rows = images
                .iter()
                .map(|(letter, word)| format!("{letter}, {}", writer.list(word.clone())));
            let rows = rows.collect::<Vec<_>>().join("; ");
            let word = writer.list(images.iter().take(1).flat_map(|image| image.1.clone()));
            let grow = "while(#a < N, a = concat(a, mapget(image, a[i++])))";
            lines!["my(image = Map(Mat([{rows}])), a = {word}, i = 1)", "{grow}", "a[1..N]"]
        }
        Rule::Model(counted) => {
            let (name, passed) =
                (writer.named("counts"), definition.origin - counted.first_index());
            before.push(function(&format!("{name}(M)"), &model::programs(counted).gp));
            let (count, term) =
                (writer.count_plus(passed), format!("a[i{}]", program::plus(passed)));
            let term = match definition.first.len() {
                0 => term,
                stated => format!("if(i <= {stated}, {first}[i], {term})"),
            };
            lines!["my(a = {name}({count}))", "vector(N, i, {term})"]
        }
        Rule::ContinuedFraction(value) => partial_quotients(writer, value),
        Rule::Triangle(triangle) => {
            before = cell(writer, triangle);
            let ((top, left), name) = (triangle.corner, writer.named("T"));
            let last = writer.text(&triangle.last_column());
            let row = format!("for(k = {left}, {last}, if(#a < N, listput(a, {name}(n, k))))");
            let rows = repeat("while(#a < N", &lines!["{row}", "n++"]);
            lines!["my(a = List(), n = {top})", "{rows}", "Vec(a)"]
        }
        _ => lines!["error(\"no rule gives the terms\")"],
    };
    before.push(function(&format!("{}(N)", writer.named("seq")), &statements));
    before
}

/// Two local variables, in one statement if that fits.
fn declared(one: &str, other: &str) -> Vec<String> {
    match format!("my({one}, {other})") {
        both if fits_nested(&both) => vec![both],
        _ => lines!["my({one})", "my({other})"],
    }
}

fn cut_off(writer: &Writer) -> String {
    let order = writer.order.iter().map(|order| writer.at_least(Binding::Atom, order));
    format!("O('x^{})", order.collect::<String>())
}

fn variable(writer: &Writer) -> String {
    format!("x = 'x + {}", cut_off(writer))
}

/// The terms, from the code for coefficient `n`.
fn read_off(writer: &Writer, kind: SeriesKind, coefficient: &str, has_exceptions: bool) -> String {
    let origin = writer.definition.origin;
    let mut term =
        format!("{}{coefficient}", if kind == SeriesKind::Exponential { "n!*" } else { "" });
    if has_exceptions {
        term = format!("if({}, {}, {term})", is_stated(writer, 'n'), stated(writer, 'n'));
    }
    format!("[{term} | n <- [{origin}..{}]]", writer.count_plus(origin - 1))
}

fn equation(writer: &Writer, kind: SeriesKind, left: &Expr, right: &Expr) -> Vec<String> {
    let definition = writer.definition;
    let known = coefficients(definition, &definition.first);
    match solver(definition, left, right) {
        Solver::Iteration(right) => {
            let writer = writer.cut_at(Some(Expr::from('N') + (definition.origin + 1)));
            let (x, start) = (variable(&writer), writer.text(&Expr::polynomial(&known, &X)));
            let rounds = repeat("for(i = 1, N", &[format!("A = {}", writer.exact(right).0)]);
            let (rest, terms) = (cut_off(&writer), read_off(&writer, kind, "polcoef(A, n)", false));
            lines!["my({x}, A = {start} + {rest})", "{rounds}", "{terms}"]
        }
        Solver::Stepwise { lead } => {
            let difference = writer.difference(left, right);
            let (known, lead) = (writer.list(known), writer.text(&lead));
            let (count, terms) =
                (writer.count_plus(definition.origin), read_off(writer, kind, "C[n + 1]", false));
            lines![
                "my(F = (x, A) -> {difference})",
                "my(C = extend(F, {known}, {count}, {lead}))",
                "{terms}"
            ]
        }
    }
}

fn partial_quotients(writer: &Writer, value: &Expr) -> Vec<String> {
    let origin = writer.definition.origin;
    let (from, to) = (origin + 1, writer.count_plus(origin));
    if let Some(d) = program::surd(value) {
        let next = lines!["a[i] = (sqrtint({d}) + p)\\q", "p = a[i]*q - p", "q = ({d} - p^2)/q"];
        let steps = repeat("for(i = 1, #a", &next);
        return lines!["my(a = vector({to}), p = 0, q = 1)", "{steps}", "a[{from}..#a]"];
    }
    // The last quotient that a real number gives may be too small.
    let certain = if writer.kind(value) == Kind::Real { "[^-1]" } else { "" };
    let value = writer.text(value);
    lines!["contfrac({value}){certain}[{from}..{to}]"]
}

/// The function `T(n, k)`, which remembers its values if it leans on them.
fn cell(writer: &Writer, triangle: &Triangle) -> Vec<String> {
    let head = format!("{}(n, k)", writer.named("T"));
    let value = choice(writer, &program::cell_branches(writer.definition, triangle));
    if !writer.is_recurrent() {
        return vec![function(&head, &[value])];
    }
    let (store, value) = (writer.named("known"), value.replace('\n', "\n       "));
    let before = writer.text(&call("<", [K, triangle.corner.1.into()]));
    let last = writer.text(&triangle.last_column());
    let statements = lines![
        "if({before} || k > {last}, return(0))",
        "if(mapisdefined({store}, [n, k]), return(mapget({store}, [n, k])))",
        "my(t = {value})",
        "mapput({store}, [n, k], t)",
        "t",
    ];
    vec![global(&store, "Map()"), function(&head, &statements)]
}

//! Runs what is printed through PARI/GP, Python and TeX, for the tests of whatever makes a definition.

use std::io::Write;
use std::process::{Command, Stdio};

use seqmail_math::Q;

use super::{Definition, print};

/// A program that has not ended after this long is taken never to end.
const PATIENCE_SECONDS: u32 = 60;

fn run(program: &str, options: &[&str], script: &str) -> String {
    let mut child = Command::new(program)
        .args(options)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap_or_else(|error| panic!("{program} does not start: {error}"));
    let mut input = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(move || writeln!(input, "{script}"));
        String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap()
    })
}

/// What a PARI/GP script prints, in secure mode.
pub fn run_gp(script: &str) -> String {
    run("gp", &["-qf", "-s", "64M"], &format!("default(secure, 1);\n{script}"))
}

/// For each program, its first so many terms as `[1, 1/2]`, or `error: …`.
pub fn gp_results(programs: &[(String, usize)]) -> Vec<String> {
    // Without this, a program that lacks a helper could borrow that of an earlier one.
    let forget = |program: &str| {
        let heads = program.lines().filter(|line| line.starts_with(char::is_alphabetic));
        let names = heads.filter_map(|line| line.split([' ', '(']).next());
        names
            .filter(|name| *name != "default")
            .map(|name| format!("kill({name});\n"))
            .collect::<String>()
    };
    let each = programs.iter().map(|(program, count)| {
        let terms = format!("alarm({PATIENCE_SECONDS}, seq({count}))");
        let show = format!("iferr(print({terms}), E, print(\"error: \", errname(E)))");
        format!("{program}\n{show}\n{}default(realprecision, 38);\n", forget(program))
    });
    run_gp(&each.collect::<String>()).lines().map(String::from).collect()
}

/// The same in Python, where a whole number that is not an `int` is an error.
pub fn python_results(programs: &[(String, usize)]) -> Vec<String> {
    const RUNNER: &str = r#"
import signal, sys
from fractions import Fraction
getattr(sys, "set_int_max_str_digits", id)(0)
def give_up(*_):
    raise TimeoutError
signal.signal(signal.SIGALRM, give_up)
def run(program, count, seconds):
    try:
        signal.alarm(seconds)
        names = {}
        exec(program, names)
        terms = names["seq"](count)
        for term in terms:
            assert type(term) is (int if term == int(term) else Fraction), type(term)
        print("[" + ", ".join(map(str, terms)) + "]")
    except Exception as error:
        print("error:", repr(error))
"#;
    let each = programs
        .iter()
        .map(|(program, count)| format!("run({program:?}, {count}, {PATIENCE_SECONDS})\n"));
    run("python3", &["-IS", "-"], &format!("{RUNNER}{}", each.collect::<String>()))
        .lines()
        .map(String::from)
        .collect()
}

/// Checks that each definition's programs give these terms, in one process a language.
pub fn assert_programs_give(cases: &[(Definition, Vec<Q>)]) {
    type Printer = fn(&Definition) -> Option<String>;
    type Runner = fn(&[(String, usize)]) -> Vec<String>;
    let mut failures = Vec::new();
    for (printer, runner) in
        [(print::gp as Printer, gp_results as Runner), (print::python, python_results)]
    {
        let program = |(definition, terms): &(Definition, Vec<Q>)| {
            let missing = || panic!("no program for {}", print::statement(definition));
            (printer(definition).unwrap_or_else(missing), terms.len())
        };
        let programs: Vec<(String, usize)> = cases.iter().map(program).collect();
        let results = runner(&programs);
        assert_eq!(results.len(), cases.len(), "one line a program: {results:?}");
        for (((definition, terms), (program, _)), result) in
            cases.iter().zip(&programs).zip(results)
        {
            let expected =
                format!("[{}]", terms.iter().map(Q::to_string).collect::<Vec<_>>().join(", "));
            if result != expected {
                let statement = print::statement(definition);
                failures
                    .push(format!("{statement}\n{program}\ngives {result}\nfor   {expected}\n"));
            }
        }
    }
    assert!(failures.is_empty(), "{} wrong programs:\n\n{}", failures.len(), failures.join("\n"));
    assert_latex_compiles(cases.iter().map(|(definition, _)| definition.clone()));
}

/// Checks that TeX, with the amsmath package, sets each definition with no error and no lost sign.
pub fn assert_latex_compiles(definitions: impl IntoIterator<Item = Definition>) {
    let formulas = definitions.into_iter().map(|one| format!("${}$\n\n", print::latex(&one)));
    let document = format!(
        "\\documentclass{{article}}\\usepackage{{amsmath}}\\tracinglostchars=3\n\
         \\begin{{document}}\n{}\\end{{document}}\n",
        formulas.collect::<String>()
    );
    let name = format!("seqmail-latex-{}-{:?}", std::process::id(), std::thread::current().id());
    let folder = std::env::temp_dir().join(name);
    std::fs::create_dir(&folder).unwrap();
    std::fs::write(folder.join("all.tex"), document).unwrap();
    let mut latex = Command::new("latex");
    let output = latex.args(["-interaction=nonstopmode", "all.tex"]).current_dir(&folder).output();
    std::fs::remove_dir_all(&folder).unwrap();
    let output = output.expect("latex runs");
    let log = String::from_utf8_lossy(&output.stdout);
    let errors: Vec<&str> =
        log.lines().filter(|line| line.starts_with('!') || line.starts_with("l.")).collect();
    assert!(output.status.success(), "{}", errors.join("\n"));
}

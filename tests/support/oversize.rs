//! Messages at ten times each default limit.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;

use serde_json::Value as Json;

use super::site::{BINARY, printed};
use super::{READER, SEQUENCES};

const MEMORY_CAP: u64 = 512_000_000;
const EXCESS: usize = 10;

pub struct Oversize {
    pub name: &'static str,
    /// The limit's figure, as a refusal gives it but without separators.
    pub figure: &'static str,
    limit: usize,
    /// Writes the Content-Type header and the body, for a given size.
    write: fn(&mut dyn Write, usize) -> std::io::Result<()>,
}

const PLAIN: &str = "Content-Type: text/plain\r\n\r\n";

pub const CASES: [Oversize; 7] = [
    Oversize {
        name: "message size",
        figure: "25",
        limit: 25_000_000,
        write: |out, bytes| {
            let block = "lookup 1 2 5 14 42\r\n".repeat(5_000);
            out.write_all(PLAIN.as_bytes())?;
            (0..bytes / block.len()).try_for_each(|_| out.write_all(block.as_bytes()))
        },
    },
    Oversize {
        name: "requests",
        figure: "100",
        limit: 100,
        write: |out, count| write_commands(out, "lookup", count),
    },
    Oversize {
        name: "analyses",
        // So many analyses are too many requests as well, and those are counted first.
        figure: "100",
        limit: 30,
        write: |out, count| write_commands(out, "analyse", count),
    },
    Oversize {
        name: "terms",
        figure: "20000",
        limit: 20_000,
        write: |out, count| {
            write!(out, "{PLAIN}analyse")?;
            (0..count).try_for_each(|term| write!(out, " {term}"))
        },
    },
    Oversize {
        name: "digits",
        figure: "10000",
        limit: 10_000,
        write: |out, count| write!(out, "{PLAIN}analyse 1 2 5 {}", "7".repeat(count)),
    },
    Oversize {
        name: "MIME depth",
        figure: "20",
        limit: 20,
        write: |out, depth| {
            for level in 0..depth {
                write!(out, "Content-Type: multipart/mixed; boundary=b{level}x\r\n\r\n")?;
                write!(out, "--b{level}x\r\n")?;
            }
            write!(out, "{PLAIN}lookup 1 2 5 14 42")?;
            (0..depth).rev().try_for_each(|level| write!(out, "\r\n--b{level}x--"))
        },
    },
    Oversize {
        name: "HTML depth",
        figure: "200",
        limit: 200,
        write: |out, depth| {
            let (open, close) = ("<div>\r\n".repeat(depth), "</div>\r\n".repeat(depth));
            write!(out, "Content-Type: text/html\r\n\r\n{open}lookup 1 2 5 14 42{close}")
        },
    },
];

/// Each limit on claims, and a claim at ten times that.
pub fn oversize_claims() -> [(&'static str, String); 7] {
    let four = "(2^n + 3^n + 5^n + 7^n)";
    [
        ("claim's length", format!("n{} = n", " + n!".repeat(4000))),
        ("claim's depth", format!("{}n{} = n", "(".repeat(400), ")".repeat(400))),
        (
            "order of a sum",
            "Sum_{k=0..n} binomial(n,k)^200 = Sum_{k=0..n} binomial(n,n-k)^200".into(),
        ),
        ("order of a claim", format!("{four}^16 = {four}^15*(2^(n+1)/2 + 3^n + 5^n + 7^n)")),
        ("residue classes", "floor(n/600) + floor((n+300)/600) = floor(n/300)".into()),
        ("shift", "Fibonacci(n+3000) = Fibonacci(n+2999) + Fibonacci(n+2998)".into()),
        ("first values", "max(n-20000,0) = 0".into()),
    ]
}

/// A message with this claim, and then a true one.
pub fn beside_a_true_claim(claim: &str) -> String {
    format!(
        "From: {READER}\r\nTo: {SEQUENCES}\r\nSubject: Too much\r\n{PLAIN}\
         prove {claim}\r\n\r\nprove Sum_{{k=1..n}} 2*k = n^2 + n\r\n"
    )
}

fn write_commands(out: &mut dyn Write, command: &str, count: usize) -> std::io::Result<()> {
    out.write_all(PLAIN.as_bytes())?;
    (0..count).try_for_each(|last| write!(out, "{command} 1 2 5 14 {last}\r\n"))
}

impl Oversize {
    pub fn write_to(&self, path: &Path) {
        let mut out = BufWriter::new(File::create(path).unwrap());
        write!(out, "From: {READER}\r\nTo: {SEQUENCES}\r\nSubject: Too much\r\n").unwrap();
        (self.write)(&mut out, EXCESS * self.limit).unwrap();
        out.write_all(b"\r\n").unwrap();
        out.flush().unwrap();
    }
}

/// Runs `reply --json` with its address space capped. Mapping a table takes address space but no
/// memory, so the cap grows by the size of the table.
#[track_caller]
pub fn reply_under_memory_cap(message: &Path, data_dir: &Path) -> Json {
    let files = std::fs::read_dir(data_dir).into_iter().flatten();
    let mapped: u64 = files.map(|file| file.unwrap().path().metadata().unwrap().len()).sum();
    let output = Command::new("prlimit")
        .arg(format!("--as={}", MEMORY_CAP + mapped))
        .args([BINARY, "--config", "/dev/null", "--data-dir"])
        .arg(data_dir)
        .args(["reply", "--json"])
        .stdin(File::open(message).unwrap())
        .output()
        .expect("prlimit runs");
    serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{}: {}", output.status, printed(&output)))
}

/// Why the message, or else the only request in it, was refused.
#[track_caller]
pub fn refusal_under_memory_cap(message: &Path, data_dir: &Path) -> String {
    let reply = reply_under_memory_cap(message, data_dir);
    let refusal = match (reply["action"].as_str(), reply["answers"].as_array()) {
        (Some("refuse"), _) => &reply["reason"],
        (Some("answer"), Some(answers)) if answers.len() == 1 => &answers[0]["error"],
        _ => &Json::Null,
    };
    let Some(refusal) = refusal.as_str() else {
        panic!("not refused: {:.500}", reply.to_string());
    };
    refusal.to_owned()
}

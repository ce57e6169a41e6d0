//! Gives each sample message and file to the binary, with both line endings, and compares what it
//! read with the JSON beside the sample.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// The samples in a folder of fixtures. There must be some.
fn samples(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(folder);
    let is_sample =
        |path: &PathBuf| path.extension().is_some_and(|kind| kind != "json" && kind != "md");
    let mut paths: Vec<PathBuf> = fs::read_dir(&folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(is_sample)
        .collect();
    assert!(!paths.is_empty(), "no samples in {}", folder.display());
    paths.sort();
    paths
}

fn with_line_ends(bytes: &[u8], end: &str) -> Vec<u8> {
    let lines =
        bytes.split(|&byte| byte == b'\n').map(|line| line.strip_suffix(b"\r").unwrap_or(line));
    lines.collect::<Vec<_>>().join(end.as_bytes())
}

/// The JSON values that a command prints for `input`.
fn run(command: &str, input: &[u8]) -> Vec<Value> {
    let printed = output(&[command, "--json"], input);
    serde_json::Deserializer::from_slice(&printed).into_iter().map(Result::unwrap).collect()
}

fn output(arguments: &[&str], input: &[u8]) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("input");
    fs::write(&file, input).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_seqmail"))
        .arg("--data-dir")
        .arg(folder.path())
        .args(arguments)
        .stdin(File::open(file).unwrap())
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

fn answers(reply: &Value) -> &[Value] {
    reply["answers"].as_array().map_or(&[], Vec::as_slice)
}

fn is_same_answer(got: &Value, expected: &Value) -> bool {
    if !expected["error"].is_null() {
        let part = expected["error"].as_str().unwrap_or_default();
        return got["error"].as_str().is_some_and(|error| error.contains(part));
    }
    if !expected["id"].is_null() {
        return got["id"] == expected["id"];
    }
    let terms: Value = expected["terms"].as_str().unwrap().split(' ').collect();
    got["error"].is_null() && got["mode"] == expected["mode"] && got["terms"] == terms
}

/// Checks every sample in `folder`; `read` gives the reply for a sample's name and bytes.
fn check(folder: &str, read: impl Fn(&str, &[u8]) -> Value) {
    let mut failures = Vec::new();
    for path in samples(folder) {
        let expected: Value =
            serde_json::from_slice(&fs::read(path.with_extension("json")).unwrap()).unwrap();
        let name = path.file_name().unwrap().to_str().unwrap();
        for end in ["\n", "\r\n"] {
            let reply = read(name, &with_line_ends(&fs::read(&path).unwrap(), end));
            let (got, wanted) = (answers(&reply), answers(&expected));
            let is_right = ["action", "to"]
                .iter()
                .all(|key| expected["action"].is_null() || reply[key] == expected[key])
                && got.len() == wanted.len()
                && got.iter().zip(wanted).all(|(got, wanted)| is_same_answer(got, wanted));
            if !is_right {
                let read_as: Vec<_> = got
                    .iter()
                    .map(|answer| format!("{} {}", answer["terms"], answer["error"]))
                    .collect();
                failures.push(format!(
                    "{name} with {end:?}: {} {}",
                    reply["action"],
                    read_as.join("; ")
                ));
            }
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

#[test]
fn messages() {
    check("mail", |_, message| run("reply", message).remove(0));
}

#[test]
fn a_reply_names_the_list_that_it_passed_over() {
    let enclosed = "Content-Type: message/rfc822\n\nFrom: bob@example.net\n\n2, 4, 8, 16\n";
    let forwarded = "Content-Type: text/html\n\nSee below.<div class=gmail_quote>2 4 8 16</div>";
    for (message, advice) in [
        ("\nlookup 1 2 5 14 42 132\n\nNot 2, 4, 8, 16.", "send it whole"),
        ("Subject: Re: trees\n\nWhat is this?\n\n> 2, 4, 8, 16", "your own text"),
        (enclosed, "your own text"),
        (forwarded, "your own text"),
    ] {
        let message = format!("From: reader@example.net\n{message}");
        let reply =
            String::from_utf8(output(&["reply"], message.as_bytes())).unwrap().replace('\n', " ");
        assert!(reply.contains("Not read: 2, 4, 8, 16.") && reply.contains(advice), "{reply}");
    }
}

#[test]
fn files_as_attachments() {
    check("requests", |name, bytes| {
        let headers = format!(
            "From: reader@example.net\nContent-Disposition: attachment; filename={name}\n\n"
        );
        run("reply", &[headers.as_bytes(), bytes].concat()).remove(0)
    });
}

#[test]
fn files_on_standard_input() {
    check("requests", |_, bytes| serde_json::json!({ "answers": run("lookup", bytes) }));
}

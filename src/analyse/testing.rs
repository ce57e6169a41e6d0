//! What the analyser's tests share.

use std::io::Write;
use std::process::{Command, Stdio};

/// What PARI/GP prints for `script`.
pub fn run_gp(script: &str) -> String {
    let mut gp = Command::new("gp")
        .args(["-qf", "-s", "64M"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("PARI/GP is installed");
    let mut input = gp.stdin.take().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(move || writeln!(input, "{script}"));
        String::from_utf8(gp.wait_with_output().unwrap().stdout).unwrap()
    })
}

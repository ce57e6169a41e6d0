//! What keeps a quoted reply from being read as a request.

pub const REPLY_MARK: &str = "seqmail answers:";
pub const REPLY_END: &str = "This is not an official OEIS service.";

pub fn begins_with_command(line: &str) -> bool {
    let line = line.trim_start().to_lowercase();
    ["lookup", "look up", "analyse", "analyze", "submit", "help"]
        .iter()
        .any(|word| line.starts_with(word))
}

//! The `seqmail` command.

fn main() -> std::process::ExitCode {
    seqmail::run_command_line()
}

//! `seqmail man` and `seqmail completions`: hidden commands for packagers.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::config::SYSTEM_FILE;

/// Prints one page in roff that covers every command.
pub fn print_page(mut root: Command) -> anyhow::Result<ExitCode> {
    root = root.disable_help_subcommand(true);
    let commands: Vec<Command> = root.get_subcommands().cloned().collect();
    let mut page = Vec::new();
    let man = Man::new(root);
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    man.render_options_section(&mut page)?;
    writeln!(page, ".SH COMMANDS")?;
    for command in commands {
        describe(command, "seqmail", &mut page)?;
    }
    writeln!(
        page,
        ".SH FILES\n.TP\n.I {SYSTEM_FILE}\nThe configuration, where no other is named."
    )?;
    writeln!(
        page,
        ".TP\n.I ~/.local/share/seqmail\nThe table and the spool, where no other folder is named."
    )?;
    io::stdout().write_all(&page)?;
    Ok(ExitCode::SUCCESS)
}

/// Writes a subsection for `command`, or for each command under it.
fn describe(command: Command, parent: &str, page: &mut Vec<u8>) -> io::Result<()> {
    let name = format!("{parent} {}", command.get_name());
    if command.is_hide_set() {
        return Ok(());
    }
    if command.has_subcommands() {
        return command
            .get_subcommands()
            .try_for_each(|child| describe(child.clone(), &name, page));
    }
    let has_arguments = command.get_arguments().next().is_some();
    let man = Man::new(command.bin_name(&name).disable_help_flag(true));
    let mut sections = Vec::new();
    man.render_synopsis_section(&mut sections)?;
    man.render_description_section(&mut sections)?;
    if has_arguments {
        man.render_options_section(&mut sections)?;
    }
    writeln!(page, ".SS {name}")?;
    for line in String::from_utf8_lossy(&sections).lines() {
        match line {
            ".SH DESCRIPTION" => writeln!(page, ".PP")?,
            _ if line.starts_with(".SH") => {}
            _ => writeln!(page, "{line}")?,
        }
    }
    Ok(())
}

pub fn print_completions(shell: Shell, mut root: Command) -> anyhow::Result<ExitCode> {
    // The generator panics on a write that fails, as into a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut root, "seqmail", &mut script);
    io::stdout().write_all(&script)?;
    Ok(ExitCode::SUCCESS)
}

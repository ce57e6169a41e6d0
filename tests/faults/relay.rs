//! Just enough of an SMTP relay for the daemon. The end of a message is the command `(end)`.

use std::io;

use crate::script::{Connection, Server};

pub type RelayServer = Server<Relay>;

#[derive(Default)]
pub struct Relay {
    /// Every message that arrived whole, whatever was then said of it.
    pub offered: Vec<Mail>,
    pub accepted: Vec<Mail>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mail {
    pub to: String,
    pub text: String,
}

impl Mail {
    pub fn message_id(&self) -> &str {
        self.text.lines().find_map(|line| line.strip_prefix("Message-ID: ")).expect("a Message-ID")
    }

    pub fn plain_text(&self) -> String {
        let message = mail_parser::MessageParser::default().parse(&self.text).unwrap();
        message.body_text(0).unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

pub fn converse(connection: &mut Connection<Relay>) -> io::Result<()> {
    connection.answer("(greeting)", "", |_| "220 Ready\r\n".into())?;
    let mut to = String::new();
    loop {
        let command = connection.read_line()?;
        if let Some(address) = command.strip_prefix("RCPT TO:<") {
            to = address.trim_end_matches('>').into();
        }
        let proper = match &command[..4] {
            "EHLO" => "250-relay\r\n250 8BITMIME\r\n",
            "DATA" => "354 Go ahead\r\n",
            "QUIT" => "221 Bye\r\n",
            _ => "250 Ok\r\n",
        };
        if connection.answer(&command, "", |_| proper.into())? && command == "DATA" {
            let mail = Mail { to: to.clone(), text: read_message(connection)? };
            connection.script().state.offered.push(mail.clone());
            connection.answer("(end)", "", |relay| {
                relay.accepted.push(mail);
                "250 Queued\r\n".into()
            })?;
        }
    }
}

fn read_message(connection: &mut Connection<Relay>) -> io::Result<String> {
    let mut text = String::new();
    loop {
        let line = connection.read_line()?;
        if line == "." {
            return Ok(text);
        }
        text = text + line.strip_prefix('.').unwrap_or(&line) + "\r\n";
    }
}

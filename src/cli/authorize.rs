//! `seqmail authorize`: has a person sign in once, and keeps the OAuth2 refresh token.

use std::fs::{File, OpenOptions};
use std::io::{self, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::process::ExitCode;
use std::sync::mpsc;
use std::thread;

use anyhow::{Context, bail};

use crate::config::Config;
use crate::daemon::authorization::SignIn;
use crate::daemon::redirect;
use crate::daemon::settings::Login;

#[derive(clap::Args)]
pub struct Args {
    /// The login to authorize, if the configuration has several
    #[arg(long)]
    user: Option<String>,
    /// The loopback port to which the browser is sent back [default: any free one]
    #[arg(long)]
    port: Option<u16>,
    /// This machine's name in that address [default: localhost for Microsoft, else 127.0.0.1]
    #[arg(long, value_parser = ["127.0.0.1", "localhost"])]
    host: Option<String>,
}

/// An address that may hold the provider's answer.
enum Return {
    Browser(String),
    Pasted(String),
}

pub fn run(args: Args, config: &Config) -> anyhow::Result<ExitCode> {
    let logins = config.daemon.endpoints().filter_map(|endpoint| match endpoint.login? {
        (user, Login::OAuth2(oauth2)) if oauth2.authorization_url.is_some() => {
            Some((user, oauth2, endpoint.timeout))
        }
        _ => None,
    });
    let logins: Vec<_> = logins
        .filter(|(user, ..)| args.user.as_deref().is_none_or(|named| named == *user))
        .collect();
    let Some(&(user, oauth2, timeout)) = logins.first() else {
        let whose = args.user.map(|user| format!(" of {user}")).unwrap_or_default();
        bail!("no `oauth2` section{whose} has an `authorization_url`");
    };
    if let Some((other, ..)) = logins.iter().find(|(other, ..)| *other != user) {
        bail!("both {user} and {other} log in with OAuth2; choose one with --user");
    }
    // Opened first, so that nobody signs in for a token that cannot be kept.
    let path = oauth2.refresh_token_file.as_deref();
    let file = path.map(open_token_file).transpose()?;

    let (from_terminal, returns) = mpsc::channel();
    let from_browser = from_terminal.clone();
    let visited = move |address| drop(from_browser.send(Return::Browser(address)));
    let port = redirect::listen(args.port.unwrap_or(0), visited)?;
    let host = args.host.as_deref().unwrap_or(usual_host(oauth2.authorization_url.as_deref()));
    let redirect_uri = format!("http://{host}:{port}/");
    let sign_in = SignIn::begin(oauth2, user, &redirect_uri)?;
    eprintln!(
        "Open this address in a browser, and sign in as {user}:\n\n{}\n\n\
         A browser on another machine ends on a page that does not load. Paste its address here.",
        sign_in.page
    );
    thread::spawn(move || {
        let mut lines = io::stdin().lines().map_while(Result::ok);
        lines.try_for_each(|line| from_terminal.send(Return::Pasted(line)).ok())
    });
    let token = loop {
        match returns.recv()? {
            Return::Pasted(address) => match sign_in.finish(&address, timeout)? {
                Some(token) => break token,
                None => eprintln!("That is not it. It begins with {redirect_uri}?"),
            },
            Return::Browser(address) => {
                if let Some(token) = sign_in.finish(&address, timeout)? {
                    break token;
                }
            }
        }
    };
    let line = format!("{}\n", token.expose());
    if let Some((mut file, path)) = file.zip(path) {
        file.set_len(0)
            .and_then(|()| file.write_all(line.as_bytes()))
            .and_then(|()| file.sync_all())
            .with_context(|| format!("cannot write {}", path.display()))?;
        eprintln!("The refresh token is in {}. Now run `seqmail check`.", path.display());
    } else {
        io::stdout().write_all(line.as_bytes())?;
    }
    Ok(ExitCode::SUCCESS)
}

/// RFC 8252 prefers the number, but Microsoft's portal will register only the name.
fn usual_host(sign_in_page: Option<&str>) -> &'static str {
    let page = sign_in_page.and_then(|page| url::Url::parse(page).ok());
    let host = page.as_ref().and_then(url::Url::host_str).unwrap_or_default();
    if host.starts_with("login.microsoftonline.") { "localhost" } else { "127.0.0.1" }
}

/// A file that is there keeps its owner, its mode and, until there is a new one, its token.
fn open_token_file(path: &Path) -> anyhow::Result<File> {
    let file = OpenOptions::new().write(true).create(true).truncate(false).mode(0o600).open(path);
    file.with_context(|| format!("cannot write {}", path.display()))
}

//! What the two scripted servers share: a line-based server, and the faults planted in it.

use std::io::{self, BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex, MutexGuard};

pub const ALWAYS: usize = usize::MAX;

/// What a server does in place of its proper answer. In text, `TAG` stands for an IMAP tag.
#[derive(Clone)]
pub enum Fault {
    Say(&'static str),
    /// Says this, and then answers properly.
    Prefix(&'static str),
    /// Says this, and hangs up.
    HangUp(&'static str),
    /// Answers properly, and hangs up.
    HangUpAfter,
    /// Never answers on this connection again, and keeps it open.
    Vanish,
    /// Repeats this for ever, and never finishes its answer.
    Babble(&'static str),
}

/// A server's state, with its faults and a record of what it heard.
#[derive(Default)]
pub struct Script<T> {
    pub state: T,
    pub heard: Vec<String>,
    pub connections: usize,
    faults: Vec<(&'static str, usize, Fault)>,
}

pub struct Server<T> {
    pub port: u16,
    script: Arc<Mutex<Script<T>>>,
}

pub struct Connection<T> {
    reader: BufReader<TcpStream>,
    script: Arc<Mutex<Script<T>>>,
}

impl<T: Default + Send + 'static> Server<T> {
    pub fn start(converse: fn(&mut Connection<T>) -> io::Result<()>) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self { port: listener.local_addr().unwrap().port(), script: Arc::default() };
        let script = server.script.clone();
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                script.lock().unwrap().connections += 1;
                let mut connection =
                    Connection { reader: BufReader::new(stream), script: script.clone() };
                std::thread::spawn(move || converse(&mut connection));
            }
        });
        server
    }

    pub fn script(&self) -> MutexGuard<'_, Script<T>> {
        self.script.lock().unwrap()
    }

    /// Plays `fault` the next `times` times that a command holds `words`.
    pub fn plant(&self, words: &'static str, times: usize, fault: Fault) {
        self.script().faults.push((words, times, fault));
    }

    pub fn mend(&self) {
        self.script().faults.clear();
    }

    pub fn times_heard(&self, words: &str) -> usize {
        self.script().heard.iter().filter(|line| line.contains(words)).count()
    }
}

impl<T> Connection<T> {
    pub fn script(&self) -> MutexGuard<'_, Script<T>> {
        self.script.lock().unwrap()
    }

    pub fn socket(&self) -> &TcpStream {
        self.reader.get_ref()
    }

    pub fn read_line(&mut self) -> io::Result<String> {
        let mut line = String::new();
        if self.reader.read_line(&mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        Ok(line.trim_end().into())
    }

    pub fn say(&self, text: &str) -> io::Result<()> {
        self.socket().write_all(text.as_bytes())
    }

    /// Answers `command` with its planted fault or else with `proper`, and says whether `proper` ran.
    pub fn answer(
        &mut self,
        command: &str,
        tag: &str,
        proper: impl FnOnce(&mut T) -> String,
    ) -> io::Result<bool> {
        let hung_up = Err(io::ErrorKind::ConnectionAborted.into());
        let mut script = self.script();
        script.heard.push(command.into());
        let planted = script
            .faults
            .iter_mut()
            .find(|(words, times, _)| *times > 0 && command.contains(words));
        let fault = planted.map(|(_, times, fault)| {
            *times -= 1;
            fault.clone()
        });
        let say = |text: &str| self.say(&text.replace("TAG", tag));
        match fault {
            None => say(&proper(&mut script.state)).map(|()| true),
            Some(Fault::Say(text)) => say(text).map(|()| false),
            Some(Fault::Prefix(text)) => {
                say(&(text.to_owned() + &proper(&mut script.state))).map(|()| true)
            }
            Some(Fault::HangUp(text)) => say(text).and(hung_up),
            Some(Fault::HangUpAfter) => say(&proper(&mut script.state)).and(hung_up),
            Some(Fault::Vanish) => {
                drop(script);
                io::copy(&mut self.reader, &mut io::sink()).and(hung_up)
            }
            Some(Fault::Babble(text)) => {
                drop(script);
                loop {
                    say(text)?;
                    std::thread::sleep(std::time::Duration::from_millis(100));
                }
            }
        }
    }
}

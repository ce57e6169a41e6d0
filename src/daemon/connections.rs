//! The open connections of a server, and which of them gives way to a new one.
//!
//! A connection that is only waiting for its client costs that client nothing. So when there is no
//! room, the client with the most loses the one that it has left unused for longest, and the
//! newcomer does not wait.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, Weak};
use std::time::Instant;

use tokio::task::{AbortHandle, Id};

use super::client::Client;

/// Half of the files that a process may usually have open; mail needs some of the rest.
const MOST: usize = 512;
/// Ten browsers behind one address.
const MOST_FOR_A_CLIENT: usize = 64;

/// Goes with each request. While a handler holds what it upgrades to, the connection is left open.
#[derive(Clone)]
pub struct Claim(pub Weak<LastUse>);

/// When a connection was opened, or brought its latest request.
pub type LastUse = Mutex<Instant>;

impl Claim {
    pub fn note_request(&self) {
        if let Some(last_use) = self.0.upgrade()
            && let Ok(mut last_use) = last_use.lock()
        {
            *last_use = Instant::now();
        }
    }
}

#[derive(Default)]
pub struct Connections {
    open: Vec<Connection>,
    counts: HashMap<Client, usize>,
}

struct Connection {
    client: Client,
    task: AbortHandle,
    claims: Arc<LastUse>,
}

impl Connections {
    /// Starts a connection's task, if there is room or room can be made. A proxy speaks for many
    /// clients, so it has no limit of its own.
    pub fn admit(
        &mut self,
        client: Client,
        is_proxy: bool,
        start: impl FnOnce(Claim) -> AbortHandle,
    ) {
        let is_greedy = !is_proxy && self.counts.get(&client) >= Some(&MOST_FOR_A_CLIENT);
        if is_greedy || self.open.len() >= MOST {
            let idle = self.open.iter().enumerate().filter(|(_, one)| {
                Arc::strong_count(&one.claims) == 1 && (!is_greedy || one.client == client)
            });
            let Some((place, _)) = idle.min_by_key(|(_, one)| {
                (Reverse(self.counts.get(&one.client)), one.claims.lock().ok().map(|time| *time))
            }) else {
                return;
            };
            self.close(place);
        }
        let claims = Arc::new(Mutex::new(Instant::now()));
        let task = start(Claim(Arc::downgrade(&claims)));
        self.open.push(Connection { client, task, claims });
        *self.counts.entry(client).or_default() += 1;
    }

    pub fn ended(&mut self, task: Id) {
        if let Some(place) = self.open.iter().position(|one| one.task.id() == task) {
            self.close(place);
        }
    }

    fn close(&mut self, place: usize) {
        let Connection { client, task, .. } = self.open.remove(place);
        task.abort();
        match self.counts.get_mut(&client) {
            Some(count @ 2..) => *count -= 1,
            _ => drop(self.counts.remove(&client)),
        }
    }
}

//! Admits only so many requests at once, and only so many of them from one client.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::refusal::Refusal;
use crate::daemon::client::Client;

const MINUTE: Duration = Duration::from_secs(60);
/// About as long as an analysis keeps its place.
const TURN: Duration = Duration::from_secs(5);

#[derive(Clone, Copy)]
pub struct Quota {
    pub places: u32,
    pub per_client: u32,
    pub per_client_per_minute: u32,
}

pub struct Gate {
    quota: Quota,
    ledger: Mutex<Ledger>,
}

#[derive(Default)]
struct Ledger {
    /// The holder of each place that is taken.
    inside: Vec<Client>,
    /// Forgotten each minute, so it grows only as fast as work gets done.
    admitted: HashMap<Client, u32>,
    minute_ends: Option<Instant>,
}

/// Given up when it is dropped.
pub struct Place {
    gate: Arc<Gate>,
    pub client: Client,
    /// How many places were taken before this one.
    pub ahead: usize,
}

impl Gate {
    pub fn new(quota: Quota) -> Arc<Self> {
        Arc::new(Self { quota, ledger: Mutex::default() })
    }

    /// The request counts `weight` times against the limit for a minute.
    pub fn enter(
        self: &Arc<Self>,
        client: Client,
        weight: u32,
        now: Instant,
    ) -> Result<Place, Refusal> {
        let mut ledger = self.ledger();
        if ledger.minute_ends.take_if(|end| *end <= now).is_some() {
            ledger.admitted = HashMap::new();
        }
        let minute_left = *ledger.minute_ends.get_or_insert(now + MINUTE) - now;
        let held = ledger.inside.iter().filter(|holder| **holder == client).count();
        let ahead = ledger.inside.len();
        if ledger.admitted.get(&client) >= Some(&self.quota.per_client_per_minute) {
            return Err(Refusal::TooOften { wait: minute_left });
        }
        if held >= self.quota.per_client as usize {
            return Err(Refusal::TooManyAtOnce { wait: TURN });
        }
        if ahead >= self.quota.places as usize {
            return Err(Refusal::Busy { wait: TURN });
        }
        *ledger.admitted.entry(client).or_default() += weight;
        ledger.inside.push(client);
        Ok(Place { gate: self.clone(), client, ahead })
    }

    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Place {
    fn drop(&mut self) {
        let inside = &mut self.gate.ledger().inside;
        if let Some(place) = inside.iter().position(|holder| *holder == self.client) {
            inside.swap_remove(place);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_limit_refuses_until_a_place_or_the_minute_is_given_up() {
        let gate = Gate::new(Quota { places: 3, per_client: 2, per_client_per_minute: 3 });
        let start = Instant::now();
        let enter = |last_byte: u8, seconds| {
            let client = Client::of([192, 0, 2, last_byte].into(), &Default::default(), &[]);
            gate.enter(client, 1, start + Duration::from_secs(seconds))
        };
        let mut places = vec![enter(1, 0).unwrap(), enter(1, 0).unwrap()];
        assert_eq!(enter(1, 0).err(), Some(Refusal::TooManyAtOnce { wait: TURN }));
        places.push(enter(2, 0).unwrap());
        assert_eq!(enter(3, 0).err(), Some(Refusal::Busy { wait: TURN }));
        places.drain(..2);
        assert_eq!(enter(1, 10).unwrap().ahead, 1);
        assert_eq!(enter(1, 20).err(), Some(Refusal::TooOften { wait: Duration::from_secs(40) }));
        assert!(enter(1, 60).is_ok());
    }
}

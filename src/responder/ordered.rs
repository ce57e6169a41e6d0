//! Works on a stream of items with every core, and hands the results on in order.
//!
//! The workers are plain threads. Were they rayon's, one that waited inside an analysis would
//! steal a whole other query, and the first answer would be held up behind it.

use std::num::NonZero;
use std::sync::{Mutex, mpsc};
use std::thread;

/// How far the workers may run ahead of one slow item; this bounds the results held in memory.
const LOOKAHEAD: usize = 64;

/// Calls `emit` with the result for each item as soon as it and all before it are ready, without
/// waiting for later items to arrive. Stops at `emit`'s first error.
pub fn map_in_order<T: Send, U: Send, E: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> U + Sync,
    mut emit: impl FnMut(U) -> Result<(), E> + Send,
) -> Result<(), E> {
    let (assign, assigned) = mpsc::channel::<(T, mpsc::Sender<U>)>();
    let (expect, expected) = mpsc::sync_channel::<mpsc::Receiver<U>>(LOOKAHEAD);
    let assigned = Mutex::new(assigned);
    let next = || assigned.lock().ok()?.recv().ok();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, NonZero::get) {
            scope.spawn(|| {
                while let Some((item, slot)) = next() {
                    if slot.send(work(item)).is_err() {
                        break;
                    }
                }
            });
        }
        // An empty slot means that a worker panicked, which the scope reports when it ends.
        let emitter = scope.spawn(move || {
            expected.into_iter().map_while(|slot| slot.recv().ok()).try_for_each(&mut emit)
        });
        for item in items {
            let (fill, slot) = mpsc::channel();
            if expect.send(slot).is_err() || assign.send((item, fill)).is_err() {
                break;
            }
        }
        drop((assign, expect));
        emitter.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order() {
        let mut results = Vec::new();
        let uneven = |n: u64| (0..(n % 7) * 5000).fold(n, |n, _| std::hint::black_box(n));
        let outcome = map_in_order(0..500, uneven, |n| {
            results.push(n);
            Ok::<_, ()>(())
        });
        assert_eq!(outcome, Ok(()));
        assert_eq!(results, (0..500).collect::<Vec<_>>());
    }

    #[test]
    fn an_error_stops_an_endless_stream() {
        let outcome = map_in_order(0.., |n: u64| n, |n| if n < 5 { Ok(()) } else { Err(n) });
        assert_eq!(outcome, Err(5));
    }

    #[test]
    fn a_panic_reaches_the_caller() {
        let run = || map_in_order(0..500, |n: u32| assert!(n < 3), |()| Ok::<_, ()>(()));
        assert!(std::panic::catch_unwind(run).is_err());
    }
}

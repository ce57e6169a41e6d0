//! The clock, and waits that grow.

use std::time::Duration;

use jiff::Timestamp;

pub const DAY: i64 = 24 * 3600;

/// Unix seconds.
pub fn now() -> i64 {
    Timestamp::now().as_second()
}

/// The first whole second by which `wait` will have passed.
pub(super) fn after(wait: Duration) -> i64 {
    now() + wait.as_secs().cast_signed() + 1
}

/// The store keeps whole seconds, so whatever polls it does so just as one begins.
pub(super) fn until_next_second() -> Duration {
    Duration::from_secs(1)
        - Duration::from_millis(Timestamp::now().subsec_millisecond().unsigned_abs().into())
}

/// Unix seconds in UTC, by a `strftime` pattern.
pub fn format(seconds: i64, pattern: &str) -> String {
    Timestamp::from_second(seconds).unwrap_or_default().strftime(pattern).to_string()
}

/// A wait that doubles with each failure in a row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Backoff {
    pub first: Duration,
    pub longest: Duration,
}

impl Backoff {
    pub const fn seconds(first: u64, longest: u64) -> Self {
        Self { first: Duration::from_secs(first), longest: Duration::from_secs(longest) }
    }

    /// The wait after `failures` failures, from 1 up. It is never shorter than the first.
    pub fn wait(self, failures: u32) -> Duration {
        let factor = 2u32.saturating_pow(failures.saturating_sub(1));
        self.first.saturating_mul(factor).min(self.longest).max(self.first)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn waits_double_up_to_the_longest() {
        let waits = [1, 2, 3, 4, 5, u32::MAX]
            .map(|failures| Backoff::seconds(60, 600).wait(failures).as_secs());
        assert_eq!(waits, [60, 120, 240, 480, 600, 600]);
    }

    #[test]
    fn a_first_wait_above_the_longest_is_honoured() {
        assert_eq!(Backoff::seconds(7200, 3600).wait(3).as_secs(), 7200);
    }
}

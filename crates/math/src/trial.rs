//! Trial division without dividing: an odd `p` divides `n` just when `n` times the inverse of `p`
//! modulo 2^64 is at most `u64::MAX/p`.

pub struct Divisor {
    pub value: u64,
    inverse: u64,
    largest_quotient: u64,
}

impl Divisor {
    /// For an odd number.
    pub fn new(value: u64) -> Divisor {
        // It is its own inverse to three bits, and each of Newton's steps doubles them.
        let step = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(value.wrapping_mul(x)));
        Divisor { value, inverse: (0..5).fold(value, step), largest_quotient: u64::MAX / value }
    }

    #[inline]
    pub fn divides(&self, n: u64) -> bool {
        n.wrapping_mul(self.inverse) <= self.largest_quotient
    }
}

#[test]
fn it_agrees_with_the_remainder() {
    for value in [3, 5, 1009, 1_048_573] {
        let divisor = Divisor::new(value);
        for n in (0..3000).chain(u64::MAX - 1_100_000..=u64::MAX) {
            assert_eq!(divisor.divides(n), n % value == 0, "{n} by {value}");
        }
    }
}

//! A bit for each key of a set. Nearly every failed lookup ends here, and it stays in the cache.

pub struct KeyFilter(Vec<u64>);

impl KeyFilter {
    /// With at least this many bits in all.
    pub fn new(keys: impl IntoIterator<Item = u64>, bits: usize) -> KeyFilter {
        let mut filter = KeyFilter(vec![0; (bits / 64).next_power_of_two()]);
        for key in keys {
            let (word, bit) = filter.place(key);
            filter.0[word] |= bit;
        }
        filter
    }

    #[inline]
    pub fn may_hold(&self, key: u64) -> bool {
        let (word, bit) = self.place(key);
        self.0[word] & bit != 0
    }

    #[inline]
    fn place(&self, key: u64) -> (usize, u64) {
        // Fibonacci hashing: the low bits of sums of factorials are all zero.
        let hash = key.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        ((hash >> 32) as usize & (self.0.len() - 1), 1 << (hash >> 58))
    }
}

//! How much a reply shows. A reply takes the first level at which it fits its size.

/// Allowances for one answer.
#[derive(Clone, Copy, Debug)]
pub struct Detail {
    /// Characters of one quoted name or line.
    pub chars: usize,
    /// Characters of one list of terms.
    pub term_chars: usize,
    /// Matches shown with their terms.
    pub cards: usize,
    /// Further matches shown by name.
    pub listed: usize,
    /// Entries shown for a search by words, and how many of them with their terms.
    pub word_matches: usize,
    pub word_cards: usize,
    /// Formulas, references and so on, of each kind, for the best match.
    pub match_items: usize,
    /// The same for an entry that was asked for by number.
    pub entry_items: usize,
    /// Lines of an entry's program or examples.
    pub code_lines: usize,
    /// Lines of a formula's program. One that is longer is left out.
    pub program_lines: usize,
    /// Explanations that predict different terms.
    pub explanations: usize,
    /// Other forms of one explanation.
    pub forms: usize,
    /// How many of PARI/GP, Python and LaTeX the best formula is also given in.
    pub languages: usize,
    /// Whether a miss links to the same search at the OEIS.
    pub links_to_oeis: bool,
    /// Whether the terms are repeated under the sender's label, by which a follow-up can name them.
    pub repeats_label: bool,
    pub plots: bool,
}

impl Detail {
    /// A request that has the reply to itself: a few screens.
    pub const FULL: Self = Self {
        chars: 500,
        term_chars: 320,
        cards: 3,
        listed: usize::MAX,
        word_matches: usize::MAX,
        word_cards: 3,
        match_items: 3,
        entry_items: 8,
        code_lines: 12,
        program_lines: 20,
        explanations: 3,
        forms: 3,
        languages: 3,
        links_to_oeis: true,
        repeats_label: false,
        plots: true,
    };

    /// A request on the web, where length costs only a scroll.
    pub const PAGE: Self =
        Self { chars: 2000, cards: 5, word_cards: usize::MAX, program_lines: 200, ..Self::FULL };

    /// An entry's own page: more of everything than any real entry has.
    pub const WHOLE_ENTRY: Self =
        Self { chars: 20_000, term_chars: 5000, entry_items: 3000, code_lines: 1000, ..Self::PAGE };

    /// One of a batch on the web.
    pub const PAGE_BATCH: Self =
        Self { chars: 2000, program_lines: 200, languages: 3, ..Self::COMPACT };

    /// One of a batch: about a screen.
    pub const COMPACT: Self = Self {
        chars: 300,
        term_chars: 200,
        cards: 1,
        listed: 3,
        word_matches: 5,
        word_cards: 1,
        match_items: 2,
        entry_items: 3,
        explanations: 2,
        forms: 2,
        languages: 1,
        repeats_label: true,
        ..Self::FULL
    };

    /// The least that still answers: the best match and the best formula.
    pub const BRIEF: Self = Self {
        chars: 140,
        term_chars: 100,
        cards: 1,
        listed: 0,
        word_matches: 1,
        word_cards: 1,
        match_items: 0,
        entry_items: 0,
        explanations: 1,
        forms: 0,
        languages: 0,
        repeats_label: true,
        links_to_oeis: false,
        plots: false,
        ..Self::FULL
    };
}

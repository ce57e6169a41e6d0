//! What became of some claims.

use seqmail_formula::Claim;
use seqmail_holonomic::{Proof, Status};
use seqmail_table::Id;

use super::Outcome;

/// One claim that was sent, or all the conjectures of an entry.
#[derive(Clone, Debug)]
pub struct Proofs {
    pub entry: Option<Id>,
    pub attempts: Vec<Attempt>,
}

#[derive(Clone, Debug)]
pub struct Attempt {
    pub claim: Claim,
    /// The entry's line that states it.
    pub line: Option<String>,
    pub proof: Proof,
}

impl Proofs {
    /// The one that decides the verdict: a false claim, else an open one, else the first.
    pub fn weakest(&self) -> Option<&Attempt> {
        let with = |status| self.attempts.iter().find(|one| one.proof.status == status);
        with(Status::False).or(with(Status::Open)).or(self.attempts.first())
    }

    pub fn outcome(&self) -> Outcome {
        self.weakest().map_or(Outcome::NotFound, |one| one.proof.status.into())
    }
}

impl From<Status> for Outcome {
    fn from(status: Status) -> Self {
        match status {
            Status::Proved => Self::Proved,
            Status::False => Self::False,
            Status::Open => Self::NotProved,
        }
    }
}

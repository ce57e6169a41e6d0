//! Power series as a graph of operations, each of which computes its next coefficient on demand.
//!
//! A node may lean on its own earlier coefficients, as `exp` does. One node stands for the unknown
//! series of an equation; whatever was computed from a guess at its next coefficient is not firm,
//! and is forgotten when the guess changes.

use seqmail_math::Field;

use super::{LONGEST_TERM_BITS, Outcome, Stop};

pub type NodeId = usize;

/// The series 1.
pub const ONE: NodeId = 0;
/// The unknown series of an equation.
pub const UNKNOWN: NodeId = 1;

/// `scale * x^shift * node`.
#[derive(Clone)]
pub struct Series<F> {
    pub node: NodeId,
    pub shift: i64,
    pub scale: F,
}

#[derive(Clone)]
pub enum Operation<F> {
    One,
    Unknown,
    /// No coefficients beyond those that it was made with.
    Listed,
    /// The coefficients of this node that come before the limit.
    Truncated(NodeId, usize),
    /// Coefficients that a negative shift moves below `x^0` are dropped.
    Sum(std::rc::Rc<[Series<F>]>),
    Product(NodeId, NodeId),
    /// Of a node with constant term 1.
    Power(NodeId, F),
    Derivative(NodeId),
    /// The constant term is given when the node is made.
    Integral(NodeId),
    /// `outer(inner)`, where the inner series has a positive shift.
    Composition(NodeId, Series<F>),
    /// Coefficient `n` of power `n + 1` of this node, over `n + 1`: Lagrange's formula.
    Lagrange(NodeId),
}

struct Node<F> {
    operation: Operation<F>,
    coefficients: Vec<F>,
    firm: usize,
    /// The nodes of its square, its cube and so on, as far as they were needed.
    powers: Vec<NodeId>,
}

pub struct Graph<F> {
    nodes: Vec<Node<F>>,
    /// The settled coefficients of the unknown series, and the guess at the next; then come zeros.
    known: Vec<F>,
    guess: F,
    pub steps_left: u64,
}

impl<F: Field> Graph<F> {
    pub fn new(known: Vec<F>, steps_left: u64) -> Graph<F> {
        let mut graph = Graph { nodes: Vec::new(), known, guess: F::of(0), steps_left };
        graph.add(Operation::One, Vec::new());
        graph.add(Operation::Unknown, Vec::new());
        graph
    }

    /// A node whose first coefficients are these.
    pub fn add(&mut self, operation: Operation<F>, coefficients: Vec<F>) -> NodeId {
        self.nodes.push(Node {
            operation,
            firm: coefficients.len(),
            coefficients,
            powers: Vec::new(),
        });
        self.nodes.len() - 1
    }

    /// Gives a node its operation, which may then lean on the node itself.
    pub fn define(&mut self, node: NodeId, operation: Operation<F>) {
        self.nodes[node].operation = operation;
    }

    pub fn guess(&mut self, next: F) {
        self.guess = next;
        self.nodes.iter_mut().for_each(|node| node.coefficients.truncate(node.firm));
    }

    pub fn settle(&mut self, next: F) {
        self.known.push(next);
        self.guess(F::of(0));
    }

    /// The coefficient of `x^power`.
    pub fn coefficient(&mut self, series: &Series<F>, power: i64) -> Outcome<F> {
        let Ok(place) = usize::try_from(power - series.shift) else { return Ok(F::of(0)) };
        self.extend(series.node, place + 1)?;
        Ok(self.nodes[series.node].coefficients[place].times(&series.scale))
    }

    /// Computes the first `length` coefficients, and says whether they are all firm.
    fn extend(&mut self, node: NodeId, length: usize) -> Outcome<bool> {
        while self.nodes[node].coefficients.len() < length {
            let n = self.nodes[node].coefficients.len();
            let (next, is_firm) = self.next(node, n)?;
            let words = next.words();
            // Every pair or summand is looked at, and about half of them are not zeros.
            let (looked_at, multiplied) = match &self.nodes[node].operation {
                Operation::Product(..) | Operation::Composition(..) => (n, n / 2),
                Operation::Power(..) => (3 * n, n),
                Operation::Sum(summands) => (summands.len(), summands.len() / 2),
                _ => (0, 0),
            };
            let multiplied = if next.is_nil() { 0 } else { multiplied as u64 };
            let steps = (2 + multiplied) * super::scalar::Machine::steps_for(words / 2)
                + looked_at as u64 / 2;
            self.steps_left = self.steps_left.checked_sub(steps).ok_or(Stop::TooSlow)?;
            if words > LONGEST_TERM_BITS / 16 {
                return Err(Stop::TooLong);
            }
            let node = &mut self.nodes[node];
            node.coefficients.push(next);
            node.firm += usize::from(is_firm && node.firm == n);
        }
        Ok(self.nodes[node].firm >= length)
    }

    fn power(&mut self, base: NodeId, exponent: usize) -> NodeId {
        if exponent == 0 || base == ONE {
            return ONE;
        }
        while self.nodes[base].powers.len() + 1 < exponent {
            let last = self.nodes[base].powers.last().copied().unwrap_or(base);
            let next = self.add(Operation::Product(last, base), Vec::new());
            self.nodes[base].powers.push(next);
        }
        if exponent == 1 { base } else { self.nodes[base].powers[exponent - 2] }
    }

    /// Coefficient `n` of a node that has those before it, and whether it is firm.
    fn next(&mut self, node: NodeId, n: usize) -> Outcome<(F, bool)> {
        let mut firm = true;
        let mut read = |graph: &mut Self, node: NodeId, place: usize| {
            firm &= graph.extend(node, place + 1)?;
            Ok(graph.nodes[node].coefficients[place].clone())
        };
        let value = match self.nodes[node].operation.clone() {
            Operation::One => F::of((n == 0).into()),
            Operation::Unknown => {
                let open = if n == self.known.len() { self.guess.clone() } else { F::of(0) };
                return Ok(self.known.get(n).map_or((open, false), |known| (known.clone(), true)));
            }
            Operation::Truncated(of, limit) if n < limit => read(self, of, n)?,
            Operation::Listed | Operation::Truncated(..) => return Err(Stop::UnknownTerm),
            Operation::Sum(summands) => {
                let mut sum = F::of(0);
                for one in summands.iter() {
                    match usize::try_from(n as i64 - one.shift) {
                        Ok(0) if one.node == ONE => sum = sum.plus(&one.scale),
                        Ok(place) if one.node != ONE => {
                            sum = sum.plus(&read(self, one.node, place)?.times(&one.scale));
                        }
                        _ => {}
                    }
                }
                sum
            }
            Operation::Product(left, right) => {
                read(self, left, n)?;
                read(self, right, n)?;
                let [left, right] = [left, right].map(|one| &self.nodes[one].coefficients[..=n]);
                F::convolve(left, right)
            }
            Operation::Power(..) if n == 0 => F::of(1),
            Operation::Power(base, exponent) => {
                read(self, base, n)?;
                let (base, own) =
                    (&self.nodes[base].coefficients[1..=n], &self.nodes[node].coefficients);
                let (plain, step) = (F::convolve(base, own), exponent.plus(&F::of(1)));
                // From `base*y' = exponent*base'*y`.
                let weighted = |(one, k): (&F, i64)| {
                    if one.is_nil() { one.clone() } else { one.times(&F::of(k)) }
                };
                let slope =
                    || F::convolve(&base.iter().zip(1..).map(weighted).collect::<Vec<F>>(), own);
                if step.is_nil() { F::of(0) } else { slope().times(&step).over(n) }.minus(&plain)
            }
            Operation::Derivative(of) => read(self, of, n + 1)?.times(&F::of(n as i64 + 1)),
            Operation::Integral(of) => read(self, of, n - 1)?.over(n),
            Operation::Composition(outer, inner) => {
                let (mut sum, stride) = (F::of(0), inner.shift as usize);
                let first = if inner.node == ONE { n / stride } else { 0 };
                for k in first..=n / stride {
                    let power = self.power(inner.node, k);
                    let weight = read(self, power, n - k * stride)?.times(&inner.scale.power(k));
                    sum = sum.plus(&weight.times(&read(self, outer, k)?));
                }
                sum
            }
            Operation::Lagrange(of) => {
                let power = self.power(of, n + 1);
                read(self, power, n)?.over(n + 1)
            }
        };
        Ok((value, firm))
    }
}

//! The same terms under other indices.

use seqmail_math::Q;

use super::{Definition, Expr, N, Rule, Sequence, SeriesKind, X};

impl Definition {
    /// The same terms with the first at `origin`, through a part if the rule cannot be moved.
    pub fn counted_from(&self, origin: i64) -> Definition {
        self.moved_to(origin).unwrap_or_else(|| Definition::term(origin, self.at(&N, origin)))
    }

    /// The same rule with its first term at `origin`, if it can be stated so.
    pub fn moved_to(&self, origin: i64) -> Option<Definition> {
        /// A generating function is moved only so far that its power of `x` is still worth reading.
        const FARTHEST_POWER: i64 = 1000;
        let by = origin - self.origin;
        let own_terms_moved = |formula: &Expr| {
            formula.rewrite(&|node| match node {
                Expr::Term(Sequence::Own, _) => Some(node.map_children(|index| index + by)),
                _ => None,
            })
        };
        let is_power = (0..FARTHEST_POWER).contains(&origin);
        let rule = match &self.rule {
            _ if by == 0 => self.rule.clone(),
            Rule::Term(formula) => Rule::Term(own_terms_moved(formula).substitute('n', &(N - by))),
            Rule::Polynomials { letter, formula, first } => Rule::Polynomials {
                letter: *letter,
                formula: own_terms_moved(formula).substitute('n', &(N - by)),
                first: first.clone(),
            },
            Rule::Least { .. } => {
                self.map_expressions(|one| own_terms_moved(one).substitute('n', &(N - by))).rule
            }
            Rule::Cases(cases) => {
                let period = cases.len() as i64;
                let case = |residue: i64| {
                    let old = &cases[(residue - by).rem_euclid(period) as usize];
                    own_terms_moved(old).substitute('n', &(N + (residue - by).div_euclid(period)))
                };
                Rule::Cases((0..period).map(case).collect())
            }
            Rule::Series(SeriesKind::Ordinary, series) if is_power => {
                Rule::Series(SeriesKind::Ordinary, series * X.pow(by))
            }
            Rule::Equation(SeriesKind::Ordinary, left, right) if is_power => {
                let is_derivative = |node: &Expr| matches!(node, Expr::Series(1.., _));
                (!left.contains(&is_derivative) && !right.contains(&is_derivative)).then_some(())?;
                let [left, right] = [left, right].map(|side| {
                    let moved = side.rewrite(&|node| match node {
                        Expr::Series(_, argument) => Some(node * argument.pow(-by)),
                        _ => None,
                    });
                    let scale = X.pow(by);
                    super::sum(moved.summands().iter().map(|summand| summand * &scale))
                });
                Rule::Equation(SeriesKind::Ordinary, left, right)
            }
            Rule::Set { .. }
            | Rule::Triangle(_)
            | Rule::Substitution(_)
            | Rule::Digits { .. }
            | Rule::Complement(_)
            | Rule::Values(_)
            | Rule::Listed(None) => self.rule.clone(),
            Rule::Listed(Some(citation)) if !citation.has_offset => self.rule.clone(),
            Rule::Runs { length, .. } if !length.is_recurrent() => self.rule.clone(),
            _ => return None,
        };
        Some(Definition { rule, origin, first: self.first.clone() })
    }

    /// The sequence that follows this one after some irregular terms.
    pub fn after(self, head: &[Q]) -> Definition {
        let origin = self.origin - head.len() as i64;
        match self.rule {
            _ if head.is_empty() => self,
            Rule::Term(_) | Rule::Cases(_) => {
                Definition { origin, first: [head, &self.first].concat(), rule: self.rule }
            }
            _ => Definition::term(origin, self.at(&N, self.origin)).starting(head),
        }
    }
}

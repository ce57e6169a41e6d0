//! A PARI/GP script that checks a proof.
//!
//! Each certificate is a row of rational functions over a column of terms, and a matrix says how a
//! shift or a derivative acts on that column. So its identity is one of rational functions, which GP
//! checks exactly. That the rows and matrices describe the claim's own formulas is checked on values.

use std::collections::BTreeMap;

use num_traits::Signed;
use seqmail_formula::{Expr, N, SeriesKind, product};
use seqmail_math::{Field, whole};

use super::Notation;
use super::notation::as_product;
use crate::algebra::{Affine, Combination, Fraction};
use crate::check::{Equation, Telescoper};
use crate::induction::{Class, Induction};
use crate::limits::{Obstacle, Outcome};
use crate::sequence::{
    Derivation, INDEX, Known, Monomial, Recurrence, Region, Summation, Terms, Translator,
};
use crate::series::Function;
use crate::values::Sides;

/// Each derived recurrence is tried on this many values in each class.
const TRIED_VALUES: i64 = 4;
/// A differential equation is tried on this many terms beyond its order.
const TRIED_TERMS: usize = 20;
/// A point of a wedge is sought up to this `n`.
const FARTHEST_POINT: i64 = 2000;

/// Each helper is written out only if it is used.
const HELPERS: [(&str, &str); 6] = [
    (
        "telescopes",
        r"\\ Whether Sum_i w[i]*F(n+i-1,k) = G(n,k+1) - G(n,k). A row stands for its
\\ product with the basis, and Mn and Mk move the basis on in n and in k.
\\ Each is a pair of numerators and a denominator, which spares all gcds.
telescopes(w, F, G, Mn, Mk, index) = {
  my(s = [0*F[1], 1], add = (u, v) -> [u[1]*v[2] + v[1]*u[2], u[2]*v[2]]);
  my(moved = (v, t, M) -> vector(2, j, subst(v[j], t, t + 1)*M[j]));
  forstep(i = #w, 1, -1,
    s = add([subst(w[i], 'n, 'n - i + 1)*F[1], F[2]], moved(s, 'n, Mn)));
  add(add(s, G), moved([-G[1], G[2]], index, Mk))[1] == 0;
}
value(pair) = eval(pair[1])/eval(pair[2]);",
    ),
    (
        "same",
        "\\\\ Exact, unless surds or gamma functions have brought in reals.\nsame(u, v) = u == v || (bitprecision(u - v) < oo && normlp(u - v) < 10^-200*(1 + normlp(u)));",
    ),
    (
        "shifted",
        "\\\\ A row v stands for v*basis, and moving t on multiplies the basis by M.\nshifted(v, t, by, M) = subst(v, t, t + by)*M;",
    ),
    (
        "derived",
        "\\\\ A row v stands for v*basis, and the derivative of the basis is M*basis.\nderived(v, M) = deriv(v, 'x) + v*M;",
    ),
    (
        "applied",
        "\\\\ The sum of w[i] times what i - 1 steps make of v.\napplied(w, v, step) = sum(i = 1, #w, if(i > 1, v = step(v)); w[i]*v);",
    ),
    (
        "positive",
        "\\\\ Whether a rational function of n is positive from n = m on.\npositive(r, m) = subst(r, 'n, m) > 0 && !polsturm(Pol(numerator(r)*denominator(r), 'n), [m, oo]);",
    ),
];

struct Script<'a> {
    notation: &'a Notation,
    parameters: Vec<char>,
    lines: Vec<String>,
    checks: usize,
}

pub fn script(
    notation: &Notation,
    sides: &Sides,
    induction: &mut Induction,
    from: i64,
    last: i64,
) -> Outcome<String> {
    let mut script =
        Script { notation, parameters: sides.claim.parameters(), lines: Vec::new(), checks: 0 };
    script.first_values(sides, from, last);
    let generators: Vec<_> =
        induction.known.derived().map(|(number, generator)| (number, generator.clone())).collect();
    for (number, generator) in generators {
        match &generator.derivation {
            Derivation::Given => continue,
            Derivation::Telescoping(summation, telescoper) => {
                script.telescoping(&mut induction.known, number, summation, telescoper)?
            }
            Derivation::Series(equation) => script.differential(number, equation)?,
        }
        script.recurrence(number, &generator.recurrence);
    }
    let modulus = induction.classes.len() as i64;
    for (class, residue) in induction.classes.iter().zip(0..) {
        script.difference(
            Translator::new(&mut induction.known, Region::class(modulus, residue)),
            sides,
            class,
            from,
        )?;
    }
    let body = script.lines.join("\n");
    let helpers = HELPERS
        .iter()
        .filter(|(name, _)| body.contains(&format!("{name}(")))
        .map(|helper| helper.1);
    let counting = "\\\\ The last line is 1 only if every check passes.\npassed = 0;\ncheck(truth) = passed += (truth == 1);";
    let checks = format!(
        "{}\n{body}\n\nprint(passed == {});",
        [counting].into_iter().chain(helpers).collect::<Vec<_>>().join("\n"),
        script.checks
    );
    notation.glossary.gp_program(&checks).ok_or(Obstacle::Definition)
}

impl Script<'_> {
    fn code(&self, expr: &Expr) -> String {
        self.notation.glossary.gp_formula(expr, &['n', self.notation.index])
    }

    fn comment(&mut self, text: String) {
        self.lines.push(format!("\n\\\\ {text}"));
    }

    fn check(&mut self, test: String) {
        self.lines.push(format!("check({test});"));
        self.checks += 1;
    }

    /// Checks with these values for the letters, and a fraction for each parameter.
    fn check_at(&mut self, point: &[(char, i64)], test: String) {
        let fractions = self
            .parameters
            .iter()
            .zip(1..)
            .map(|(&letter, place)| (letter, Expr::ratio(100 * place + 3, 77 + 24 * place)));
        let values: Vec<(String, Expr)> = point
            .iter()
            .map(|&(letter, value)| (letter, value.into()))
            .chain(fractions)
            .map(|(letter, value)| (self.code(&letter.into()), value))
            .collect();
        let line = |statement: fn(&(String, Expr)) -> String| {
            (!values.is_empty()).then(|| values.iter().map(statement).collect::<Vec<_>>().join(" "))
        };
        self.lines.extend(line(|(name, value)| format!("{name} = {value};")));
        self.check(test);
        self.lines.extend(line(|(name, _)| format!("{name} = '{name};")));
    }

    fn row(&self, all: impl IntoIterator<Item = Fraction>) -> String {
        all.into_iter()
            .map(|one| self.code(&as_product(&one).substitute(INDEX, &self.notation.index.into())))
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn set_row(&mut self, name: &str, all: impl IntoIterator<Item = Fraction>) {
        self.lines.push(format!("{name} = [{}];", self.row(all)));
    }

    /// A row for each combination, with its coefficients over the basis.
    fn set_matrix<'m, M: Ord + Clone + Default + 'm, T>(
        &mut self,
        name: &str,
        basis: &BTreeMap<M, T>,
        rows: impl IntoIterator<Item = &'m Combination<M>>,
    ) {
        self.lines.push(format!("{name} = {};", self.matrix(basis, rows)));
    }

    fn matrix<'m, M: Ord + Clone + Default + 'm, T>(
        &self,
        basis: &BTreeMap<M, T>,
        rows: impl IntoIterator<Item = &'m Combination<M>>,
    ) -> String {
        let rows: Vec<String> = rows
            .into_iter()
            .map(|one| self.row(basis.keys().map(|monomial| one.coefficient(monomial))))
            .collect();
        format!("Mat([{}])", rows.join("; "))
    }

    /// The same as a matrix of polynomials, and their denominator.
    fn set_cleared<'m, T>(
        &mut self,
        name: &str,
        basis: &BTreeMap<Monomial, T>,
        rows: impl IntoIterator<Item = &'m Terms>,
    ) -> Outcome<()> {
        let rows: Vec<&Terms> = rows.into_iter().collect();
        let below = Fraction::common(rows.iter().flat_map(|row| row.terms()).map(|term| term.1))
            .keeping(|_, power| power < 0)
            .pow(-1)?;
        let above: Vec<Terms> = rows.iter().map(|row| row.scaled(&below)).collect();
        self.lines.push(format!(
            "{name} = [{}, {}];",
            self.matrix(basis, &above),
            self.row([below])
        ));
        Ok(())
    }

    fn set_basis<T>(&mut self, head: &str, basis: &BTreeMap<Monomial, T>) {
        let each: Vec<String> =
            basis.keys().map(|monomial| self.code(&self.notation.monomial(monomial))).collect();
        self.lines.push(format!("{head} = [{}]~;", each.join(", ")));
    }

    fn first_values(&mut self, sides: &Sides, from: i64, last: i64) {
        let claim = &sides.claim;
        self.comment("The claim, and its first values.".into());
        self.lines.push(format!(
            "left(n) = {};\nright(n) = {};",
            self.code(&claim.left),
            self.code(&claim.right)
        ));
        let test = match (&claim.modulus, claim.relation.name) {
            (Some(modulus), _) => {
                format!("my(q = (left(n) - right(n))/({modulus})); same(q, round(q))")
            }
            (None, "=") => "same(left(n), right(n))".into(),
            (None, relation @ ("<" | ">")) => format!("left(n) {relation} right(n)"),
            (None, relation) => format!("left(n) {relation} right(n) || same(left(n), right(n))"),
        };
        self.check(format!("prod(n = {from}, {last}, {test})"));
    }

    fn telescoping(
        &mut self,
        known: &mut Known,
        number: usize,
        summation: &Summation,
        telescoper: &Telescoper,
    ) -> Outcome<()> {
        let k = self.code(&self.notation.index.into());
        self.comment(format!("The certificate of {}.", self.code(&self.notation.term(number, &N))));
        self.lines
            .push(format!("summand(n, {k}) = {};", self.code(&self.notation.summand(summation))));
        self.set_row("weights", telescoper.coefficients.clone());
        for wedge in &telescoper.wedges {
            let mut translator = Translator::new(known, Region::wedge(&wedge.slope));
            let rows = [
                summation.summand(&mut translator, 0)?,
                translator.shifted(&wedge.certificate, INDEX, 0)?,
            ];
            if rows.iter().all(Terms::is_zero) {
                continue;
            }
            let mut images = BTreeMap::new();
            let basis = Terms::closure(&rows, |monomial| {
                let [by_n, by_k] = ['n', INDEX]
                    .map(|variable| translator.shifted(&Terms::of(monomial.clone()), variable, 1));
                let both = [by_n?, by_k?];
                let reached =
                    Terms::sum(both.iter().flat_map(Terms::monomials).cloned().map(Terms::of));
                images.insert(monomial.clone(), both);
                reached
            })?;
            self.set_basis(&format!("basis(n, {k})"), &basis);
            self.set_cleared("byn", &basis, images.values().map(|both| &both[0]))?;
            self.set_cleared("byk", &basis, images.values().map(|both| &both[1]))?;
            self.set_cleared("term", &basis, &rows[..1])?;
            self.set_cleared("certificate", &basis, &rows[1..])?;
            self.check(format!("telescopes(weights, term, certificate, byn, byk, '{k})"));
            let (n, index) =
                point_of(&translator.region, &wedge.slope).ok_or(Obstacle::TooLarge)?;
            let test = format!(
                "same(eval([summand(n, {k})]~), value(term)*basis(n, {k})) && same(basis(n + 1, {k}), value(byn)*basis(n, {k})) && same(basis(n, {k} + 1), value(byk)*basis(n, {k}))"
            );
            self.check_at(&[('n', n), (self.notation.index, index)], test);
        }
        Ok(())
    }

    fn differential(&mut self, number: usize, equation: &Equation) -> Outcome<()> {
        let Equation { tower, function, .. } = equation;
        let side = Function::from(Fraction::from(equation.side.clone()));
        let basis = Function::closure(&[function.clone(), Function::one()], |powers| {
            tower.derivative(&Function::of(powers.clone()))
        })?;
        let formula = |powers: &crate::series::Powers| {
            product(
                powers.iter().map(|(&number, &power)| tower.extensions[number].formula.pow(power)),
            )
            .to_string()
        };
        let term = self.notation.term(number, &N);
        self.comment(format!("The differential equation for {}, over the basis", self.code(&term)));
        self.lines
            .push(format!("\\\\ {}.", basis.keys().map(formula).collect::<Vec<_>>().join(", ")));
        self.set_row("weights", equation.coefficients.iter().cloned().map(Fraction::from));
        self.set_matrix("byx", &basis, basis.values());
        self.set_matrix("series", &basis, [function]);
        self.set_matrix("side", &basis, [&side]);
        self.check("applied(weights, series, v -> derived(v, byx)) == side".into());
        // Stated terms may replace those of the series, so only the recurrence can be tried then.
        if let Expr::Term(seqmail_formula::Sequence::Part(part), _) = &term
            && (part.first.is_empty() || !matches!(part.rule, seqmail_formula::Rule::Series(..)))
        {
            let weighted = if equation.kind == SeriesKind::Exponential {
                &term / N.factorial()
            } else {
                term.clone()
            };
            let end = part.origin + (equation.coefficients.len() + TRIED_TERMS) as i64;
            let series = format!(
                "sum(n = {}, {end}, {}*'x^n) + O('x^{end})",
                part.origin,
                self.code(&weighted)
            );
            self.check(format!(
                "same(0, truncate(applied(weights, {series}, v -> deriv(v, 'x)) - side[1,1]))"
            ));
        }
        Ok(())
    }

    fn recurrence(&mut self, number: usize, recurrence: &Recurrence) {
        let terms = recurrence.coefficients.iter().zip(0..).map(|(weight, by): (_, i64)| {
            self.notation.fraction(weight) * self.notation.term(number, &(N + by))
        });
        let left = self.code(&seqmail_formula::sum(terms));
        let (from, step) = (recurrence.from.unwrap_or(0), recurrence.sides.len() as i64);
        self.comment("The recurrence that follows, tried on values.".into());
        self.lines.push(format!("combined(n) = {left};"));
        for (side, residue) in recurrence.sides.iter().zip(0..) {
            let (first, right) =
                (from + (residue - from).rem_euclid(step), self.code(&self.notation.terms(side)));
            let tried: Vec<i64> = (0..TRIED_VALUES).map(|place| first + place * step).collect();
            self.check_at(
                &[],
                format!("vecmin([same(eval(combined(n)), eval({right})) | n <- {tried:?}])"),
            );
        }
    }

    fn difference(
        &mut self,
        mut translator: Translator,
        sides: &Sides,
        class: &Class,
        from: i64,
    ) -> Outcome<()> {
        let (step, residue, relation) =
            (translator.region.modulus, translator.region.residue, sides.claim.relation.name);
        let summands: Vec<Expr> = sides
            .summands()
            .into_iter()
            .map(|one| if relation.starts_with('<') { -one } else { one })
            .collect();
        let rows =
            summands.iter().map(|one| translator.at(one, 'n')).collect::<Outcome<Vec<_>>>()?;
        let is_shifted = class.weights.len() > 1;
        let basis = Terms::closure(&rows, |monomial| match is_shifted {
            true => translator.shifted(&Terms::of(monomial.clone()), 'n', step),
            false => Ok(Terms::default()),
        })?;
        if basis.is_empty() {
            return Ok(());
        }
        self.comment(format!(
            "The summands of the difference{}, a row each.",
            if step > 1 { format!(" for n = {residue} modulo {step}") } else { String::new() }
        ));
        self.set_basis("basis(n)", &basis);
        self.set_matrix("summands", &basis, &rows);
        let mut residual = format!("vector({}, i, 1)*summands", rows.len());
        let each: Vec<String> = summands.iter().map(|one| self.code(one)).collect();
        let mut test = format!("same(eval([{}]~), eval(summands)*basis(n))", each.join(", "));
        if is_shifted {
            self.set_row("weights", class.weights.clone());
            self.set_matrix("byn", &basis, basis.values());
            residual = format!("applied(weights, {residual}, v -> shifted(v, 'n, {step}, byn))");
            test += &format!(" && same(basis(n + {step}), eval(byn)*basis(n))");
        }
        let first = class.first.max(from);
        match relation {
            "=" => self.check(format!("{residual} == 0")),
            _ => {
                self.check(format!("#[r | r <- {residual}, r != 0 && !positive(r, {first})] == 0"))
            }
        }
        match (relation, is_shifted && self.parameters.is_empty()) {
            ("=", true) => self.check(format!("#[r | r <- nfroots(, Pol(weights[#weights], 'n)), r >= {first} && denominator(r) == 1] == 0")),
            (_, true) => self.check(format!("positive(-weights[1], {first})")),
            _ => {}
        }
        let least = translator.region.first()?.max(first) + TRIED_VALUES;
        self.check_at(&[('n', least + (residue - least).rem_euclid(step))], test);
        Ok(())
    }
}

/// The first point well inside a wedge.
fn point_of(region: &Region, slope: &seqmail_math::Q) -> Option<(i64, i64)> {
    let bounds: Vec<Affine> = region.bounds().collect();
    (0..FARTHEST_POINT).find_map(|n| {
        let at_n: Vec<Affine> =
            bounds.iter().map(|form| &form.substitute('n', &n.into()) + -1).collect();
        let lows = at_n
            .iter()
            .filter(|form| form.slope(INDEX).is_positive())
            .map(|form| -&form.constant / form.slope(INDEX));
        let index = lows.fold(slope * whole(n), Ord::max).ceil().small()?;
        at_n.iter()
            .all(|form| !form.substitute(INDEX, &index.into()).constant.is_negative())
            .then_some((n, index))
    })
}

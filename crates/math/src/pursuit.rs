//! Orthogonal least squares: picks, one at a time, the column that leaves least of a target
//! unexplained. A wrong pick does no harm once the right ones are in, since its weight is then 0.

use crate::linear::dot;

/// What is left of a vector counts as nothing below this share of its squared length.
const NEGLIGIBLE: f64 = 1e-13;
/// A column with less than this share left is too near the span to be trusted as new.
const NEARLY_SPANNED: f64 = 1e-9;
/// Of columns that do as well but for rounding, the earliest is taken.
const TIE: f64 = 1.0 + 1e-9;

/// The entries that are not 0, each with its row.
pub type Sparse = Vec<(usize, f64)>;

/// At most `most` independent columns whose span holds the target, if the pursuit finds such.
pub fn support(target: &[f64], columns: &[Sparse], most: usize) -> Option<Vec<usize>> {
    let along =
        |column: &Sparse, dense: &[f64]| column.iter().map(|&(row, x)| x * dense[row]).sum::<f64>();
    let take_out = |from: &mut [f64], unit: &[f64]| {
        let share = dot(from, unit);
        from.iter_mut().zip(unit).for_each(|(x, y)| *x -= share * y);
    };
    let lengths =
        Vec::from_iter(columns.iter().map(|column| column.iter().map(|(_, x)| x * x).sum::<f64>()));
    let (mut rest, mut unspanned) = (target.to_vec(), lengths.clone());
    let (mut chosen, mut basis) = (Vec::new(), Vec::<Vec<f64>>::new());
    while dot(&rest, &rest) > NEGLIGIBLE * dot(target, target) {
        let new = (0..columns.len()).filter(|&at| unspanned[at] > NEARLY_SPANNED * lengths[at]);
        let gains = new.map(|at| (at, along(&columns[at], &rest).powi(2) / unspanned[at]));
        let best = gains.reduce(|best, next| if next.1 > TIE * best.1 { next } else { best });
        let (pick, _) = best.filter(|_| chosen.len() < most)?;
        let mut unit = vec![0.0; target.len()];
        columns[pick].iter().for_each(|&(row, x)| unit[row] = x);
        basis.iter().for_each(|earlier| take_out(&mut unit, earlier));
        let length = dot(&unit, &unit).sqrt();
        unit.iter_mut().for_each(|x| *x /= length);
        take_out(&mut rest, &unit);
        unspanned
            .iter_mut()
            .zip(columns)
            .for_each(|(left, column)| *left -= along(column, &unit).powi(2));
        chosen.push(pick);
        basis.push(unit);
    }
    Some(chosen)
}

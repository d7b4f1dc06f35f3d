//! The little linear algebra that is needed. A crate for it took a twentieth of the build.

use ndarray::{Array1, Array2};
use std::array::from_fn;
use std::ops::Mul;

/// By rows.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Matrix3(pub [[f64; 3]; 3]);

impl Matrix3 {
    pub fn from_fn(element: impl Fn(usize, usize) -> f64) -> Self {
        Self(from_fn(|row| from_fn(|column| element(row, column))))
    }

    pub fn diagonal(values: [f64; 3]) -> Self {
        Self::from_fn(|row, column| if row == column { values[row] } else { 0.0 })
    }

    pub fn transposed(self) -> Self {
        Self::from_fn(|row, column| self.0[column][row])
    }

    /// By cofactors. `None` if it is singular.
    pub fn inverse(self) -> Option<Self> {
        let at = |row: usize, column: usize| self.0[row % 3][column % 3];
        let cofactor =
            |i: usize, j: usize| at(i + 1, j + 1) * at(i + 2, j + 2) - at(i + 2, j + 1) * at(i + 1, j + 2);
        let determinant = at(0, 0) * cofactor(0, 0) + at(0, 1) * cofactor(0, 1) + at(0, 2) * cofactor(0, 2);
        (determinant != 0.0).then(|| Self::from_fn(|row, column| cofactor(column, row) / determinant))
    }
}

impl Mul<[f64; 3]> for Matrix3 {
    type Output = [f64; 3];

    #[inline]
    fn mul(self, [x, y, z]: [f64; 3]) -> [f64; 3] {
        self.0.map(|row| row[0] * x + row[1] * y + row[2] * z)
    }
}

impl Mul for Matrix3 {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(other.transposed().0.map(|column| self * column)).transposed()
    }
}

impl Mul<f64> for Matrix3 {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|row| row.map(|element| element * factor)))
    }
}

/// Solves four equations by Gaussian elimination with partial pivoting. `None` if they are singular.
pub(super) fn solve_four(mut system: [[f64; 4]; 4], mut right: [f64; 4]) -> Option<[f64; 4]> {
    for column in 0..4 {
        let size = |row: usize| system[row][column].abs();
        let pivot = (column..4).fold(column, |best, row| if size(row) > size(best) { row } else { best });
        if size(pivot) == 0.0 {
            return None;
        }
        system.swap(column, pivot);
        right.swap(column, pivot);
        let pivot_row = system[column];
        for row in column + 1..4 {
            let factor = system[row][column] * pivot_row[column].recip();
            system[row] = from_fn(|other| system[row][other] - factor * pivot_row[other]);
            right[row] -= factor * right[column];
        }
    }
    for column in (0..4).rev() {
        right[column] /= system[column][column];
        for row in 0..column {
            right[row] -= right[column] * system[row][column];
        }
    }
    Some(right)
}

/// A symmetric positive definite matrix as UᵀU.
pub(crate) struct Cholesky {
    pub upper: Array2<f64>,
}

impl Cholesky {
    /// Reads the upper triangle. `None` unless the matrix is positive definite.
    pub fn new(mut matrix: Array2<f64>) -> Option<Self> {
        let size = matrix.nrows();
        let elements = matrix.as_slice_mut()?;
        for row in 0..size {
            let (above, rest) = elements.split_at_mut(row * size);
            let (below_diagonal, own) = rest[..size].split_at_mut(row);
            below_diagonal.fill(0.0);
            for earlier in above.chunks_exact(size) {
                for (element, other) in own.iter_mut().zip(&earlier[row..]) {
                    *element -= earlier[row] * other;
                }
            }
            let root = Some(own[0]).filter(|&square| square > 0.0)?.sqrt();
            own.iter_mut().for_each(|element| *element /= root);
            own[0] = root;
        }
        Some(Self { upper: matrix })
    }

    pub fn inverse(&self) -> Array2<f64> {
        let mut inverse = Array2::eye(self.upper.nrows());
        for mut row in inverse.rows_mut() {
            let solved = self.solve(row.to_owned());
            row.assign(&solved);
        }
        inverse
    }

    pub fn solve(&self, mut right: Array1<f64>) -> Array1<f64> {
        let size = right.len();
        for row in 0..size {
            right[row] /= self.upper[[row, row]];
            for later in row + 1..size {
                right[later] -= right[row] * self.upper[[row, later]];
            }
        }
        for row in (0..size).rev() {
            let known: f64 = (row + 1..size).map(|later| self.upper[[row, later]] * right[later]).sum();
            right[row] = (right[row] - known) / self.upper[[row, row]];
        }
        right
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use ndarray::array;

    #[test]
    fn worked_cases_are_solved_and_singular_ones_refused() {
        let matrix = Matrix3([[1.0, 2.0, 3.0], [0.0, 1.0, 4.0], [5.0, 6.0, 0.0]]);
        let inverse = [[-24.0, 18.0, 5.0], [20.0, -15.0, -4.0], [-5.0, 4.0, 1.0]];
        assert_eq!(matrix.inverse().unwrap().0, inverse);
        assert_eq!((matrix * Matrix3::diagonal([1.0, 2.0, 3.0])).0[0], [1.0, 4.0, 9.0]);
        assert!(Matrix3::diagonal([1.0, 0.0, 1.0]).inverse().is_none());

        let system = [[0.0, 2.0, 0.0, 1.0], [4.0, 0.0, 1.0, 0.0], [2.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 2.0]];
        let solved = solve_four(system, [8.0, 7.0, 4.0, 11.0]).unwrap();
        assert!(
            solved.iter().zip([1.0, 2.0, 3.0, 4.0]).all(|(found, expected)| (found - expected).abs() < 1e-12)
        );
        assert!(solve_four([[1.0; 4]; 4], [1.0; 4]).is_none());

        let factored =
            Cholesky::new(array![[4.0, 12.0, -16.0], [12.0, 37.0, -43.0], [-16.0, -43.0, 98.0]]).unwrap();
        assert_eq!(factored.upper, array![[2.0, 6.0, -8.0], [0.0, 1.0, 5.0], [0.0, 0.0, 3.0]]);
        assert_eq!(factored.solve(array![-20.0, -43.0, 192.0]), array![1.0, 2.0, 3.0]);
        assert!(Cholesky::new(array![[1.0, 2.0], [2.0, 1.0]]).is_none());
    }
}

//! The two runs tests, with the exact covariance of the run counts.
//!
//! Each number gives a sign, and the signs are read as a circle so that no run is cut short. A run
//! of length r or more starts where one sign is followed by r of the other, so the counts' means and
//! covariances are sums of the probabilities of short patterns.

use super::Statistic;

/// The lengths of all runs add up to n, so one combination of the counts varies only through the
/// runs that are longer than the last class. It is near normal only if they are this common.
const LEAST_LONG_RUNS: f64 = 100.0;

#[derive(Debug, Clone, Copy)]
enum Signs {
    Median,
    UpDown,
}

impl Signs {
    fn of(self, u: &[f64]) -> Vec<bool> {
        match self {
            Self::Median => u.iter().map(|&u| u >= 0.5).collect(),
            Self::UpDown => {
                u.iter().zip(u[1..].iter().chain(u)).map(|(u, next)| next > u).collect()
            }
        }
    }

    fn probability(self, pattern: &[bool]) -> f64 {
        if let Self::Median = self {
            return 0.5f64.powi(pattern.len() as i32);
        }
        // The chance of the pattern so far, by the rank of the last number among those seen.
        let mut by_rank = vec![1.0];
        for &up in pattern {
            let ranks = by_rank.len() + 1;
            let reach = |rank| if up { &by_rank[..rank] } else { &by_rank[rank..] };
            by_rank = (0..ranks).map(|r| reach(r).iter().sum::<f64>() / ranks as f64).collect();
        }
        by_rank.iter().sum()
    }

    /// The expected runs of at least this length, for each number.
    fn mean(self, length: usize) -> f64 {
        run_starts(length).iter().map(|start| self.probability(start)).sum()
    }

    /// The covariance of two such counts, for each number. Patterns that neither overlap nor touch
    /// share no number and are independent.
    fn covariance(self, first: usize, second: usize) -> f64 {
        let mut sum = 0.0;
        for a in &run_starts(first) {
            for b in &run_starts(second) {
                let later = (0..=a.len()).map(|offset| overlay(a, b, offset));
                let earlier = (1..=b.len()).map(|offset| overlay(b, a, offset));
                for both in later.chain(earlier) {
                    sum += both.map_or(0.0, |pattern| self.probability(&pattern))
                        - self.probability(a) * self.probability(b);
                }
            }
        }
        sum
    }
}

fn run_starts(length: usize) -> [Vec<bool>; 2] {
    [false, true].map(|sign| (0..=length).map(|i| sign == (i > 0)).collect())
}

/// `first` with `second` laid on it from `offset`, unless they disagree.
fn overlay(first: &[bool], second: &[bool], offset: usize) -> Option<Vec<bool>> {
    let agree = first[offset..].iter().zip(second).all(|(a, b)| a == b);
    agree.then(|| first.iter().chain(second.iter().skip(first.len() - offset)).copied().collect())
}

/// A runs test for a fixed count of numbers.
#[derive(Debug, Clone)]
pub(super) struct RunsTest {
    signs: Signs,
    /// Of the counts of runs of length at least 1, 2, …
    means: Vec<f64>,
    /// The Cholesky factor of their covariance, by rows.
    factor: Vec<Vec<f64>>,
}

impl RunsTest {
    pub fn median(numbers: usize) -> Self {
        Self::new(Signs::Median, numbers as f64, 10)
    }

    pub fn up_down(numbers: usize) -> Self {
        Self::new(Signs::UpDown, numbers as f64, 6)
    }

    fn new(signs: Signs, n: f64, classes_in_paper: usize) -> Self {
        let means: Vec<f64> = (1..=classes_in_paper)
            .take_while(|length| n * signs.mean(length + 1) >= LEAST_LONG_RUNS)
            .map(|length| n * signs.mean(length))
            .collect();
        let mut factor: Vec<Vec<f64>> = Vec::new();
        for length in 1..=means.len() {
            let mut row = solve(&factor, (1..length).map(|j| n * signs.covariance(length, j)));
            row.push((n * signs.covariance(length, length) - squared_length(&row)).sqrt());
            factor.push(row);
        }
        Self { signs, means, factor }
    }

    /// The squared Mahalanobis distance of the counts from their means.
    pub fn statistic(&self, u: &[f64]) -> Statistic {
        let counts = count_runs(self.signs.of(u), self.means.len());
        let deviations = counts.iter().zip(&self.means).map(|(count, mean)| count - mean);
        (squared_length(&solve(&self.factor, deviations)), self.means.len())
    }
}

/// The runs on the circle of length at least 1, 2, …, `classes`.
fn count_runs(mut signs: Vec<bool>, classes: usize) -> Vec<f64> {
    let mut counts = vec![0.0; classes];
    if let Some(change) = signs.iter().position(|&sign| sign != signs[0]) {
        signs.rotate_left(change);
        for run in signs.chunk_by(|a, b| a == b) {
            counts.iter_mut().take(run.len()).for_each(|count| *count += 1.0);
        }
    }
    counts
}

/// Forward substitution in a lower triangle.
fn solve(triangle: &[Vec<f64>], right: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut solution: Vec<f64> = Vec::new();
    for (row, value) in triangle.iter().zip(right) {
        let known: f64 = row.iter().zip(&solution).map(|(a, x)| a * x).sum();
        solution.push((value - known) / row[solution.len()]);
    }
    solution
}

fn squared_length(vector: &[f64]) -> f64 {
    vector.iter().map(|x| x * x).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The paper's E'(r) has the slope 2(r + 1)/(r + 2)!, and the number of runs up and down has
    /// the variance (16n − 29)/90.
    #[test]
    fn runs_up_and_down_have_their_published_moments() {
        for r in 1..=6 {
            let slope = 2.0 * (r + 1) as f64 / (1..=r + 2).product::<usize>() as f64;
            assert!((Signs::UpDown.mean(r) - slope).abs() < 1e-15);
        }
        assert!((Signs::UpDown.covariance(1, 1) - 16.0 / 90.0).abs() < 1e-14);
    }

    fn assert_moments(signs: Signs, circles: &[Vec<f64>], classes: usize) {
        let counts: Vec<_> = circles.iter().map(|u| count_runs(signs.of(u), classes)).collect();
        let average =
            |f: &dyn Fn(&Vec<f64>) -> f64| counts.iter().map(f).sum::<f64>() / counts.len() as f64;
        let n = circles[0].len() as f64;
        for i in 0..classes {
            assert!((average(&|c| c[i]) - n * signs.mean(i + 1)).abs() < 1e-9);
            for j in 0..classes {
                let found = average(&|c| c[i] * c[j]) - average(&|c| c[i]) * average(&|c| c[j]);
                assert!((found - n * signs.covariance(i + 1, j + 1)).abs() < 1e-9, "{i} {j}");
            }
        }
    }

    #[test]
    fn moments_match_every_short_circle() {
        let coins = (0..1 << 12).map(|n| (0..12).map(|i| f64::from(n >> i & 1)).collect());
        assert_moments(Signs::Median, &coins.collect::<Vec<_>>(), 4);
        let mut orders = vec![vec![0.0]];
        for size in 1..9 {
            let insert = |u: &Vec<f64>, at| [&u[..at], &[size as f64], &u[at..]].concat();
            orders = orders.iter().flat_map(|u| (1..=size).map(move |at| insert(u, at))).collect();
        }
        assert_moments(Signs::UpDown, &orders, 2);
    }
}

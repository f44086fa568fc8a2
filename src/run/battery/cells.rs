//! The tests that count observations in cells.

use std::f64::consts::PI;

use super::Statistic;

/// Which of `cells` equal parts of the unit interval holds `u`. The nudge puts 0.29, whose nearest
/// double is a little less, in the hundredth that it starts.
fn cell(u: f64, cells: usize) -> usize {
    ((u * cells as f64 * (1.0 + 2.0 * f64::EPSILON)) as usize).min(cells - 1)
}

/// Pearson's χ² for observed cells, given every cell's probability.
fn pearson(observed: impl Iterator<Item = usize>, probabilities: &[f64]) -> Statistic {
    let mut counts = vec![0u32; probabilities.len()];
    observed.for_each(|cell| counts[cell] += 1);
    let total = f64::from(counts.iter().sum::<u32>());
    let term = |(&count, p): (&u32, &f64)| (f64::from(count) - total * p).powi(2) / (total * p);
    (counts.iter().zip(probabilities).map(term).sum(), counts.len() - 1)
}

/// Sums of `terms` numbers, made uniform by their distribution function, in 100 cells.
pub(super) fn sums(u: &[f64], terms: usize) -> Statistic {
    let uniform = u.chunks_exact(terms).map(|group| irwin_hall(group.iter().sum(), terms));
    pearson(uniform.map(|u| cell(u, 100)), &[0.01; 100])
}

/// The chance that the sum of n uniform numbers is at most x.
fn irwin_hall(x: f64, n: usize) -> f64 {
    let mut weight = 1.0 / (1..=n).product::<usize>() as f64;
    let mut sum = 0.0;
    for k in 0..=x as usize {
        sum += weight * (x - k as f64).powi(n as i32);
        weight *= (k as f64 - n as f64) / (k + 1) as f64;
    }
    sum
}

/// Good's S²: overlapping pairs are not independent, but their χ² less that of the singles is a χ².
pub(super) fn serial(u: &[f64], lag: usize) -> Statistic {
    let pairs =
        u.iter().zip(&u[lag..]).map(|(&first, &second)| (cell(first, 10), cell(second, 10)));
    let (joint, _) = pearson(pairs.clone().map(|(i, j)| 10 * i + j), &[0.01; 100]);
    let (single, _) = pearson(pairs.map(|(i, _)| i), &[0.1; 10]);
    ((joint - single).max(0.0), 90)
}

/// The squared distance of two points of the unit square, by tenths up to 1.4.
pub(super) fn squared_distance(u: &[f64]) -> Statistic {
    let below = |i: usize| if i < 15 { squared_distance_law(i as f64 / 10.0) } else { 1.0 };
    let probabilities: [f64; 15] = std::array::from_fn(|i| below(i + 1) - below(i));
    let squares = u.chunks_exact(4).map(|u| (u[0] - u[2]).powi(2) + (u[1] - u[3]).powi(2));
    pearson(squares.map(|square| cell(square / 2.0, 20).min(14)), &probabilities)
}

fn squared_distance_law(t: f64) -> f64 {
    if t <= 1.0 {
        return PI * t - 8.0 / 3.0 * t.powf(1.5) + t * t / 2.0;
    }
    let root = (t - 1.0).sqrt();
    1.0 / 3.0 + (PI - 2.0) * t + 4.0 * root + 8.0 / 3.0 * root.powi(3)
        - t * t / 2.0
        - 4.0 * t * root.atan()
}

/// All different, a pair, two pairs, three of a kind, a full house, and four or five of a kind.
const HANDS: [f64; 6] = [0.3024, 0.504, 0.108, 0.072, 0.009, 0.0046];

pub(super) fn poker(u: &[f64]) -> Statistic {
    pearson(u.chunks_exact(5).map(|u| hand(std::array::from_fn(|i| cell(u[i], 10)))), &HANDS)
}

/// The hands have 0, 1, 2, 3, 4, and 6 or 10 pairs of equal digits.
fn hand(digits: [usize; 5]) -> usize {
    let equal_before = |i: usize| digits[..i].iter().filter(|&&digit| digit == digits[i]).count();
    (1..5).map(equal_before).sum::<usize>().min(5)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hands_have_their_probabilities() {
        let mut counts = [0.0; 6];
        for n in 0..100_000 {
            counts[hand([1, 10, 100, 1000, 10_000].map(|place| n / place % 10))] += 1.0;
        }
        assert_eq!(counts.map(|count| count / 1e5), HANDS);
    }

    #[test]
    fn the_laws_have_the_right_ends_and_means() {
        let mean = |law: &dyn Fn(f64) -> f64, end: f64| {
            (0..10_000).map(|i| 1.0 - law((f64::from(i) + 0.5) * end / 1e4)).sum::<f64>() * end
                / 1e4
        };
        assert!((squared_distance_law(2.0) - 1.0).abs() < 1e-12);
        assert!((mean(&squared_distance_law, 2.0) - 1.0 / 3.0).abs() < 1e-6);
        for n in 1..=5 {
            assert!((irwin_hall(n as f64, n) - 1.0).abs() < 1e-12);
            assert!((mean(&|x| irwin_hall(x, n), n as f64) - n as f64 / 2.0).abs() < 1e-6);
        }
    }

    #[test]
    fn a_decimal_on_a_boundary_starts_its_cell() {
        assert!((0..100).all(|i| cell(i as f64 / 100.0, 100) == i));
        assert_eq!(cell(1.0, 100), 99);
    }
}

//! The integer relations among vectors modulo m, found one vector at a time.

use std::collections::BTreeMap;

use rug::Integer;
use rug::ops::RemRoundingAssign;

/// A combination of the vectors so far: its value modulo m, then the weights that produce it.
#[derive(Debug, Clone)]
struct Combination {
    value: Vec<Integer>,
    weights: Vec<Integer>,
}

/// An echelon form of the vectors so far. A column without a pivot has the implicit one m·e_j,
/// so the cost is linear in the length of the vectors.
#[derive(Debug, Clone)]
pub(crate) struct Relations<'a> {
    modulus: &'a Integer,
    pivots: BTreeMap<usize, Combination>,
    count: usize,
    determinant: Integer,
}

impl<'a> Relations<'a> {
    pub fn new(modulus: &'a Integer) -> Self {
        Self { modulus, pivots: BTreeMap::new(), count: 0, determinant: Integer::from(1) }
    }

    /// The determinant of the lattice of relations.
    pub fn determinant(&self) -> &Integer {
        &self.determinant
    }

    /// Takes in a vector with entries in 0..m, and returns a relation in which its weight is least
    /// and positive. With the earlier relations, padded with zeros, that forms a basis.
    pub fn push(&mut self, vector: &[Integer]) -> Vec<Integer> {
        let mut rest =
            Combination { value: vector.to_vec(), weights: vec![Integer::new(); self.count + 1] };
        rest.weights[self.count] += 1;
        // The new weight is tracked apart, since it may reach m itself.
        let mut weight = Integer::from(1);
        let implicit = Combination { value: Vec::new(), weights: Vec::new() };
        for column in 0..vector.len() {
            let entry = &rest.value[column];
            if entry.is_zero() {
                continue;
            }
            let pivot = self.pivots.get(&column).unwrap_or(&implicit);
            let lead = pivot.value.get(column).unwrap_or(self.modulus);
            let (gcd, s, t) = <(Integer, Integer, Integer)>::from(entry.extended_gcd_ref(lead));
            let keep = Integer::from(lead.div_exact_ref(&gcd));
            let cancel = -Integer::from(entry.div_exact_ref(&gcd));
            let next = self.combine(&keep, &rest, &cancel, pivot);
            if gcd != *lead {
                self.pivots.insert(column, self.combine(&s, &rest, &t, pivot));
            }
            weight *= keep;
            rest = next;
        }
        self.determinant *= &weight;
        rest.weights[self.count] = weight;
        self.count += 1;
        rest.weights
    }

    /// `s·x + t·y` modulo m, where the entries that `y` lacks are zero.
    fn combine(&self, s: &Integer, x: &Combination, t: &Integer, y: &Combination) -> Combination {
        let part = |x: &[Integer], y: &[Integer]| {
            let entry = |(i, x): (usize, &Integer)| {
                let mut sum = Integer::from(s * x);
                sum += t * y.get(i).unwrap_or(&Integer::ZERO);
                sum.rem_euc_assign(self.modulus);
                sum
            };
            x.iter().enumerate().map(entry).collect()
        };
        Combination { value: part(&x.value, &y.value), weights: part(&x.weights, &y.weights) }
    }
}

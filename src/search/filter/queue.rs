//! The candidates that wait for one dimension, stored as one array for each field.

use super::lanes::{Lanes, unrolled};

/// A stage runs once this many candidates wait for it. So its lanes are full, and the queues stay
/// in the cache.
pub(super) const BATCH: usize = 512;
/// Room past the last candidate for one whole group of lanes.
const SPARE: usize = 64;

#[derive(Default)]
pub(super) struct Queue {
    values: Vec<f64>,
    stride: usize,
    pub len: usize,
}

impl Queue {
    /// Makes room for `capacity` candidates. Only an empty queue may change its shape.
    pub fn reserve(&mut self, fields: usize, capacity: usize) {
        // An odd number of cache lines keeps the fields out of each other's cache sets.
        self.stride = ((capacity + SPARE).div_ceil(8) | 1) * 8;
        if self.values.len() < fields * self.stride {
            debug_assert_eq!(self.len, 0);
            // A fresh block of zeros takes no memory until it is used, and most of it never is.
            self.values = vec![0.0; fields * self.stride];
        }
    }

    #[inline(always)]
    pub fn field(&mut self, field: usize) -> &mut [f64] {
        &mut self.values[field * self.stride..][..self.stride]
    }

    /// Reads the group of lanes that starts at candidate `at`, field after field.
    #[inline(always)]
    pub fn reader(&self, at: usize) -> Reader<'_> {
        Reader { queue: self, at }
    }

    /// Appends the lanes in `keep`, field after field.
    #[inline(always)]
    pub fn writer(&mut self, keep: u64) -> Writer<'_> {
        let at = self.len;
        self.len += keep.count_ones() as usize;
        Writer { values: &mut self.values, stride: self.stride, at, keep }
    }
}

pub(super) struct Reader<'a> {
    queue: &'a Queue,
    at: usize,
}

impl Reader<'_> {
    #[inline(always)]
    pub fn take<V: Lanes>(&mut self) -> V {
        let lanes = V::load(&self.queue.values[self.at..self.at + V::WIDTH]);
        self.at += self.queue.stride;
        lanes
    }

    #[inline(always)]
    pub fn fill<V: Lanes>(&mut self, values: &mut [V]) {
        for value in values {
            *value = self.take();
        }
    }
}

pub(super) struct Writer<'a> {
    values: &'a mut [f64],
    stride: usize,
    at: usize,
    keep: u64,
}

impl Writer<'_> {
    #[inline(always)]
    pub fn put<V: Lanes>(&mut self, values: &[V]) {
        unrolled!(i in 0..8 => {
            if let Some(value) = values.get(i) {
                value.store_kept(self.keep, &mut self.values[self.at..self.at + V::WIDTH]);
                self.at += self.stride;
            }
        });
    }

    /// Leaves a field as it is.
    #[inline(always)]
    pub fn skip(&mut self) {
        self.at += self.stride;
    }

    #[inline(always)]
    pub fn put_rows<V: Lanes, const T: usize>(&mut self, rows: &[[V; T]; T]) {
        unrolled!(i in 0..T => { self.put(&rows[i]); });
    }
}

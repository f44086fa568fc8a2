//! A lazy parallel map that keeps the order and holds only one batch.

use std::time::{Duration, Instant};

use rayon::prelude::*;

/// Batches grow until they take this long, so little work is wasted when the reader stops.
const BATCH_TIME: Duration = Duration::from_millis(20);

pub(crate) struct Ordered<I, F, T> {
    input: I,
    map: F,
    per_thread: usize,
    max_per_thread: usize,
    ready: std::vec::IntoIter<T>,
}

pub(crate) fn ordered<I, F, T>(input: I, map: F) -> Ordered<I, F, T>
where
    I: Iterator,
    F: Fn(I::Item) -> T,
{
    Ordered { input, map, per_thread: 1, max_per_thread: 4096, ready: Vec::new().into_iter() }
}

impl<I, F, T> Ordered<I, F, T> {
    /// Limits a batch to this many items for each thread.
    pub fn at_most(self, max_per_thread: usize) -> Self {
        Self { max_per_thread, ..self }
    }
}

impl<I, F, T> Iterator for Ordered<I, F, T>
where
    I: Iterator<Item: Send>,
    F: Fn(I::Item) -> T + Sync,
    T: Send,
{
    type Item = T;

    fn next(&mut self) -> Option<T> {
        if self.ready.len() == 0 {
            let (started, size) = (Instant::now(), self.per_thread * rayon::current_num_threads());
            let batch: Vec<_> = self.input.by_ref().take(size).collect();
            self.ready = batch.into_par_iter().map(&self.map).collect::<Vec<_>>().into_iter();
            if started.elapsed() < BATCH_TIME {
                self.per_thread = self.max_per_thread.min(2 * self.per_thread);
            }
        }
        self.ready.next()
    }
}

//! Filling two tables in one pass, on several threads under the `rayon` feature.

use alloc::vec::Vec;

#[cfg(feature = "rayon")]
use rayon::prelude::*;

use super::parallel::task_len;

/// As [`tabulate`](super::parallel::tabulate), with a table for each half of the results. It is
/// compiled once for all kinds of `make`, so each call of that should be worth a jump.
pub fn tabulate_both<A: Send, B: Send>(
    len: usize,
    least: usize,
    make: &(dyn Fn(usize) -> (A, B) + Sync),
) -> (Vec<A>, Vec<B>) {
    let mut tables = (Vec::with_capacity(len), Vec::with_capacity(len));
    if task_len(len, least) < len {
        #[cfg(feature = "rayon")]
        {
            let results = (0..len).into_par_iter().with_min_len(least).map(make);
            results.unzip_into_vecs(&mut tables.0, &mut tables.1);
            return tables;
        }
    }
    tables.extend((0..len).map(make));
    tables
}

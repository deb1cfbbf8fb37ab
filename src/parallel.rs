//! Work on many items, on several threads where there are threads. Results keep the order of their items.

#[cfg(feature = "cli")]
pub fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync + Send) -> Vec<R> {
    use rayon::prelude::*;
    // Starting threads would take longer than one student's check, so a pool is used only from inside one.
    match rayon::current_thread_index() {
        Some(_) => items.par_iter().with_max_len(64).map(work).collect(),
        None => items.iter().map(work).collect(),
    }
}

#[cfg(not(feature = "cli"))]
pub fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync + Send) -> Vec<R> {
    items.iter().map(work).collect()
}

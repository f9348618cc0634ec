//! Threads that share a list of jobs. The results do not depend on how many there are.

use crate::caches;
use crate::clock::Clock;
use crate::stuck::Found;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

const STACK_BYTES: usize = 1 << 23;

/// A worker for each thread, made when it is first needed.
pub struct Crew<'a, W> {
    clock: &'a Clock,
    workers: Vec<W>,
    recruit: fn(&W) -> Found<W>,
}

impl<'a, W: Send> Crew<'a, W> {
    pub fn new(clock: &'a Clock, first: W, recruit: fn(&W) -> Found<W>) -> Self {
        Self { clock, workers: vec![first], recruit }
    }

    pub fn first(&mut self) -> &mut W {
        &mut self.workers[0]
    }

    /// The result of each job in order, or the first error in that order.
    pub fn share<J: Sync, T: Send, E: Send>(
        &mut self,
        jobs: &[J],
        work: impl Fn(&mut W, &J) -> Result<T, E> + Sync,
    ) -> Result<Vec<T>, E> {
        let threads = if jobs.len() > 1 { self.clock.threads().min(jobs.len()) } else { 1 };
        while self.workers.len() < threads {
            let Ok(worker) = (self.recruit)(&self.workers[0]) else { break };
            self.workers.push(worker);
        }
        let (next, has_failed) = (AtomicUsize::new(0), AtomicBool::new(false));
        let shift = |worker: &mut W| {
            caches::free_when_this_thread_ends();
            let mut results = Vec::new();
            while !has_failed.load(Relaxed) {
                let index = next.fetch_add(1, Relaxed);
                let Some(job) = jobs.get(index) else { break };
                let result = work(worker, job);
                has_failed.fetch_or(result.is_err(), Relaxed);
                results.push((index, result));
            }
            results
        };
        let (own, others) = self.workers.split_first_mut().expect("a crew starts with a worker");
        let mut results = std::thread::scope(|scope| {
            let start =
                |worker| std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || shift(worker));
            let helpers: Vec<_> = others.iter_mut().take(threads - 1).filter_map(|worker| start(worker).ok()).collect();
            let mut results = shift(own);
            for helper in helpers {
                results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            results
        });
        results.sort_by_key(|result| result.0);
        results.into_iter().map(|result| result.1).collect()
    }
}

//! MPFR keeps constants such as pi for each thread, and asks that a thread frees them before it ends.

use rug::float::{FreeCache, free_cache};

struct Guard;

impl Drop for Guard {
    fn drop(&mut self) {
        free_cache(FreeCache::Local);
        #[cfg(test)]
        tests::note_freeing();
    }
}

thread_local! {
    static GUARD: Guard = const { Guard };
}

/// For any thread that is about to use MPFR, the caller's own included.
pub fn free_when_this_thread_ends() {
    // It fails only on a thread that is already ending.
    let _ = GUARD.try_with(|_| ());
}

#[cfg(test)]
mod tests {
    use crate::clock::Clock;
    use crate::crew::Crew;
    use crate::run::{Options, prove};
    use numcert_checker::Claims;
    use std::sync::{Barrier, Mutex};
    use std::thread::{self, ThreadId};

    static FREED: Mutex<Vec<ThreadId>> = Mutex::new(Vec::new());

    thread_local! {
        /// Has no destructor, so it can be read while the thread ends.
        static OWN: std::cell::Cell<Option<ThreadId>> = const { std::cell::Cell::new(None) };
    }

    pub fn note_freeing() {
        FREED.lock().unwrap().extend(OWN.get());
    }

    fn watch_this_thread() -> ThreadId {
        OWN.set(Some(thread::current().id()));
        thread::current().id()
    }

    #[test]
    fn a_thread_that_has_proved_something_frees_its_cache() {
        let work = || {
            prove(Claims::parse("claim c: 3 < pi").unwrap(), &Options::default());
            watch_this_thread()
        };
        let id = thread::spawn(work).join().unwrap();
        assert!(FREED.lock().unwrap().contains(&id));
    }

    #[test]
    fn a_helper_frees_its_cache() {
        let options = Options::default();
        let clock = Clock::start(options.timeout, options.cancelled).among(&options.progress, "c", 2);
        let both_at_work = Barrier::new(2);
        let work = |(): &mut (), (): &()| {
            both_at_work.wait();
            Ok::<_, ()>(watch_this_thread())
        };
        let ids = Crew::new(&clock, (), |()| Ok(())).share(&[(), ()], work).unwrap();
        let helper = ids.iter().find(|&&id| id != thread::current().id()).unwrap();
        assert!(FREED.lock().unwrap().contains(helper));
    }
}

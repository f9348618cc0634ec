//! The checker with no `std`: a static library with its own allocator and panic handler, which would clash with
//! those of `std` if anything pulled that in. `make test-no-std` builds it, links it and runs it.

#![no_std]

use core::alloc::{GlobalAlloc, Layout};
use core::ffi::c_int;
use core::sync::atomic::{AtomicUsize, Ordering};
use numcert_checker::{Limits, Rejection, require};

const ARENA_BYTES: usize = 1 << 26;
static mut ARENA: [u8; ARENA_BYTES] = [0; ARENA_BYTES];

/// Hands out the arena in order, and never takes anything back.
struct Bump(AtomicUsize);

// SAFETY: each block is aligned, inside the arena, and apart from every other.
unsafe impl GlobalAlloc for Bump {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let grow = |used: usize| used.checked_add(layout.size() + layout.align()).filter(|&end| end <= ARENA_BYTES);
        let Ok(used) = self.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, grow) else {
            return core::ptr::null_mut();
        };
        let start = (&raw mut ARENA).cast::<u8>().wrapping_add(used);
        start.wrapping_add(start.align_offset(layout.align()))
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}

#[global_allocator]
static ALLOCATOR: Bump = Bump(AtomicUsize::new(0));

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}

/// A hosted target's own `core` names this, although nothing unwinds here.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

/// Gives 0 if the good certificate is accepted and the false one is rejected.
#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    let claims = include_str!("../sine.claims");
    let good = require(include_bytes!("../sine.cert"), claims, Limits::default());
    let forged = require(include_bytes!("../forged.cert"), &claims.replace("2^-26", "2^-27"), Limits::default());
    c_int::from(!(good.is_ok() && matches!(forged, Err(Rejection::Evidence { .. }))))
}

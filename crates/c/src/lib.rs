//! The numcert checker as a C library. `include/numcert.h` documents it; this file only handles the pointers.
//!
//! # Safety
//!
//! Every pointer is null, or is valid for what the header says of it. A result comes from `numcert_check`, and is
//! not used after `numcert_result_free`.

#![allow(missing_docs, clippy::missing_safety_doc, reason = "the header is the documentation")]
#![deny(clippy::undocumented_unsafe_blocks)]

#[cfg(panic = "abort")]
compile_error!("a panic must unwind, so that it can become NUMCERT_INTERNAL_ERROR instead of ending the caller");

mod verdict;

use numcert_checker::Limits;
use std::ffi::{CStr, CString, c_char};
use std::{ptr, slice};
use verdict::{Status, TheoremText, Verdict};

/// `numcert_limits`
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct GivenLimits {
    work: u64,
    memory: u64,
}

impl GivenLimits {
    fn or_defaults(self) -> Limits {
        let (mut limits, or) = (Limits::default(), |given, default| if given == 0 { default } else { given });
        (limits.work, limits.memory) = (or(self.work, limits.work), or(self.memory, limits.memory));
        limits
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn numcert_check(
    certificate: *const u8,
    length: usize,
    claims: *const c_char,
    limits: Option<&GivenLimits>,
    result: *mut *mut Verdict,
) -> Status {
    // SAFETY: the caller vouches for the same pointers, and `rules` may be null.
    unsafe { numcert_check_with_rules(certificate, length, claims, limits, ptr::null(), result) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn numcert_check_with_rules(
    certificate: *const u8,
    length: usize,
    claims: *const c_char,
    limits: Option<&GivenLimits>,
    rules: *const c_char,
    result: *mut *mut Verdict,
) -> Status {
    let verdict = if certificate.is_null() || isize::try_from(length).is_err() {
        Verdict::failure(Status::BadArgument, "the certificate is a null pointer, or its length is impossible")
    } else {
        // SAFETY: it is not null, and the caller vouches for its length.
        let certificate = unsafe { slice::from_raw_parts(certificate, length) };
        // SAFETY: it is not null, and the caller vouches for its zero byte.
        let read = |text: *const c_char| (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_string_lossy());
        let limits = limits.copied().unwrap_or_default().or_defaults();
        Verdict::of(certificate, read(claims).as_deref(), read(rules).as_deref(), limits)
    };
    let status = verdict.status;
    if !result.is_null() {
        // SAFETY: it is not null, and the caller vouches that it can be written.
        unsafe { result.write(Box::into_raw(Box::new(verdict))) };
    }
    status
}

#[unsafe(no_mangle)]
pub extern "C" fn numcert_message(result: Option<&Verdict>) -> *const c_char {
    result.map_or(c"there is no result", |result| &result.message).as_ptr()
}

#[unsafe(no_mangle)]
pub extern "C" fn numcert_theorem_count(result: Option<&Verdict>) -> usize {
    result.map_or(0, |result| result.theorems.len())
}

fn field(result: Option<&Verdict>, index: usize, choose: fn(&TheoremText) -> Option<&CString>) -> *const c_char {
    result.and_then(|result| result.theorems.get(index)).and_then(choose).map_or(ptr::null(), |text| text.as_ptr())
}

#[unsafe(no_mangle)]
pub extern "C" fn numcert_theorem_name(result: Option<&Verdict>, index: usize) -> *const c_char {
    field(result, index, |theorem| Some(&theorem.name))
}

#[unsafe(no_mangle)]
pub extern "C" fn numcert_theorem_statement(result: Option<&Verdict>, index: usize) -> *const c_char {
    field(result, index, |theorem| Some(&theorem.statement))
}

#[unsafe(no_mangle)]
pub extern "C" fn numcert_theorem_rules(result: Option<&Verdict>, index: usize) -> *const c_char {
    field(result, index, |theorem| Some(&theorem.rules))
}

#[unsafe(no_mangle)]
pub extern "C" fn numcert_theorem_lower(result: Option<&Verdict>, index: usize) -> *const c_char {
    field(result, index, |theorem| theorem.bounds.as_ref().map(|(lower, _)| lower))
}

#[unsafe(no_mangle)]
pub extern "C" fn numcert_theorem_upper(result: Option<&Verdict>, index: usize) -> *const c_char {
    field(result, index, |theorem| theorem.bounds.as_ref().map(|(_, upper)| upper))
}

#[unsafe(no_mangle)]
pub extern "C" fn numcert_result_free(result: Option<Box<Verdict>>) {
    drop(result);
}

#[unsafe(no_mangle)]
pub extern "C" fn numcert_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

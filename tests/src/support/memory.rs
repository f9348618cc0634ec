//! The checker's count of memory, against what it really allocates.

use super::forge::{Certificate, Verdict, under_limits};
use numcert_checker::Reason;

const AMPLE: u64 = 1 << 40;

/// The certificate really takes over a megabyte to reach this verdict, and the count is within a factor of 2 below
/// that and of 3 above.
pub fn assert_memory_is_counted(certificate: &Certificate, verdict: Verdict) {
    let peak = allocation_counter::measure(|| assert_eq!(under_limits(certificate, AMPLE, AMPLE), verdict)).bytes_max;
    assert!(peak > 1 << 20, "it takes only {peak} bytes");
    assert_eq!(under_limits(certificate, AMPLE, peak / 2), Err(Reason::Limit("memory")), "it takes {peak} bytes");
    assert_eq!(under_limits(certificate, AMPLE, 3 * peak), verdict, "it takes {peak} bytes");
}

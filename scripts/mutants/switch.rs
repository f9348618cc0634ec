/// Is added to each crate root of the planted copy.
///
/// `NUMCERT_MUTANT=site:arm` picks the live mutant. If `NUMCERT_REACHED` names a file, each site that runs is added.
mod mutant_switch {
    extern crate std;
    use core::sync::atomic::{AtomicU16, Ordering::Relaxed};
    use std::{env, format, fs::OpenOptions, io::Write};

    const UNVISITED: u16 = u16::MAX;
    static ARMS: [AtomicU16; 1 << 14] = [const { AtomicU16::new(UNVISITED) }; 1 << 14];

    /// The arm to take at a site. Arm 0 is the original code.
    #[inline(always)]
    pub fn arm(site: usize) -> u16 {
        let arm = ARMS[site].load(Relaxed);
        if arm == UNVISITED { first_visit(site) } else { arm }
    }

    #[cold]
    #[inline(never)]
    fn first_visit(site: usize) -> u16 {
        if let Some(path) = env::var_os("NUMCERT_REACHED") {
            let mut file = OpenOptions::new().append(true).open(path).unwrap();
            file.write_all(format!("{site}\n").as_bytes()).unwrap();
        }
        let live = env::var("NUMCERT_MUTANT").unwrap_or_default();
        let arm = live.strip_prefix(&format!("{site}:")).map_or(0, |arm| arm.parse().unwrap());
        ARMS[site].store(arm, Relaxed);
        arm
    }
}

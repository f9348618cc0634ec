//! What happens at a terminal: colour, progress and Ctrl-C.

use crate::support::{ENDLESS, Folder, NUMCERT, TRUE, run};
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use std::{fs::File, io::Read, process::Child};

/// Starts `numcert` with a terminal for its output. What it shows there can be read from the file.
fn at_a_terminal(folder: &Folder, arguments: &[&str], no_colour: &str) -> (Child, File) {
    let screen = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
    let name = ptsname(&screen, Vec::new()).unwrap().into_string().unwrap();
    let device = || File::options().write(true).open(&name).unwrap();
    let mut command = folder.command(NUMCERT, arguments);
    command.env("TERM", "xterm").env("NO_COLOR", no_colour).stdout(device()).stderr(device());
    (command.spawn().unwrap(), screen.into())
}

fn read_until(screen: &mut File, wanted: &str) -> String {
    let (mut shown, mut byte) = (String::new(), [0]);
    while !shown.contains(wanted) {
        screen.read_exact(&mut byte).unwrap_or_else(|_| panic!("no `{wanted}` in {shown:?}"));
        shown.push(byte[0].into());
    }
    shown
}

#[test]
fn colour_is_for_terminals_and_respects_no_color() {
    let folder = Folder::with(&[("a.claims", TRUE)]);
    for (no_colour, is_coloured) in [("", true), ("1", false)] {
        let (mut child, mut screen) = at_a_terminal(&folder, &["prove", "a.claims"], no_colour);
        assert_eq!(read_until(&mut screen, "below").contains('\x1b'), is_coloured);
        assert!(child.wait().unwrap().success());
    }
    let piped = run(&mut folder.command(NUMCERT, &["prove", "a.claims", "--fresh"]), "");
    assert_eq!((piped.out.as_str(), piped.err.as_str()), ("proved   below\n", ""));
}

#[test]
fn progress_is_shown_and_ctrl_c_keeps_what_is_finished() {
    let later = "claim later: pi > 3\n";
    let folder = Folder::with(&[("a.claims", later), ("b.claims", TRUE)]);
    folder.numcert(&["prove", "a.claims"]).exits(0);
    folder.write("a.claims", [TRUE, ENDLESS, later].concat());
    let (mut child, mut screen) = at_a_terminal(&folder, &["prove", "a.claims", "b.claims", "--jobs", "1"], "1");
    assert!(read_until(&mut screen, ": endless").contains("1 of 4 done"));
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    read_until(&mut screen, "it was interrupted");
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(folder.check(&["a.cert", "--json"]).exits(1).each("verdict"), ["proved", "unknown", "proved"]);
    assert!(!folder.path("b.cert").exists());
}

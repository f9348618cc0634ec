//! What happens at a terminal: colour, progress and Ctrl-C.

use crate::support::{ENDLESS, Folder, NUMCERT, TRUE, run};
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use std::process::{Child, Command};
use std::{fs::File, io::Read};

/// Starts `numcert` with a terminal for its output. What it shows there can be read from the file.
fn at_a_terminal(folder: &Folder, arguments: &[&str], no_colour: &str) -> (Child, File) {
    let mut command = folder.command(NUMCERT, arguments);
    command.env("NO_COLOR", no_colour);
    on_a_screen(command)
}

fn on_a_screen(mut command: Command) -> (Child, File) {
    let screen = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
    let name = ptsname(&screen, Vec::new()).unwrap().into_string().unwrap();
    let device = || File::options().write(true).open(&name).unwrap();
    command.env("TERM", "xterm").env_remove("COLUMNS").stdout(device()).stderr(device());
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

#[test]
fn sigterm_keeps_what_is_finished_even_if_it_comes_twice() {
    let folder = Folder::with(&[("a.claims", &[TRUE, ENDLESS].concat())]);
    let (mut child, mut screen) = at_a_terminal(&folder, &["prove", "a.claims", "--jobs", "1"], "1");
    read_until(&mut screen, ": endless");
    for _ in 0..2 {
        kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    }
    read_until(&mut screen, "it was interrupted");
    assert_eq!(child.wait().unwrap().code(), Some(143));
    assert_eq!(folder.check(&["a.cert", "--json"]).exits(1).each("verdict"), ["proved", "unknown"]);
}

#[test]
fn progress_fills_no_more_than_one_line() {
    let name = "long_".repeat(30);
    let folder = Folder::with(&[("a.claims", &ENDLESS.replace("endless", &name))]);
    for columns in [20, 40, 80] {
        let script = format!("stty cols {columns} <&2; exec \"$0\" prove a.claims");
        let (mut child, mut screen) = on_a_screen(folder.command("sh", &["-c", &script, NUMCERT]));
        read_until(&mut screen, "\r");
        let line = read_until(&mut screen, "\r");
        child.kill().and_then(|()| child.wait()).unwrap();
        // There is room for the `^C` that the terminal may echo.
        assert!(line.starts_with("0 of 1 done") && (columns - 5..=columns - 2).contains(&line.len()), "{line:?}");
    }
}

#[test]
fn approx_shows_progress() {
    let line = ["approx", "abs(x - 1/3)", "--on", "[-1, 1]", "--error", "1e-30", "--timeout", "1e9"];
    let folder = Folder::with(&[]);
    let (mut child, mut screen) = at_a_terminal(&folder, &line, "1");
    read_until(&mut screen, " s: fitting degree ");
    child.kill().and_then(|()| child.wait()).unwrap();
}

//! The binary on a terminal.

use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;

use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};

use crate::fixtures::{CROWN, ENDLESS};
use crate::process::{Process, heeding_hangups};
use crate::support::Sandbox;

/// Starts the binary with a new terminal for its output, and gives the screen's end of that terminal.
fn start(sandbox: &Sandbox, line: &str) -> (Process, File) {
    let screen = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    pty::unlockpt(&screen).unwrap();
    let name = pty::ptsname(&screen, Vec::new()).unwrap();
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    let terminal = rustix::fs::open(OsStr::from_bytes(name.as_bytes()), flags, Mode::empty()).unwrap();
    (Process::writing_to(heeding_hangups(sandbox, line), terminal), screen.into())
}

#[test]
fn no_csv_sends_control_codes_to_a_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write("odd.csv", CROWN.replace("\nb,", "\nb\u{1b}[2J,"));
    sandbox.girdle("batch odd.csv --group-by name -o out").succeeds();
    for line in [
        "summarize out --format csv",
        "summarize out --format csv -o /dev/fd/1",
        "solve odd.csv -o /dev/null --residuals -",
        "solve odd.csv -o /dev/null --residuals /proc/self/fd/1",
    ] {
        let (process, mut screen) = start(&sandbox, line);
        let mut shown = Vec::new();
        // A terminal ends with an error, once its last writer has gone.
        let _ = screen.read_to_end(&mut shown);
        process.finish().succeeds();
        assert!(String::from_utf8(shown).unwrap().contains(r"b\u{1b}[2J"), "{line}");
        assert!(
            sandbox.girdle(line).succeeds().stdout.contains("b\u{1b}[2J"),
            "a pipe loses nothing: {line}"
        );
    }
}

#[test]
fn a_hangup_saves_the_search_though_the_terminal_is_gone() {
    let sandbox = Sandbox::new().with_endless();
    let line = format!("solve endless.csv {ENDLESS} --threads 1 --checkpoint state");
    let (mut process, screen) = start(&sandbox, &line);
    process.await_line("--method branch");
    drop(screen);
    process.signal("HUP");
    process.finish().says("saved state");
    sandbox.girdle(&format!("{line} --time-limit 0")).exits(3).says("resuming from");
}

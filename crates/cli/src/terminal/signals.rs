//! SIGINT, SIGTERM and SIGHUP. They end the process at once until there is a result to lose, and from
//! then on they ask the work to stop.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

static HANDLED: LazyLock<Vec<c_int>> =
    LazyLock::new(|| [SIGINT, SIGTERM].into_iter().chain(hangup()).collect());
static NOTHING_TO_LOSE: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(AtomicBool::new(true)));
static STOP: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static EXIT_CODE: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Installs the handlers. Where the system refuses one, the signal keeps its usual effect.
pub fn install() {
    for &signal in HANDLED.iter() {
        let code = 128 + signal;
        let _ = flag::register_conditional_shutdown(signal, code, NOTHING_TO_LOSE.clone());
        let _ = flag::register_usize(signal, EXIT_CODE.clone(), code as usize);
        let _ = flag::register(signal, STOP.clone());
    }
    // With any handler, passing `ulimit -f` is a failed write and not a core dump.
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}

/// SIGHUP, unless it is ignored, as under `nohup`: a handler would undo that.
#[cfg(unix)]
fn hangup() -> Option<c_int> {
    use std::io::IsTerminal;

    use signal_hook::consts::SIGHUP;

    let status = std::fs::read("/proc/self/status").unwrap_or_default();
    let status = String::from_utf8_lossy(&status);
    let mask =
        status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    // Only Linux says so to safe code. Elsewhere a terminal is the evidence, since `nohup` leaves none.
    let is_heeded =
        mask.map_or_else(|| std::io::stderr().is_terminal(), |mask| mask >> (SIGHUP - 1) & 1 == 0);
    is_heeded.then_some(SIGHUP)
}

#[cfg(not(unix))]
fn hangup() -> Option<c_int> {
    None
}

/// From now on, a signal only sets the flag that this returns.
pub fn defer() -> &'static AtomicBool {
    if NOTHING_TO_LOSE.swap(false, Ordering::SeqCst) {
        #[cfg(unix)]
        exit_on_insistence();
    }
    &STOP
}

/// The exit code of the signal that came, if one did.
pub fn received() -> Option<u8> {
    Some(EXIT_CODE.load(Ordering::SeqCst) as u8).filter(|&code| code != 0)
}

/// A second signal ends the process, in case it is stuck on a pipe. It counts only after a pause,
/// because `timeout` sends each signal twice.
#[cfg(unix)]
fn exit_on_insistence() {
    const PAUSE: std::time::Duration = std::time::Duration::from_secs(1);
    let _ = std::thread::Builder::new().spawn(|| {
        let Ok(mut signals) = signal_hook::iterator::Signals::new(HANDLED.iter()) else { return };
        signals.forever().next();
        std::thread::sleep(PAUSE);
        NOTHING_TO_LOSE.store(true, Ordering::SeqCst);
    });
}

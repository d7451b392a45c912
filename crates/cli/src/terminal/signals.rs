//! SIGINT and SIGTERM. They end the process at once until there is a result to lose, and from then
//! on they ask the work to stop.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

static NOTHING_TO_LOSE: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(AtomicBool::new(true)));
static STOP: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static EXIT_CODE: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Installs the handlers. Where the system refuses one, the signal keeps its usual effect.
pub fn install() {
    for signal in [SIGINT, SIGTERM] {
        let code = 128 + signal;
        let _ = flag::register_conditional_shutdown(signal, code, NOTHING_TO_LOSE.clone());
        let _ = flag::register_usize(signal, EXIT_CODE.clone(), code as usize);
        let _ = flag::register(signal, STOP.clone());
    }
    // With any handler, passing `ulimit -f` is a failed write and not a core dump.
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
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
        let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else { return };
        signals.forever().next();
        std::thread::sleep(PAUSE);
        NOTHING_TO_LOSE.store(true, Ordering::SeqCst);
    });
}

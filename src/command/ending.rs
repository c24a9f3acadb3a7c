//! Ending the process from outside, at a signal or at the timeout.
//!
//! This happens on threads of its own, so it does not matter what the program or the compiler is
//! doing or waiting for. Buffered output is written first, but no step waits for long.

use std::io::{self, Write};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use nix::sys::signal::{self, SigHandler, SigSet, Signal};
use schwa_compiler::command::Exit;

use crate::files::stop_replacing;
use crate::host::{Patient, Rescue, Watch, salvage};
use crate::report::{claim_ending, show};

/// Those that ask a process to end, or that end one that has no use for them.
const ENDING_SIGNALS: [Signal; 9] = [
    Signal::SIGHUP,
    Signal::SIGINT,
    Signal::SIGQUIT,
    Signal::SIGTERM,
    Signal::SIGALRM,
    Signal::SIGVTALRM,
    Signal::SIGXCPU,
    Signal::SIGUSR1,
    Signal::SIGUSR2,
];

/// Lets a program that has just emptied a buffer reach its write.
const MOMENT: Duration = Duration::from_millis(20);
/// How long a reader has to take the last output.
const FOR_READERS: Duration = Duration::from_secs(1);
/// For work that waits on no other process.
const FOR_OWN_WORK: Duration = Duration::from_secs(10);

/// Keeps the ending signals for `at_signals`. Call it before any thread starts, since each inherits
/// this. One that is ignored, as under `nohup`, stays so, except that a REPL always takes Ctrl-C.
pub fn hold_signals(is_repl: bool) -> SigSet {
    let is_wanted = |&signal: &Signal| !is_ignored(signal) || (is_repl && signal == Signal::SIGINT);
    let signals: SigSet = ENDING_SIGNALS.into_iter().filter(is_wanted).collect();
    _ = signals.thread_block();
    // A write past `ulimit -f` then fails like any other.
    // SAFETY: this installs no handler.
    _ = unsafe { signal::signal(Signal::SIGXFSZ, SigHandler::SigIgn) };
    signals
}

fn is_ignored(signal: Signal) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and without a new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal as i32, std::ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}

/// Ends the process by the first of `signals` to arrive. `interrupt`, if given, answers Ctrl-C.
pub fn at_signals(
    signals: SigSet,
    rescue: Arc<Rescue>,
    interrupt: Option<Box<dyn Fn() + Send>>,
) -> io::Result<()> {
    spawn(move || {
        while let Ok(signal) = signals.wait() {
            match &interrupt {
                Some(interrupt) if signal == Signal::SIGINT => interrupt(),
                _ => {
                    save_output(&rescue);
                    // A shell stops its script only if the child died of the signal itself.
                    _ = SigSet::from(signal).thread_unblock();
                    _ = signal::raise(signal);
                    std::process::exit(128 + signal as i32);
                }
            }
        }
    })
}

pub fn at_timeout(limit: Duration, rescue: Arc<Rescue>) -> io::Result<()> {
    spawn(move || {
        thread::sleep(limit);
        save_output(&rescue);
        let exit = Exit::timed_out(limit);
        let status = exit.status;
        within(FOR_READERS, [move || show(&exit)]);
        std::process::exit(status);
    })
}

fn save_output(rescue: &Arc<Rescue>) {
    claim_ending();
    rescue.begin();
    thread::sleep(MOMENT);
    let shared = rescue.clone();
    within(FOR_READERS, [move || shared.stop_writes()]);
    let shared = rescue.clone();
    let unwritten = within(FOR_OWN_WORK, [move || salvage(&shared)]);
    let writes = unwritten
        .into_iter()
        .flatten()
        .map(|(file, bytes)| move || Patient(&*file, &Watch::default()).write_all(&bytes));
    within(FOR_READERS, writes);
    within(FOR_OWN_WORK, [stop_replacing]);
}

/// Runs the jobs side by side, and gives the results of those that finish in time.
fn within<T: Send + 'static>(
    patience: Duration,
    jobs: impl IntoIterator<Item = impl FnOnce() -> T + Send + 'static>,
) -> Vec<T> {
    let (sender, results) = mpsc::channel();
    for job in jobs {
        let sender = sender.clone();
        _ = spawn(move || _ = sender.send(job()));
    }
    drop(sender);
    let deadline = Instant::now() + patience;
    let left = || deadline.saturating_duration_since(Instant::now());
    std::iter::from_fn(|| results.recv_timeout(left()).ok()).collect()
}

fn spawn(job: impl FnOnce() + Send + 'static) -> io::Result<()> {
    // Small, for the sake of `ulimit -v`.
    const STACK: usize = 256 << 10;
    thread::Builder::new().stack_size(STACK).spawn(job)?;
    Ok(())
}

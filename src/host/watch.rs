//! Stopping code that has run too long, or that the user interrupts.
//!
//! While a run is being watched, a thread advances the engine's epoch, and at each tick the
//! running code consults the watch. Past the deadline it is asked to stop at its next safe point,
//! which keeps the instance sound. Past the grace period as well it is broken off.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use wasmtime::Engine;

const TICK: Duration = Duration::from_millis(10);

/// How often a blocked call looks whether it should give up.
pub const PATIENCE: Duration = Duration::from_millis(20);

/// Fails as a call that was given up, if `gives_up`.
pub fn cancel_if(gives_up: bool) -> io::Result<()> {
    if gives_up {
        Err(io::Error::from_raw_os_error(libc::ECANCELED))
    } else {
        Ok(())
    }
}

#[derive(Default)]
pub struct Watch {
    limit: Option<Duration>,
    grace: Duration,
    ticker: Option<Thread>,
    run: Mutex<Option<Run>>,
}

#[derive(Clone, Copy)]
struct Run {
    deadline: Option<Instant>,
    interrupted: bool,
}

impl Watch {
    /// Allows each run `limit`. The engine must be preemptible.
    pub fn new(engine: &Engine, limit: Option<Duration>, grace: Duration) -> Arc<Watch> {
        let engine = engine.clone();
        let (give, take) = std::sync::mpsc::channel::<Weak<Watch>>();
        let ticker = thread::spawn(move || {
            let Ok(watch) = take.recv() else { return };
            while let Some(running) = watch.upgrade().map(|watch| watch.is_running()) {
                if running {
                    thread::sleep(TICK)
                } else {
                    thread::park()
                }
                engine.increment_epoch();
            }
        });
        let watch = Arc::new(Watch {
            limit,
            grace,
            ticker: Some(ticker.thread().clone()),
            run: Mutex::new(None),
        });
        _ = give.send(Arc::downgrade(&watch));
        watch
    }

    /// Starts a run, and says whether the user interrupted the one that it replaces.
    pub fn begin(&self) -> bool {
        let deadline = self
            .limit
            .and_then(|limit| Instant::now().checked_add(limit));
        let earlier = self.run().replace(Run {
            deadline,
            interrupted: false,
        });
        self.wake_ticker();
        earlier.is_some_and(|run| run.interrupted)
    }

    /// Says whether the user interrupted the run.
    pub fn end(&self) -> bool {
        self.run().take().is_some_and(|run| run.interrupted)
    }

    pub fn interrupt(&self) {
        if let Some(run) = self.run().as_mut().filter(|run| !run.interrupted) {
            *run = Run {
                deadline: Some(Instant::now()),
                interrupted: true,
            };
        }
    }

    pub fn is_running(&self) -> bool {
        self.run().is_some()
    }

    /// Whether anything can ask the code to stop.
    pub fn is_armed(&self) -> bool {
        self.ticker.is_some()
    }

    pub fn wants_stop(&self) -> bool {
        self.is_late_by(Duration::ZERO)
    }

    pub fn is_overdue(&self) -> bool {
        self.is_late_by(self.grace)
    }

    /// Sleeps between two tries at something that cannot be polled for, or gives that up.
    pub fn pause(&self) -> io::Result<()> {
        cancel_if(self.wants_stop())?;
        thread::sleep(PATIENCE);
        Ok(())
    }

    fn is_late_by(&self, margin: Duration) -> bool {
        self.run()
            .and_then(|run| run.deadline)
            .is_some_and(|deadline| Instant::now() >= deadline + margin)
    }

    fn run(&self) -> MutexGuard<'_, Option<Run>> {
        self.run.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wake_ticker(&self) {
        self.ticker.iter().for_each(Thread::unpark);
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.wake_ticker();
    }
}

//! What all long runs share: signals, the progress bar, and how they end.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use gaston::Progress;
use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};

/// How a run that did not fail ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Complete,
    CutShort,
    Interrupted,
}

impl Ending {
    /// Says that a signal has cancelled the run.
    pub fn interrupted() -> Self {
        note("interrupted; the output file is as it was");
        Self::Interrupted
    }
}

impl From<Ending> for ExitCode {
    fn from(ending: Ending) -> Self {
        Self::from(match ending {
            Ending::Complete => 0,
            Ending::CutShort => 3,
            Ending::Interrupted => 128 + SIGNAL.load(SeqCst) as u8,
        })
    }
}

pub enum Failure {
    Usage(clap::Error),
    Message(String),
    /// The reader has all that it wants, which is no error.
    ClosedPipe,
}

impl Failure {
    pub fn writing(name: &str, error: &io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else if error.get_ref().is_some_and(|cause| cause.is::<gaston::Error>()) {
            // The fault lies in what was to be written, not in the output.
            Self::Message(error.to_string())
        } else {
            Self::Message(format!("cannot write to {name}: {error}"))
        }
    }
}

impl From<clap::Error> for Failure {
    fn from(error: clap::Error) -> Self {
        Self::Usage(error)
    }
}

impl From<gaston::Error> for Failure {
    fn from(error: gaston::Error) -> Self {
        Self::Message(error.to_string())
    }
}

/// Tells the user something. Unlike `eprintln!`, it survives a closed standard error.
pub fn note(message: &str) {
    let _ = writeln!(io::stderr(), "gaston: {message}");
}

/// While this is set, a signal ends the process at once.
static EXIT_AT_ONCE: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(AtomicBool::new(true)));
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// From now on Ctrl-C ends the process, even if it is waiting for its reader.
pub fn exit_on_signals() -> Result<(), Failure> {
    let register = |signal: i32| {
        signal_hook::flag::register_conditional_shutdown(signal, 128 + signal, Arc::clone(&EXIT_AT_ONCE))?;
        signal_hook::flag::register(signal, Arc::clone(&EXIT_AT_ONCE))?;
        signal_hook::flag::register_usize(signal, Arc::clone(&SIGNAL), signal as usize).map(drop)
    };
    [SIGINT, SIGTERM]
        .into_iter()
        .try_for_each(register)
        .map_err(|error| Failure::Message(format!("cannot handle signals: {error}")))
}

/// From now on the first signal only cancels the run, so that it can remove a file that it has begun.
pub fn cancel_on_signals() {
    EXIT_AT_ONCE.store(false, SeqCst);
}

/// Watches over one run: shows its progress on a terminal, and cancels it on a signal.
pub struct Watch {
    bar: Option<ProgressBar>,
    shown: bool,
    start: Instant,
}

impl Watch {
    const STEPS: u64 = 1000;
    /// A run this short needs no bar.
    const DELAY: Duration = Duration::from_millis(300);

    pub fn new(shown: bool) -> Self {
        Self { bar: None, shown, start: Instant::now() }
    }

    /// Whether to show a bar. It would tangle with results on the same terminal.
    pub fn suits(quiet: bool, output: Option<&Path>) -> bool {
        !quiet && (output.is_some() || !io::stdout().is_terminal())
    }

    pub fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        let flow = self.share(progress.fraction);
        self.bar.iter().for_each(|bar| bar.set_message(format!("{} patterns", progress.patterns)));
        flow
    }

    /// Takes the share of the work that is done.
    pub fn share(&mut self, share: f64) -> ControlFlow<()> {
        if self.shown && self.start.elapsed() >= Self::DELAY {
            let bar = self.bar.get_or_insert_with(|| {
                let style = ProgressStyle::with_template("{elapsed_precise} [{bar:30}] {msg}")
                    .expect("a valid template");
                ProgressBar::new(Self::STEPS)
                    .with_style(style.progress_chars("=> "))
                    .with_elapsed(self.start.elapsed())
            });
            bar.set_position((share * Self::STEPS as f64) as u64);
        }
        if SIGNAL.load(SeqCst) == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}

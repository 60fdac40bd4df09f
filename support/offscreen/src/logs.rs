use std::{
    fmt::Debug,
    sync::{Mutex, MutexGuard, Once, PoisonError},
};

use bevy::log::{
    Level,
    tracing::{self, Event, Subscriber, field::Field},
    tracing_subscriber::{Layer, Registry, layer::Context, prelude::*},
};

static LINES: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// Collects warnings and errors for one test, and fails it if it leaves any unread.
///
/// The log is global, so tests that hold one of these run one at a time.
pub struct Logs {
    _lock: MutexGuard<'static, ()>,
}

impl Logs {
    /// Waits until no other test holds one, and starts collecting. The app must not have a
    /// `LogPlugin`.
    pub fn capture() -> Self {
        static INSTALL: Once = Once::new();
        static LOCK: Mutex<()> = Mutex::new(());
        INSTALL.call_once(|| {
            tracing::subscriber::set_global_default(Registry::default().with(Collector))
                .expect("no other logger is set");
        });
        let logs = Self { _lock: LOCK.lock().unwrap_or_else(PoisonError::into_inner) };
        logs.take();
        logs
    }

    /// The lines since the last call.
    pub fn take(&self) -> Vec<String> {
        std::mem::take(&mut LINES.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Asserts that there is exactly one line for each of `topics`, and no other.
    #[track_caller]
    pub fn expect(&self, topics: &[&str]) {
        let lines = self.take();
        let mentioned = |topic: &&str| lines.iter().any(|line| line.contains(topic));
        assert!(
            lines.len() == topics.len() && topics.iter().all(mentioned),
            "expected {topics:?}, but got {lines:#?}"
        );
    }
}

impl Drop for Logs {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the log: {:#?}", self.take());
        } else {
            self.expect(&[]);
        }
    }
}

struct Collector;

impl<S: Subscriber> Layer<S> for Collector {
    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        if *event.metadata().level() > Level::WARN {
            return;
        }
        let mut line = String::new();
        event.record(&mut |_: &Field, value: &dyn Debug| line += &format!("{value:?}"));
        if !line.contains("software rendering") {
            LINES.lock().unwrap_or_else(PoisonError::into_inner).push(line);
        }
    }
}

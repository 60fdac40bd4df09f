use std::{
    fmt::Debug,
    sync::{Mutex, Once, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard},
};

use bevy::log::{
    Level,
    tracing::{self, Event, Subscriber, field::Field},
    tracing_subscriber::{Layer, Registry, layer::Context, prelude::*},
};

/// What Bevy says about a software or limited device as it starts.
const DEVICE_NOTICES: [&str; 3] = ["software rendering", "lacks support", "not supported"];

static LINES: Mutex<Vec<String>> = Mutex::new(Vec::new());
static ACCESS: RwLock<()> = RwLock::new(());

/// Collects warnings and errors for one test, and fails it if it leaves any unread.
///
/// All apps share Bevy's threads, so a line cannot be traced to its test. Tests that expect no lines run together,
/// and a test that expects some runs alone.
pub struct Logs {
    shared: Option<RwLockReadGuard<'static, ()>>,
    exclusive: Option<RwLockWriteGuard<'static, ()>>,
}

impl Logs {
    /// Starts collecting for a test that expects no lines. The app must not have a `LogPlugin`.
    pub fn silent() -> Self {
        static INSTALL: Once = Once::new();
        INSTALL.call_once(|| {
            tracing::subscriber::set_global_default(Registry::default().with(Collector))
                .expect("no other logger is set");
        });
        Self {
            shared: Some(ACCESS.read().unwrap_or_else(PoisonError::into_inner)),
            exclusive: None,
        }
    }

    /// Starts collecting for a test that expects lines.
    pub fn capture() -> Self {
        let mut logs = Self::silent();
        logs.listen();
        logs
    }

    /// Waits until no other test collects. From then on, this test may cause lines and read them.
    #[track_caller]
    pub fn listen(&mut self) {
        if self.exclusive.is_none() {
            assert_silent();
            self.shared = None;
            self.exclusive = Some(ACCESS.write().unwrap_or_else(PoisonError::into_inner));
        }
    }

    /// The lines since the last call.
    #[track_caller]
    pub fn take(&self) -> Vec<String> {
        assert!(self.exclusive.is_some(), "call `Logs::listen` before anything is logged");
        take_lines()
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
            eprintln!("the log: {:#?}", take_lines());
        } else {
            assert_silent();
        }
    }
}

fn take_lines() -> Vec<String> {
    std::mem::take(&mut LINES.lock().unwrap_or_else(PoisonError::into_inner))
}

#[track_caller]
fn assert_silent() {
    let lines = take_lines();
    assert!(lines.is_empty(), "this test, or one that ran beside it, logged {lines:#?}");
}

struct Collector;

impl<S: Subscriber> Layer<S> for Collector {
    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        if *event.metadata().level() > Level::WARN {
            return;
        }
        let mut line = String::new();
        event.record(&mut |_: &Field, value: &dyn Debug| line += &format!("{value:?}"));
        let is_ours =
            format!("{} {line}", event.metadata().target()).to_lowercase().contains("lightning");
        if is_ours || !DEVICE_NOTICES.iter().any(|notice| line.contains(notice)) {
            LINES.lock().unwrap_or_else(PoisonError::into_inner).push(line);
        }
    }
}

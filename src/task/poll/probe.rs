//! Whether a step inside a macro is all that its body waits for.
//!
//! Such a step may be stuck: it waits for a handler that a block of the same body holds. That is a deadlock if the body
//! awaits the step directly. But the macro may have put the step in a block, beside a timeout that will end the wait.
//!
//! So the body is polled once more, with a waker of its own. Any other future that this poll reaches must keep a clone
//! of that waker, or wake it, or else it could never go on. If only stuck steps have a clone, the wait cannot end.

use alloc::boxed::Box;
use alloc::sync::{Arc, Weak};
use alloc::task::Wake;
use core::cell::Cell;
use core::sync::atomic::{AtomicBool, Ordering::SeqCst};
use core::task::Waker;

/// A wait for a caller that is in an `async` block of `body`.
#[derive(Clone)]
pub(crate) struct Stuck {
    pub(crate) effect: &'static str,
    pub(crate) body: u64,
    /// It lives as long as that caller holds the handler or is queued for it.
    pub(crate) blocker: Weak<()>,
}

/// What a body knows about its steps in macros that are stuck. It is empty unless one is.
#[derive(Default)]
pub(crate) struct Suspicion(Cell<Option<Box<Findings>>>);

#[derive(Default)]
struct Findings {
    /// The wait of the step that is being polled.
    current: Option<Stuck>,
    /// The wait of the last step that was stuck in this poll.
    stuck: Option<Stuck>,
    /// The waker of this poll, if it is a probe.
    probe: Option<Arc<Probe>>,
    /// How many clones of that waker there were when the poll of the current step began.
    before: usize,
    /// How many of its clones the stuck steps have made.
    excused: usize,
}

struct Probe {
    task: Waker,
    is_woken: AtomicBool,
}

impl Wake for Probe {
    fn wake(self: Arc<Self>) {
        self.is_woken.store(true, SeqCst);
        self.task.wake_by_ref();
    }
}

impl Findings {
    fn clones(&self) -> usize {
        self.probe.as_ref().map_or(0, Arc::strong_count)
    }
}

impl Suspicion {
    fn update(&self, f: impl FnOnce(&mut Findings)) {
        if let Some(mut findings) = self.0.take() {
            f(&mut findings);
            self.0.set(Some(findings));
        }
    }

    /// Whether a step has been stuck in this poll.
    #[inline]
    pub(crate) fn is_raised(&self) -> bool {
        let findings = self.0.take();
        let is_raised = findings.is_some();
        core::mem::forget(self.0.replace(findings));
        is_raised
    }

    /// Goes before the poll of a step in a macro.
    #[cold]
    pub(crate) fn begin_step(&self) {
        self.update(|findings| (findings.current, findings.before) = (None, findings.clones()));
    }

    /// Notes that this step is stuck.
    pub(crate) fn note(&self, stuck: &Stuck) {
        let mut findings = self.0.take().unwrap_or_default();
        findings.current = Some(stuck.clone());
        self.0.set(Some(findings));
    }

    /// Goes after the poll, if the step is pending.
    pub(crate) fn end_step(&self) {
        self.update(|findings| {
            if let Some(stuck) = findings.current.take() {
                findings.excused += findings.clones().saturating_sub(findings.before);
                findings.stuck = Some(stuck);
            }
        });
    }

    /// Starts a probe, and gives its waker.
    pub(crate) fn begin_probe(&self, task: &Waker) -> Waker {
        let probe = Arc::new(Probe { task: task.clone(), is_woken: AtomicBool::new(false) });
        self.0.set(Some(Box::new(Findings { probe: Some(Arc::clone(&probe)), ..Findings::default() })));
        probe.into()
    }

    /// Ends the probe, whose waker has been dropped. Gives the wait that can never end, if there is one.
    pub(crate) fn verdict(&self) -> Option<Stuck> {
        let Findings { stuck, probe, excused, .. } = *self.0.take()?;
        let is_alone = |probe: Arc<Probe>| Arc::strong_count(&probe) == 1 + excused && !probe.is_woken.load(SeqCst);
        stuck.filter(|stuck| stuck.blocker.strong_count() > 0 && probe.is_some_and(is_alone))
    }
}

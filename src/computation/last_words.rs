//! What the process says before it dies of an abort that cannot unwind.
//!
//! An abort unwinds in silence, so Rust's own message would be about a panic that the user has never seen.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::boxed::Box;
use std::io::Write;
use std::panic::{PanicHookInfo, set_hook, take_hook};
use std::sync::Once;

const IN_A_DESTRUCTOR: &str = "graded: a step in a closure aborted during another unwinding. If a `Drop` called the \
                               closure, the process ends here: catch the error inside the closure, or use `finally`.\n";

const IN_FOREIGN_CODE: &str = "graded: a step in a closure aborted, and the abort cannot unwind through an `extern \"C\"` \
                               function: catch the error inside the closure, and raise it after the call.\n";

static IN_FLIGHT: AtomicUsize = AtomicUsize::new(0);

/// A test harness captures `eprintln!`, and loses that with the process.
fn say(text: &str) {
    _ = std::io::stderr().write_all(text.as_bytes());
}

/// Speaks if an abort that starts now is the second unwinding on this thread.
#[cold]
pub(crate) fn if_unwinding() {
    if std::thread::panicking() {
        say(IN_A_DESTRUCTOR);
    }
}

/// Lives as long as the payload of an abort.
pub(super) struct InFlight(());

impl InFlight {
    /// The panic hook is the only code that runs between a frame that cannot unwind and the end. So the first abort
    /// puts one in front of the program's, which it always calls.
    pub(super) fn new() -> Self {
        static HOOK: Once = Once::new();
        if !std::thread::panicking() {
            HOOK.call_once(|| {
                let next = take_hook();
                set_hook(Box::new(move |panic| {
                    if IN_FLIGHT.load(Relaxed) > 0 && cannot_unwind(panic) {
                        say(IN_FOREIGN_CODE);
                    }
                    next(panic);
                }));
            });
        }
        IN_FLIGHT.fetch_add(1, Relaxed);
        Self(())
    }
}

impl Drop for InFlight {
    fn drop(&mut self) {
        IN_FLIGHT.fetch_sub(1, Relaxed);
    }
}

fn cannot_unwind(panic: &PanicHookInfo<'_>) -> bool {
    panic.payload().downcast_ref::<&str>().is_some_and(|message| message.contains("cannot unwind"))
}

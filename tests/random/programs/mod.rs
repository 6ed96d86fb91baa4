//! Programs over state, errors, clean-ups, handlers, continuations and concurrency.

mod library;
mod model;
mod syntax;

use std::cell::RefCell;
use std::pin::pin;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Context, Poll, Wake, Waker};
use syntax::{Generator, Work};

/// No generated program needs nearly as many.
const MAX_POLLS: usize = 10_000;

/// What a run has done, in order. Every value that must be dropped holds a clone.
#[derive(Clone, Default)]
struct Trace(Rc<RefCell<Vec<String>>>);

impl Trace {
    fn note(&self, event: &str, number: u32) {
        self.0.borrow_mut().push(format!("{event} {number}"));
    }

    fn local(&self, number: u32) -> Local {
        Local(self.clone(), number)
    }

    fn finish(self) -> Vec<String> {
        Rc::into_inner(self.0).expect("a value was never dropped").into_inner()
    }
}

/// A value that notes its drop.
struct Local(Trace, u32);

impl Drop for Local {
    fn drop(&mut self) {
        self.0.note("drop", self.1);
    }
}

/// Pending once.
async fn tick() {
    let mut has_waited = false;
    std::future::poll_fn(|cx| {
        if std::mem::replace(&mut has_waited, true) {
            return Poll::Ready(());
        }
        cx.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}

struct Woken(AtomicBool);

impl Wake for Woken {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Relaxed);
    }
}

/// Polls `future` for as long as it asks to be.
fn drive<F: Future>(future: F) -> F::Output {
    let (mut future, woken) = (pin!(future), Arc::new(Woken(true.into())));
    let waker = Waker::from(Arc::clone(&woken));
    for _ in 0..MAX_POLLS {
        assert!(woken.0.swap(false, Relaxed), "it is pending, and nothing will wake it");
        if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(&waker)) {
            return output;
        }
    }
    panic!("it does not end");
}

fn agree(generate: impl Fn(&mut Generator) -> Work) {
    for seed in crate::seeds(20_000) {
        let work = generate(&mut Generator::new(seed));
        let expected = model::run(&work);
        let actual = std::panic::catch_unwind(|| library::run(&work));
        assert_eq!(actual.ok(), Some(expected), "seed {seed}: {work:?}");
    }
}

#[test]
fn ordinary_programs_agree_with_the_model() {
    agree(|generator| Work::Ordinary(generator.program(6)));
}

#[test]
fn async_programs_agree_with_the_model() {
    agree(|generator| generator.work(5));
}

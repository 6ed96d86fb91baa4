//! What the topics share.

use graded::prelude::*;
use std::sync::{Arc, Mutex};

label!(pub Count: u64);
label!(pub Limit: u64);
label!(pub Log: String);
label!(pub Failure: String);

#[effect]
pub trait Say {
    fn line(text: &str);
}

/// Keeps what is said.
#[derive(Default)]
pub struct Lines(pub Vec<String>);

#[handler]
impl SayHandler for Lines {
    fn line(&mut self, text: &str) {
        self.0.push(text.into());
    }
}

/// Records events, and the drops of its guards, in order.
#[derive(Clone, Default)]
pub struct Events(Arc<Mutex<Vec<&'static str>>>);

pub struct Guard(Events, &'static str);

impl Events {
    pub fn note(&self, event: &'static str) {
        self.0.lock().unwrap().push(event);
    }

    pub fn guard(&self, name: &'static str) -> Guard {
        Guard(self.clone(), name)
    }

    pub fn take(&self) -> Vec<&'static str> {
        std::mem::take(&mut self.0.lock().unwrap())
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.0.note(self.1);
    }
}

/// The message with which `work` panics.
pub fn panic_message<A>(work: impl FnOnce() -> A) -> String {
    let payload = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).err().expect("it should panic");
    payload
        .downcast_ref::<&str>()
        .map_or_else(|| payload.downcast_ref::<String>().unwrap().clone(), |&text| text.into())
}

#[cfg(feature = "async")]
pub fn poll_once<F: Future + ?Sized>(future: std::pin::Pin<&mut F>) -> std::task::Poll<F::Output> {
    future.poll(&mut std::task::Context::from_waker(std::task::Waker::noop()))
}

/// The output of a future that never waits.
#[cfg(feature = "async")]
pub fn ready<F: Future>(future: F) -> F::Output {
    let std::task::Poll::Ready(output) = poll_once(std::pin::pin!(future)) else { panic!("it is pending") };
    output
}

/// Neither `Clone` nor `Default`.
#[derive(Debug, PartialEq)]
pub struct Unique(pub u32);

/// Whether a type has a bound, as a value.
macro_rules! holds {
    ($ty:ty: $($bound:tt)*) => {{
        struct Probe<T>(std::marker::PhantomData<T>);
        #[allow(dead_code)]
        trait Otherwise {
            const HOLDS: bool = false;
        }
        impl<T> Otherwise for Probe<T> {}
        #[allow(dead_code)]
        impl<T: $($bound)*> Probe<T> {
            const HOLDS: bool = true;
        }
        std::hint::black_box(<Probe<$ty>>::HOLDS)
    }};
}
pub(crate) use holds;

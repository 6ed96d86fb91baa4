//! Time as an effect, for async code.

use crate::effects::boxed::BoxHandler;
use crate::index::categories::Os;
use crate::set::HNil;
use crate::{effect, handler};
use alloc::sync::Arc;
use core::time::Duration;

/// Waits without blocking the thread.
///
/// [`with_runtime`](crate::task::Async::with_runtime) handles it. Work that has no children can also use `TokioTimer` or
/// [`VirtualTime`](crate::task::VirtualTime) as a handler, or one of your own. That last kind cannot go along to a child or to
/// the handler of a shared effect, and the step that would take it there panics.
///
/// ```
/// # use graded::{prelude::*, task::*}; use std::time::Duration; futures::executor::block_on(async {
/// let work = do_! { Timer::sleep(Duration::from_secs(60)); Timer::elapsed() };
/// assert_eq!(work.with_runtime(VirtualTime::new()).await.as_secs(), 60);
/// # });
/// ```
#[effect(send, category = Os)]
pub trait Timer {
    /// Waits for at least `duration`.
    async fn sleep(&self, duration: Duration);
    /// The time since the handler was made.
    fn elapsed(&self) -> Duration;

    /// The handler, in the form that goes along to a child.
    #[doc(hidden)]
    fn __inherit(&self) -> Option<SharedTimer> {
        None
    }
}

/// One of this crate's handlers of [`Timer`].
#[derive(Clone)]
pub struct SharedTimer(pub(super) Arc<BoxHandler<'static, Timer>>);

impl SharedTimer {
    pub(crate) fn new(timer: impl TimerHandler<Effects = HNil> + 'static) -> Self {
        Self(Arc::new(BoxHandler::new(timer)))
    }
}

#[handler]
impl TimerHandler for SharedTimer {
    async fn sleep(&self, duration: Duration) {
        self.0.sleep(duration).perform();
    }

    fn elapsed(&self) -> Duration {
        self.0.elapsed().perform()
    }

    fn __inherit(&self) -> Option<SharedTimer> {
        Some(self.clone())
    }
}

/// The handler of [`Timer`] on tokio's clock. It needs the `tokio` feature.
///
/// # Panics
///
/// A sleep panics outside a tokio runtime, or on one that was built without timers.
#[cfg(feature = "tokio")]
#[derive(Clone, Copy, Debug)]
pub struct TokioTimer(tokio::time::Instant);

#[cfg(feature = "tokio")]
impl TokioTimer {
    /// A handler whose [`Timer::elapsed`] starts now.
    pub fn new() -> Self {
        Self(tokio::time::Instant::now())
    }
}

#[cfg(feature = "tokio")]
impl Default for TokioTimer {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(feature = "tokio")]
#[handler]
impl TimerHandler for TokioTimer {
    async fn sleep(&self, duration: Duration) {
        tokio::time::sleep(duration).await;
    }

    fn elapsed(&self) -> Duration {
        self.0.elapsed()
    }

    fn __inherit(&self) -> Option<SharedTimer> {
        Some(SharedTimer::new(*self))
    }
}

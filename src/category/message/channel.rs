//! Channels between threads that carry only immutable values.

use super::immutable::Immutable;
use crate::category::operations::mark;
use crate::computation::base::{Computation, Eff};
use crate::index::categories::Os;
use crate::set::One;
use std::sync::mpsc;

/// The sending end of a [`channel`].
#[derive(Debug)]
pub struct Sender<T>(mpsc::Sender<T>);

/// The receiving end of a [`channel`].
#[derive(Debug)]
pub struct Receiver<T>(mpsc::Receiver<T>);

/// An unbounded channel. Using either end has the effect [`Os`], since another thread can observe it.
///
/// ```
/// # use graded::{category::{Allow, Os}, message::channel, prelude::*};
/// let (sender, receiver) = channel();
/// assert_eq!(sender.send(7).then(receiver.receive()).allow::<Effects![Os]>().run(), Some(7));
/// ```
pub fn channel<T>() -> (Sender<T>, Receiver<T>) {
    let (sender, receiver) = mpsc::channel();
    (Sender(sender), Receiver(receiver))
}

impl<T> Sender<T> {
    /// Sends `message`, or gives it back if the receiver is gone.
    pub fn send(&self, message: T) -> impl Eff<One<Os>, Result<(), T>>
    where
        T: Immutable,
    {
        mark(Os).map(|()| self.0.send(message).map_err(|refused| refused.0))
    }
}

impl<T> Clone for Sender<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// An address may be part of a message, as an actor's is.
#[diagnostic::do_not_recommend]
impl<T> Immutable for Sender<T> {}

impl<T> Receiver<T> {
    /// Waits for the next message. `None` once every sender is gone.
    pub fn receive(&self) -> impl Eff<One<Os>, Option<T>> {
        mark(Os).map(|()| self.0.recv().ok())
    }
}

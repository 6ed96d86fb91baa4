//! Payment providers, of which the configuration names one.

use graded::effects::{BoxHandler, from_fn};
use graded::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PaymentError {
    Declined,
    Unavailable,
}

// With `send`, work that a boxed handler serves can be spawned.
#[effect(send)]
pub trait Payment {
    /// The order's number lets a provider recognise a repeated attempt.
    async fn charge(&self, order: u64, cents: u64) -> Result<(), PaymentError>;
}

pub type Provider = BoxHandler<'static, Payment>;

const CREDIT_IN_CENTS: u64 = 100_000;

fn settle(_order: u64, cents: u64) -> Result<(), PaymentError> {
    if cents <= CREDIT_IN_CENTS { Ok(()) } else { Err(PaymentError::Declined) }
}

/// Unavailable at every other call.
#[derive(Default)]
struct Flaky(AtomicBool);

#[handler]
impl PaymentHandler for Flaky {
    async fn charge(&self, order: u64, cents: u64) -> Result<(), PaymentError> {
        if self.0.fetch_not(Ordering::Relaxed) { settle(order, cents) } else { Err(PaymentError::Unavailable) }
    }
}

pub fn named(name: &str) -> Result<Provider, String> {
    match name {
        "reliable" => Ok(BoxHandler::new(from_fn(settle))),
        "flaky" => Ok(BoxHandler::new(Flaky::default())),
        _ => Err(format!("there is no payment provider `{name}`: use `reliable` or `flaky`")),
    }
}

//! Payment providers, of which the configuration names one.

use graded::effects::BoxHandler;
use graded::prelude::*;
use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering};
use tokio::sync::Mutex;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PaymentError {
    Declined,
    Unavailable,
}

#[effect(shared)]
pub trait Payment {
    /// The order's number lets a provider recognise a repeated attempt.
    async fn charge(&self, order: u64, cents: u64) -> Result<(), PaymentError>;
    /// Gives back what was charged for the order, if anything.
    async fn refund(&self, order: u64) -> Result<(), PaymentError>;
}

const CREDIT_IN_CENTS: u64 = 100_000;

/// Keeps the charges in memory.
#[derive(Default)]
pub struct Bank(Mutex<HashMap<u64, u64>>);

impl Bank {
    #[cfg(test)]
    pub async fn total(&self) -> u64 {
        self.0.lock().await.values().sum()
    }
}

#[handler]
impl PaymentHandler for Bank {
    async fn charge(&self, order: u64, cents: u64) -> Result<(), PaymentError> {
        if cents > CREDIT_IN_CENTS {
            return Err(PaymentError::Declined);
        }
        self.0.lock().await.insert(order, cents);
        Ok(())
    }

    async fn refund(&self, order: u64) -> Result<(), PaymentError> {
        self.0.lock().await.remove(&order);
        Ok(())
    }
}

/// Unavailable at every other charge.
#[derive(Default)]
struct Flaky(Bank, AtomicBool);

#[handler]
impl PaymentHandler for Flaky {
    async fn charge(&self, order: u64, cents: u64) -> Result<(), PaymentError> {
        if self.1.fetch_not(Ordering::Relaxed) {
            self.0.charge(order, cents).perform()
        } else {
            Err(PaymentError::Unavailable)
        }
    }

    async fn refund(&self, order: u64) -> Result<(), PaymentError> {
        self.0.refund(order).perform()
    }
}

pub fn named(name: &str) -> Result<BoxHandler<'static, Payment>, String> {
    match name {
        "reliable" => Ok(BoxHandler::new(Bank::default())),
        "flaky" => Ok(BoxHandler::new(Flaky::default())),
        _ => Err(format!("there is no payment provider `{name}`: use `reliable` or `flaky`")),
    }
}

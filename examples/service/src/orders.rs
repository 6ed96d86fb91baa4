//! What the service does. Nothing here knows of HTTP, sockets or a database.

use crate::payment::{Payment, PaymentError};
use crate::store::{Order, Store, Transaction};
use graded::prelude::*;
use graded::task::{Spawn, TimedOut, Timer, defer};
use std::time::Duration;

pub const PRICE_IN_CENTS: u64 = 250;
const ATTEMPTS: u32 = 4;

/// How long the service waits.
#[derive(Clone, Copy)]
pub struct Patience {
    /// Before the second attempt at a payment. Each later wait is twice the last.
    pub back_off: Duration,
    /// For all attempts together.
    pub deadline: Duration,
    /// For open connections, at shutdown.
    pub grace: Duration,
}

#[derive(Debug, PartialEq)]
pub enum Refusal {
    OutOfStock,
    NotPaid(PaymentError),
    TooSlow,
}

label!(pub Limits: Patience);
label!(pub Refused: Refusal);

#[effect(shared)]
pub trait Log {
    fn line(&self, text: &str);
}

pub type Services = Effects![Spawn, Timer, Store, Payment, Log, Ask<Limits>];

/// Takes the goods and the payment, or neither. That holds even if its future is dropped, as when the client hangs up.
#[effectful(..Services, Raise<Refused>?)]
pub async fn place(order: Order) -> u64 {
    let transaction = Store::begin().perform();
    let guard = defer(undo(transaction)).perform();
    let cents = PRICE_IN_CENTS * u64::from(order.quantity);
    Store::take(transaction, order).perform().then_some(()).ok_or(Refusal::OutOfStock)?;
    let paid = Timer::timeout(ask(Limits).perform().deadline, pay(transaction.0, cents)).perform();
    paid.map_err(|TimedOut| Refusal::TooSlow)?.map_err(Refusal::NotPaid)?;
    Store::commit(transaction).perform();
    guard.dismiss();
    Log::line(&format!("placed order {}", transaction.0)).perform();
    transaction.0
}

/// A call that was cut short may have had its effect. So this asks the store whether the commit came first.
#[effectful(Store, Payment, Log)]
async fn undo(transaction @ Transaction(order): Transaction) {
    if Store::roll_back(transaction).perform() {
        match Payment::refund(order).perform() {
            Ok(()) => Log::line(&format!("rolled back order {order}")).perform(),
            Err(error) => Log::line(&format!("order {order} needs a refund by hand: {error:?}")).perform(),
        }
    }
}

#[effectful(Payment, Timer, Log, Ask<Limits>)]
async fn pay(order: u64, cents: u64) -> Result<(), PaymentError> {
    let mut wait = ask(Limits).perform().back_off;
    for _ in 1..ATTEMPTS {
        match Payment::charge(order, cents).perform() {
            Err(PaymentError::Unavailable) => Log::line(&format!("no payment provider; waiting {wait:?}")).perform(),
            settled => return settled,
        }
        Timer::sleep(wait).perform();
        wait *= 2;
    }
    Payment::charge(order, cents).perform()
}

/// The background job.
#[effectful(Timer, Log)]
pub async fn send_receipt(order: u64) {
    Timer::sleep(Duration::from_millis(1)).perform();
    Log::line(&format!("sent the receipt for order {order}")).perform();
}

//! What the service does. Nothing here knows of HTTP, tokio or a database.

use crate::payment::{Payment, PaymentError};
use crate::store::{Order, Store, Transaction};
use graded::control::Yield;
use graded::prelude::*;
use graded::task::{TimedOut, Timer, bracket};
use std::time::Duration;

const PRICE_IN_CENTS: u64 = 250;
const ATTEMPTS: u32 = 4;

/// The limits on a payment.
#[derive(Clone, Copy)]
pub struct Patience {
    /// The wait before the second attempt. Each later wait is twice the last.
    pub back_off: Duration,
    /// For all attempts together.
    pub deadline: Duration,
}

#[derive(Debug, PartialEq)]
pub enum Refusal {
    OutOfStock,
    NotPaid(PaymentError),
    TooSlow,
}

label!(pub Limits: Patience);
label!(pub Refused: Refusal);

#[effect]
pub trait Log {
    fn line(&self, text: &str);
}

#[effect]
pub trait Jobs {
    /// Sends a receipt later, without holding up the reply.
    fn send_receipt(&self, order: u64);
}

/// Takes the goods and the payment, or neither.
#[effectful(Store, Payment, Timer, Log, Jobs, Ask<Limits>, Raise<Refused>)]
pub async fn place(order: Order) -> u64 {
    // A transaction that has been committed has nothing to roll back.
    let number = bracket(Store::begin(), |transaction| fill(transaction, order), Store::roll_back).perform();
    Log::line(&format!("placed order {number}")).perform();
    Jobs::send_receipt(number).perform();
    number
}

#[effectful(Store, Payment, Timer, Log, Ask<Limits>, Raise<Refused>?)]
async fn fill(transaction: Transaction, order: Order) -> u64 {
    let cents = PRICE_IN_CENTS * u64::from(order.quantity);
    Store::take(transaction, order).perform().then_some(()).ok_or(Refusal::OutOfStock)?;
    let paid = Timer::timeout(ask(Limits).perform().deadline, pay(transaction.0, cents)).perform();
    paid.map_err(|TimedOut| Refusal::TooSlow)?.map_err(Refusal::NotPaid)?;
    Store::commit(transaction).perform();
    transaction.0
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
pub async fn receipt(order: u64) {
    Timer::sleep(Duration::from_millis(1)).perform();
    Log::line(&format!("sent the receipt for order {order}")).perform();
}

/// A line for each order, read as the client takes them.
#[effectful(Store, Yield<String>)]
pub async fn listing() {
    let mut position = 0;
    while let Some(Order { item, quantity }) = Store::placed(position).perform() {
        Yield::value(format!("{quantity} {item}\n")).perform();
        position += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::payment::PaymentHandler;
    use crate::store::Pool;
    use graded::effects::{Shared, from_fn};
    use graded::task::VirtualTime;
    use std::cell::Cell;

    const MINUTE: Duration = Duration::from_secs(60);

    /// Orders from a stock of 5. Gives the result, the stock left, the receipts, and the minutes that passed.
    async fn order(
        quantity: u32,
        payment: impl PaymentHandler<Effects = Effects![]>,
    ) -> (Result<u64, Refusal>, u32, u32, u64) {
        let (pool, time, receipts) = (Pool::stocked("tea", 5), VirtualTime::new(), Cell::new(0));
        let work = place(Order { item: "tea".into(), quantity })
            .handle(Payment, payment)
            .handle(Store, Shared(&pool))
            .handle(Timer, time.clone())
            .handle(Log, from_fn(|_: &str| ()))
            .handle(Jobs, from_fn(|_: u64| receipts.set(receipts.get() + 1)))
            .provide(Limits, Patience { back_off: 5 * MINUTE, deadline: 60 * MINUTE });
        let result = time.drive(work.catch(Refused)).await;
        (result, pool.stock("tea").await, receipts.get(), time.now().as_secs() / 60)
    }

    #[tokio::test]
    async fn a_paid_order_takes_stock_and_gets_a_receipt() {
        let expects_500 = from_fn(|_: u64, cents: u64| (cents == 500).then_some(()).ok_or(PaymentError::Declined));
        assert_eq!(order(2, expects_500).await, (Ok(1), 3, 1, 0));
    }

    #[tokio::test]
    async fn nothing_is_charged_for_goods_that_are_missing() {
        let forbidden = from_fn(|_: u64, _: u64| -> Result<(), PaymentError> { panic!("charged") });
        assert_eq!(order(6, forbidden).await, (Err(Refusal::OutOfStock), 5, 0, 0));
    }

    #[tokio::test]
    async fn only_an_outage_is_retried_and_a_failure_rolls_back() {
        for (error, minutes) in [(PaymentError::Declined, 0), (PaymentError::Unavailable, 5 + 10 + 20)] {
            let failing = from_fn(move |_: u64, _: u64| Err(error));
            assert_eq!(order(2, failing).await, (Err(Refusal::NotPaid(error)), 5, 0, minutes));
        }
    }

    #[tokio::test]
    async fn a_payment_that_hangs_times_out_and_rolls_back() {
        let hangs = from_fn(|_: u64, _: u64| std::future::pending());
        assert_eq!(order(2, hangs).await, (Err(Refusal::TooSlow), 5, 0, 60));
    }
}

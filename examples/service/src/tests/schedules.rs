//! In virtual time, over pipes.

use super::World;
use crate::http::request;
use crate::orders::{self, Patience, Refusal, Refused, Services};
use crate::payment::{Payment, PaymentError, PaymentHandler};
use crate::server::serve;
use crate::store::{Order, Store, StoreHandler, Transaction};
use graded::category::Os;
use graded::prelude::*;
use graded::task::{Timer, VirtualTime, join, spawn};
use std::collections::BTreeSet;
use std::time::Duration;

const MINUTE: Duration = Duration::from_secs(60);
const PATIENCE: Patience =
    Patience { back_off: Duration::from_secs(5 * 60), deadline: Duration::from_secs(3600), grace: MINUTE };

/// A request takes a minute to arrive, and so does its reply. A caller may be cancelled in either.
struct Distant;

#[effectful(Timer, ..E)]
async fn distantly<E, A>(call: impl graded::task::AsyncEff<E, A>) -> A {
    Timer::sleep(MINUTE).perform();
    let reply = call.perform();
    Timer::sleep(MINUTE).perform();
    reply
}

#[handler(forward, Timer)]
impl StoreHandler for Distant {
    async fn take(&self, transaction: Transaction, order: Order) -> bool {
        distantly(Store::take(transaction, order)).perform()
    }

    async fn commit(&self, transaction: Transaction) {
        distantly(Store::commit(transaction)).perform();
    }

    async fn roll_back(&self, transaction: Transaction) -> bool {
        distantly(Store::roll_back(transaction)).perform()
    }
}

#[handler(forward, Timer)]
impl PaymentHandler for Distant {
    async fn charge(&self, order: u64, cents: u64) -> Result<(), PaymentError> {
        distantly(Payment::charge(order, cents)).perform()
    }
}

/// Nine clients, each of which hangs up after its own number of minutes, and a shutdown after `open_for`.
/// Gives the replies that came.
#[effectful(..Services, Os)]
async fn rush(open_for: u32) -> Vec<String> {
    let (clients, servers): (Vec<_>, Vec<_>) = (0..9).map(|_| tokio::io::duplex(1024)).unzip();
    let client =
        |(pipe, minutes)| Timer::timeout(minutes * MINUTE, eff!(async { request(pipe, "POST /orders/tea/1").await }));
    let clients: Vec<_> = clients.into_iter().zip(1_u32..).map(|each| spawn(client(each)).perform()).collect();
    let connections =
        futures::StreamExt::chain(futures::stream::iter(servers.into_iter().map(Ok)), futures::stream::pending());
    let shutdown = spawn(Timer::sleep(open_for * MINUTE)).perform();
    let service = serve(connections, shutdown).handle(Store, Distant).handle(Payment, Distant);
    let ((), replies) = join(service, futures::future::join_all(clients)).perform();
    replies.into_iter().flatten().flatten().collect()
}

#[tokio::test]
async fn no_schedule_loses_goods_money_or_a_receipt() {
    let mut outcomes = BTreeSet::new();
    for seed in 0..400 {
        let (world, open_for) = (World::new(7), seed as u32 % 8);
        let replies = world.clone().run(rush(open_for).boxed(), PATIENCE, VirtualTime::seeded(seed)).await;
        let served = replies.iter().filter_map(|reply| reply.strip_prefix("200 "));
        assert!(served.clone().all(|order| world.count(&format!("receipt for {order}")) == 1), "seed {seed}");
        outcomes.insert((world.sold().await, served.count()));
    }
    // Some orders were committed as their client left, some were served, and some shutdowns came before any.
    assert!(outcomes.iter().any(|&(sold, served)| served > 0 && sold as usize > served), "{outcomes:?}");
    assert!(outcomes.contains(&(0, 0)), "{outcomes:?}");
}

/// Answers every charge so, or with `None` never.
struct Answers(Option<Result<(), PaymentError>>);

#[handler(forward)]
impl PaymentHandler for Answers {
    async fn charge(&self, order: u64, cents: u64) -> Result<(), PaymentError> {
        let Some(answer) = self.0 else { return std::future::pending().await };
        answer?;
        Payment::charge(order, cents).perform()
    }
}

#[tokio::test]
async fn only_an_outage_is_retried_and_each_refusal_rolls_back() {
    use PaymentError::{Declined, Unavailable};

    for (quantity, answer, result, minutes) in [
        (2, Some(Ok(())), Ok(1), 0),
        (6, None, Err(Refusal::OutOfStock), 0),
        (2, Some(Err(Declined)), Err(Refusal::NotPaid(Declined)), 0),
        (2, Some(Err(Unavailable)), Err(Refusal::NotPaid(Unavailable)), 5 + 10 + 20),
        (2, None, Err(Refusal::TooSlow), 60),
    ] {
        let (world, time, sold) = (World::new(5), VirtualTime::new(), if result.is_ok() { quantity } else { 0 });
        let work =
            orders::place(Order { item: "tea".into(), quantity }).handle(Payment, Answers(answer)).catch(Refused);
        assert_eq!(world.clone().run(work.sub().boxed(), PATIENCE, time.clone()).await, result);
        assert_eq!((world.sold().await, time.now()), (sold, minutes * MINUTE));
    }
}

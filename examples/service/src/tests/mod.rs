//! The whole service, with fakes that a test can look into.

mod schedules;
mod sockets;

use crate::orders::{Limits, Log, PRICE_IN_CENTS, Patience, Services};
use crate::payment::{Bank, Payment};
use crate::store::{Pool, Store};
use graded::category::{Allow, Os};
use graded::effects::{Shared, from_fn};
use graded::prelude::*;
use graded::task::{BoxAsync, Runtime};
use std::sync::Arc;
use tokio::sync::watch;

type Work<A> = BoxAsync<'static, Effects![..Services, Os], A>;

#[derive(Clone)]
struct World {
    pool: Arc<Pool>,
    bank: Arc<Bank>,
    log: watch::Sender<Vec<String>>,
    stocked: u32,
}

impl World {
    fn new(stocked: u32) -> Self {
        Self { pool: Arc::new(Pool::stocked("tea", stocked)), bank: Arc::default(), log: Default::default(), stocked }
    }

    async fn run<A: Send>(self, work: Work<A>, patience: Patience, runtime: impl Runtime) -> A {
        work.handle(Store, Shared(self.pool))
            .handle(Payment, Shared(self.bank))
            .handle(Log, from_fn(move |text: &str| self.log.send_modify(|lines| lines.push(text.into()))))
            .provide(Limits, patience)
            .allow::<Effects![Os]>()
            .with_runtime(runtime)
            .await
    }

    fn count(&self, words: &str) -> usize {
        self.log.borrow().iter().filter(|line| line.contains(words)).count()
    }

    async fn logged(&self, words: &str) {
        self.log.subscribe().wait_for(|lines| lines.iter().any(|line| line.contains(words))).await.unwrap();
    }

    /// How much was sold. Checks that the rest is in stock, and that just that much was paid for.
    async fn sold(&self) -> u32 {
        let placed = Store::placed().handle(Store, Shared(Arc::clone(&self.pool))).await;
        let sold = placed.iter().map(|order| order.quantity).sum();
        assert_eq!(self.pool.stock("tea").await + sold, self.stocked, "goods are missing");
        assert_eq!(self.bank.total().await, PRICE_IN_CENTS * u64::from(sold), "the payments are not for the goods");
        sold
    }
}

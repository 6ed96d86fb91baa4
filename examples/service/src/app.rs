//! The production handlers, installed in one place.

use crate::orders::{self, Jobs, JobsHandler, Limits, Log, Patience};
use crate::payment::{Payment, Provider};
use crate::store::{Pool, Store};
use graded::Subset;
use graded::effects::{Shared, from_fn};
use graded::prelude::*;
use graded::task::{AsyncEff, Timer, TokioTimer};
use std::sync::Arc;
use std::time::Duration;
use tracing::Instrument;

pub type Services = Effects![Store, Payment, Timer, Log, Jobs, Ask<Limits>];

/// What all requests share.
#[derive(Clone)]
pub struct App {
    pub pool: Arc<Pool>,
    pub provider: Arc<Provider>,
    pub patience: Patience,
}

impl App {
    pub fn new(pool: Pool, provider: Provider) -> Self {
        let patience = Patience { back_off: Duration::from_millis(20), deadline: Duration::from_millis(500) };
        Self { pool: Arc::new(pool), provider: Arc::new(provider), patience }
    }

    /// Runs any work whose effects are among the services.
    pub async fn run<E: Subset<Services>, A>(self, work: impl AsyncEff<E, A>) -> A {
        work.sub::<Services>()
            .handle(Jobs, Spawner)
            .handle(Store, Shared(self.pool))
            .handle(Payment, Shared(self.provider))
            .handle(Timer, TokioTimer::new())
            .handle(Log, from_fn(log))
            .provide(Limits, self.patience)
            .await
    }
}

/// The line gets the request's id from the current span.
fn log(text: &str) {
    tracing::info!("{text}");
}

struct Spawner;

#[handler]
impl JobsHandler for Spawner {
    fn send_receipt(&self, order: u64) {
        tokio::spawn(
            orders::receipt(order).handle(Timer, TokioTimer::new()).handle(Log, from_fn(log)).in_current_span(),
        );
    }
}

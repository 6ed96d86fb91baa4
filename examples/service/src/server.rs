//! The service's children: one for each connection, and a pool of workers that send receipts.

use crate::http::{self, Connection, Receipts};
use crate::orders::{self, Limits, Log, Services};
use futures::{FutureExt, Stream, StreamExt};
use graded::category::Os;
use graded::prelude::*;
use graded::task::{Timer, race, scope, spawn};
use std::io;
use std::pin::pin;
use std::sync::Arc;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{Mutex, mpsc};
use tracing::Instrument;

pub const WORKERS: usize = 4;
/// A request waits while this many receipts do.
const QUEUE: usize = 64;

pub fn connections(listener: TcpListener) -> impl Stream<Item = io::Result<TcpStream>> {
    futures::stream::poll_fn(move |cx| {
        listener.poll_accept(cx).map(|accepted| Some(accepted.map(|(stream, _)| stream)))
    })
}

/// Serves until `shutdown`. It then gives open connections their time of grace, cancels the rest, and ends once they have
/// rolled back and every queued receipt has been sent.
#[effectful(..Services, Os)]
pub async fn serve(connections: impl Stream<Item = io::Result<impl Connection>>, shutdown: impl Future) {
    let (receipts, queue) = mpsc::channel(QUEUE);
    let queue = Arc::new(Mutex::new(queue));
    let workers = [(); WORKERS].map(|()| spawn(work(Arc::clone(&queue))).perform());

    let shutdown = shutdown.map(drop).shared();
    let accepting = scope(race(shutdown.clone(), accept(connections)));
    let overdue = eff!(async {
        shutdown.await;
        Timer::sleep(ask(Limits).perform().grace).perform();
    });
    // The last sender goes with the last connection, and the workers end when the queue is empty.
    race(accepting, overdue).provide(Receipts, receipts).perform();
    futures::future::join_all(workers).await;
}

#[effectful(..Services, Os, Ask<Receipts>)]
async fn accept(connections: impl Stream<Item = io::Result<impl Connection>>) {
    let mut connections = pin!(connections.zip(futures::stream::iter(1_u64..)));
    while let Some((connection, id)) = connections.next().await {
        match connection {
            Ok(connection) => _ = spawn(converse(connection, id)).perform(),
            Err(error) => {
                Log::line(&format!("cannot accept a connection: {error}")).perform();
                Timer::sleep(ask(Limits).perform().back_off).perform();
            }
        }
    }
}

#[effectful(..Services, Os, Ask<Receipts>)]
async fn converse(connection: impl Connection, id: u64) {
    async { http::answer(connection).perform() }.instrument(tracing::info_span!("connection", id)).await;
}

#[effectful(Timer, Log)]
async fn work(queue: Arc<Mutex<mpsc::Receiver<u64>>>) {
    loop {
        // The lock is let go before the job starts.
        let Some(order) = queue.lock().await.recv().await else { return };
        orders::send_receipt(order).perform();
    }
}

//! The routes, and a client for trying them.

use crate::app::App;
use crate::orders::{self, Refusal, Refused};
use crate::store::{Order, Store};
use axum::Router;
use axum::body::Body;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::routing::{get, post};
use futures::StreamExt;
use graded::effects::{HandleRaise, Shared};
use graded::task::stream;
use std::convert::Infallible;
use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::sync::atomic::{AtomicU64, Ordering};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpSocket, TcpStream};
use tracing::Instrument;

static REQUESTS: AtomicU64 = AtomicU64::new(1);

async fn place(State(app): State<App>, Path((item, quantity)): Path<(String, u32)>) -> (StatusCode, String) {
    let span = tracing::info_span!("request", id = REQUESTS.fetch_add(1, Ordering::Relaxed));
    // Axum drops this future if the client hangs up. A task of its own lets the transaction end.
    let work = app.run(orders::place(Order { item, quantity }).catch(Refused));
    match tokio::spawn(work.instrument(span)).await {
        Ok(Ok(number)) => (StatusCode::OK, format!("order {number}")),
        Ok(Err(Refusal::OutOfStock)) => (StatusCode::CONFLICT, "out of stock".into()),
        Ok(Err(Refusal::NotPaid(_))) => (StatusCode::PAYMENT_REQUIRED, "the payment failed".into()),
        Ok(Err(Refusal::TooSlow)) => (StatusCode::GATEWAY_TIMEOUT, "the payment timed out".into()),
        Err(_) => (StatusCode::INTERNAL_SERVER_ERROR, "the order failed".into()),
    }
}

async fn list(State(app): State<App>) -> Body {
    Body::from_stream(stream(orders::listing().handle(Store, Shared(app.pool))).map(Ok::<String, Infallible>))
}

/// Starts the service on a loopback port, and returns its address.
pub fn serve(app: App) -> io::Result<SocketAddr> {
    let socket = TcpSocket::new_v4()?;
    socket.bind((Ipv4Addr::LOCALHOST, 0).into())?;
    let listener = socket.listen(2048)?;
    let address = listener.local_addr()?;
    let router = Router::new().route("/orders/{item}/{quantity}", post(place)).route("/orders", get(list));
    tokio::spawn(axum::serve(listener, router.with_state(app)).into_future());
    Ok(address)
}

/// The status and the body of the reply to a request such as `GET /orders`.
pub async fn request(address: SocketAddr, request: &str) -> io::Result<String> {
    let (mut stream, mut reply) = (TcpStream::connect(address).await?, String::new());
    stream.write_all(format!("{request} HTTP/1.0\r\nContent-Length: 0\r\n\r\n").as_bytes()).await?;
    stream.read_to_string(&mut reply).await?;
    let (status, body) =
        reply.split(' ').nth(1).zip(reply.split("\r\n\r\n").nth(1)).ok_or(io::ErrorKind::InvalidData)?;
    Ok(format!("{status} {body}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::payment;
    use crate::store::Pool;
    use graded::effects::{BoxHandler, from_fn};
    use std::sync::{Arc, Mutex};

    #[tokio::test(flavor = "multi_thread")]
    async fn a_thousand_concurrent_requests_lose_no_update() -> io::Result<()> {
        let every_fifth_hangs = from_fn(|order: u64, _: u64| async move {
            if order.is_multiple_of(5) { std::future::pending().await } else { Ok(()) }
        });
        let app = App::new(Pool::stocked("tea", 5000), BoxHandler::new(every_fifth_hangs));
        let address = serve(app.clone())?;
        // Each connection takes two descriptors, and 1,024 is a common limit.
        let sockets = Arc::new(tokio::sync::Semaphore::new(400));
        let requests = (0..1000).map(|_| Arc::clone(&sockets)).map(|sockets| async move {
            let _permit = sockets.acquire().await;
            request(address, "POST /orders/tea/3").await
        });
        let replies = tokio::task::JoinSet::from_iter(requests).join_all().await;
        let replies = replies.into_iter().collect::<io::Result<Vec<_>>>()?;
        let count = |status| replies.iter().filter(|reply| reply.starts_with(status)).count();
        assert_eq!((count("200"), count("504"), app.pool.stock("tea").await), (800, 200, 5000 - 3 * 800));
        assert_eq!(request(address, "GET /orders").await?, format!("200 {}", "3 tea\n".repeat(800)));
        Ok(())
    }

    #[derive(Clone, Default)]
    struct Captured(Arc<Mutex<Vec<u8>>>);

    impl io::Write for Captured {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            io::Write::write(&mut *self.0.lock().unwrap(), bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    #[tokio::test]
    async fn each_log_line_has_the_id_of_its_request() -> io::Result<()> {
        let (captured, thread) = (Captured::default(), std::thread::current().id());
        let writer = captured.clone();
        // One subscriber serves the process, so the lines of other tests' threads go nowhere.
        let own = move || if std::thread::current().id() == thread { writer.clone() } else { Captured::default() };
        tracing_subscriber::fmt().with_writer(own).init();
        let address = serve(App::new(Pool::stocked("tea", 1), payment::named("flaky").unwrap()))?;
        assert_eq!(request(address, "POST /orders/tea/1").await?, "200 order 1");
        let text = || String::from_utf8(captured.0.lock().unwrap().clone()).unwrap();
        while !text().contains("receipt") {
            tokio::task::yield_now().await;
        }
        assert_eq!(text().lines().map(|line| line.contains("request{id=")).collect::<Vec<_>>(), [true; 3]);
        Ok(())
    }
}

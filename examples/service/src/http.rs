//! The routes, and a client for trying them.

use crate::orders::{self, Log, Refusal, Refused, Services};
use crate::store::{Order, Store};
use graded::category::Os;
use graded::prelude::*;
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Request, Response, StatusCode};
use hyper_util::rt::TokioIo;
use std::io;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::sync::mpsc;

label!(pub Receipts: mpsc::Sender<u64>);

/// A socket, or in a test a pipe.
pub trait Connection: AsyncRead + AsyncWrite + Unpin + Send + 'static {}

impl<T: AsyncRead + AsyncWrite + Unpin + Send + 'static> Connection for T {}

/// Answers one request. If the client hangs up, hyper drops the route's future.
#[effectful(..Services, Os, Ask<Receipts>)]
pub async fn answer(connection: impl Connection) {
    let routes = service_fn(|request: Request<Incoming>| async move {
        let (status, text) = route(request.method().as_str(), request.uri().path()).perform();
        Response::builder().status(status).body(text)
    });
    let served = http1::Builder::new().keep_alive(false).serve_connection(TokioIo::new(connection), routes).await;
    if let Err(error) = served {
        Log::line(&error.to_string()).perform();
    }
}

#[effectful(..Services, Ask<Receipts>)]
async fn route(method: &str, path: &str) -> (StatusCode, String) {
    match (method, path.split('/').collect::<Vec<_>>().as_slice()) {
        ("POST", ["", "orders", item, quantity]) => match quantity.parse() {
            Ok(quantity) => place(Order { item: item.to_string(), quantity }).perform(),
            Err(_) => (StatusCode::BAD_REQUEST, "the quantity is not a number".into()),
        },
        ("GET", ["", "orders"]) => {
            let line = |order: &Order| format!("{} {}\n", order.quantity, order.item);
            (StatusCode::OK, Store::placed().perform().iter().map(line).collect())
        }
        _ => (StatusCode::NOT_FOUND, "no such route".into()),
    }
}

#[effectful(..Services, Ask<Receipts>)]
async fn place(order: Order) -> (StatusCode, String) {
    match orders::place(order).catch(Refused).perform() {
        Ok(number) => {
            if ask(Receipts).perform().send(number).await.is_err() {
                Log::line(&format!("order {number} gets no receipt")).perform();
            }
            (StatusCode::OK, format!("order {number}"))
        }
        Err(Refusal::OutOfStock) => (StatusCode::CONFLICT, "out of stock".into()),
        Err(Refusal::NotPaid(_)) => (StatusCode::PAYMENT_REQUIRED, "the payment failed".into()),
        Err(Refusal::TooSlow) => (StatusCode::GATEWAY_TIMEOUT, "the payment timed out".into()),
    }
}

/// The status and the body of the reply to a request such as `GET /orders`.
pub async fn request(mut connection: impl Connection, request: &str) -> io::Result<String> {
    let mut reply = String::new();
    connection.write_all(format!("{request} HTTP/1.0\r\nContent-Length: 0\r\n\r\n").as_bytes()).await?;
    connection.read_to_string(&mut reply).await?;
    let (status, body) =
        reply.split(' ').nth(1).zip(reply.split("\r\n\r\n").nth(1)).ok_or(io::ErrorKind::InvalidData)?;
    Ok(format!("{status} {body}"))
}

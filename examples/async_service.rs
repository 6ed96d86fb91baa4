//! A small axum service whose logic is written against effects. It starts on a loopback port, makes a
//! few requests to itself, prints the replies and exits.

use axum::Router;
use axum::extract::{Path, State as Shared};
use axum::http::StatusCode;
use axum::routing::post;
use graded::prelude::*;
use std::collections::HashMap;
use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::sync::Arc;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpSocket, TcpStream};
use tokio::sync::Mutex;

label!(Limit: u64);
label!(Refusal: String);

#[effect]
trait Accounts {
    /// Adds to a balance in one step, and returns it. `None` if it would overflow.
    async fn add(name: &str, amount: u64) -> Option<u64>;
}

#[effectful(Accounts, Ask<Limit>, Raise<Refusal>)]
async fn deposit(name: String, amount: u64) -> String {
    let limit = ask(Limit).perform();
    if amount > limit {
        raise(Refusal, format!("{amount} is over the limit of {limit}")).perform();
    }
    match Accounts::add(&name, amount).perform() {
        Some(balance) => format!("{name} has {balance}"),
        None => raise(Refusal, format!("the account of {name} is full")).perform(),
    }
}

/// The store that all requests share.
#[derive(Clone, Default)]
struct Ledger(Arc<Mutex<HashMap<String, u64>>>);

#[handler]
impl AccountsHandler for Ledger {
    async fn add(&mut self, name: &str, amount: u64) -> Option<u64> {
        let mut balances = self.0.lock().await;
        let balance = balances.entry(name.into()).or_default();
        *balance = balance.checked_add(amount)?;
        Some(*balance)
    }
}

/// Starts the service, and returns its address.
async fn serve(ledger: Ledger) -> io::Result<SocketAddr> {
    // The route takes the handled computation as it is.
    let route = post(|Shared(ledger): Shared<Ledger>, Path((name, amount)): Path<(String, u64)>| {
        let reply = deposit(name, amount).handle(Accounts, ledger).provide(Limit, 100).catch(Refusal);
        reply.map(|reply| reply.map_err(|reason| (StatusCode::UNPROCESSABLE_ENTITY, reason)))
    });
    let socket = TcpSocket::new_v4()?;
    socket.bind((Ipv4Addr::LOCALHOST, 0).into())?;
    let listener: TcpListener = socket.listen(2048)?;
    let address = listener.local_addr()?;
    let router = Router::new().route("/deposit/{name}/{amount}", route).with_state(ledger);
    tokio::spawn(axum::serve(listener, router).into_future());
    Ok(address)
}

/// The status and the body of the reply.
async fn request(address: SocketAddr, path: &str) -> io::Result<String> {
    let (mut stream, mut reply) = (TcpStream::connect(address).await?, String::new());
    stream.write_all(format!("POST {path} HTTP/1.0\r\nContent-Length: 0\r\n\r\n").as_bytes()).await?;
    stream.read_to_string(&mut reply).await?;
    let (status, body) =
        reply.split(' ').nth(1).zip(reply.split("\r\n\r\n").nth(1)).ok_or(io::ErrorKind::InvalidData)?;
    Ok(format!("{status} {body}"))
}

#[tokio::main]
async fn main() -> io::Result<()> {
    let address = serve(Ledger::default()).await?;
    for path in ["/deposit/ada/40", "/deposit/ada/2", "/deposit/ada/500"] {
        println!("POST {path} -> {}", request(address, path).await?);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One account, in memory.
    struct Single(u64);

    #[handler]
    impl AccountsHandler for Single {
        async fn add(&mut self, _: &str, amount: u64) -> Option<u64> {
            self.0 = self.0.checked_add(amount)?;
            Some(self.0)
        }
    }

    #[tokio::test]
    async fn the_logic_needs_no_server() {
        let run = |balance, amount| {
            deposit("a".into(), amount).handle(Accounts, Single(balance)).provide(Limit, 9).catch(Refusal)
        };
        assert_eq!(run(1, 9).await, Ok("a has 10".into()));
        assert_eq!(run(1, 10).await, Err("10 is over the limit of 9".into()));
        assert_eq!(run(u64::MAX, 1).await, Err("the account of a is full".into()));
    }

    #[tokio::test(flavor = "multi_thread")]
    async fn a_thousand_concurrent_requests_lose_no_update() -> io::Result<()> {
        let address = serve(Ledger::default()).await?;
        // Each connection takes two descriptors, and 1,024 is a common limit.
        let sockets = Arc::new(tokio::sync::Semaphore::new(400));
        let requests = (0..1000).map(|_| Arc::clone(&sockets)).map(|sockets| async move {
            let _permit = sockets.acquire().await;
            request(address, "/deposit/ada/1").await
        });
        let replies = tokio::task::JoinSet::from_iter(requests).join_all().await;
        let replies = replies.into_iter().collect::<io::Result<std::collections::BTreeSet<_>>>()?;
        assert_eq!(replies, (1..=1000).map(|balance| format!("200 ada has {balance}")).collect());
        Ok(())
    }
}

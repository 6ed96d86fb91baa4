//! An order service: `cargo run -p service`.
//!
//! It starts on a loopback port, makes a few requests to itself, prints the replies and shuts down. With `--serve` it
//! runs until Ctrl-C. The variable `PAYMENT` chooses the payment provider: `reliable`, the default, or `flaky`.
//!
//! Read `orders` for the logic, `server` for the children and the shutdown, and `tests` for a search by seed.

mod http;
mod orders;
mod payment;
mod server;
mod store;
#[cfg(test)]
mod tests;

use graded::category::{Allow, Os};
use graded::effects::from_fn;
use graded::prelude::*;
use graded::task::Tokio;
use orders::{Limits, Log, Patience};
use payment::Payment;
use std::error::Error;
use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::time::Duration;
use store::{Pool, Store};
use tokio::net::{TcpListener, TcpStream};

const PATIENCE: Patience = Patience {
    back_off: Duration::from_millis(20),
    deadline: Duration::from_millis(500),
    grace: Duration::from_secs(5),
};

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    tracing_subscriber::fmt().with_writer(io::stderr).init();
    let provider = payment::named(&std::env::var("PAYMENT").unwrap_or_else(|_| "reliable".into()))?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    let address = listener.local_addr()?;
    let (stop, stopped) = tokio::sync::oneshot::channel::<()>();
    let service = server::serve(server::connections(listener), stopped)
        .handle(Store, Pool::stocked("tea", 10))
        .handle(Payment, provider)
        .handle(Log, from_fn(|text: &str| tracing::info!("{text}")))
        .provide(Limits, PATIENCE)
        .allow::<Effects![Os]>()
        .with_runtime(Tokio::new());
    let service = tokio::spawn(service);
    let used = use_service(address).await;
    drop(stop);
    service.await?;
    Ok(used?)
}

async fn use_service(address: SocketAddr) -> io::Result<()> {
    if std::env::args().any(|argument| argument == "--serve") {
        println!("listening on http://{address}");
        return tokio::signal::ctrl_c().await;
    }
    for request in ["POST /orders/tea/4", "POST /orders/tea/40", "POST /orders/tea/1", "GET /orders"] {
        println!("{request} -> {}", http::request(TcpStream::connect(address).await?, request).await?);
    }
    Ok(())
}

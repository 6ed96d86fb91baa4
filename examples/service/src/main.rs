//! An order service: `cargo run -p service`.
//!
//! It starts on a loopback port, makes a few requests to itself, prints the replies and exits. With `--serve` it keeps
//! running. The variable `PAYMENT` chooses the payment provider: `reliable`, the default, or `flaky`.
//!
//! Read `orders` for the logic, `app` for the wiring and `http` for the routes.

mod app;
mod http;
mod orders;
mod payment;
mod store;

use app::App;
use std::error::Error;
use store::Pool;

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    tracing_subscriber::fmt().with_writer(std::io::stderr).init();
    let provider = payment::named(&std::env::var("PAYMENT").unwrap_or_else(|_| "reliable".into()))?;
    let address = http::serve(App::new(Pool::stocked("tea", 10), provider))?;
    if std::env::args().any(|argument| argument == "--serve") {
        println!("listening on http://{address}");
        std::future::pending::<()>().await;
    }
    for request in ["POST /orders/tea/4", "POST /orders/tea/40", "POST /orders/tea/1", "GET /orders"] {
        println!("{request} -> {}", http::request(address, request).await?);
    }
    Ok(())
}

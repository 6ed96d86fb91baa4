//! On tokio's threads, over loopback.

use super::World;
use crate::PATIENCE;
use crate::http::request;
use crate::orders::{Log, Patience};
use crate::payment::{Payment, PaymentError, PaymentHandler};
use crate::server::{connections, serve};
use graded::prelude::*;
use graded::task::Tokio;
use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::sync::Arc;
use std::time::Duration;
use tokio::net::{TcpSocket, TcpStream};
use tokio::sync::{Semaphore, oneshot};
use tokio::task::{JoinHandle, JoinSet};

/// Takes the money for every nth order, and then never answers.
struct Hangs(u64);

#[handler(forward, Log)]
impl PaymentHandler for Hangs {
    async fn charge(&self, order: u64, cents: u64) -> Result<(), PaymentError> {
        Payment::charge(order, cents).perform()?;
        if order.is_multiple_of(self.0) {
            Log::line("hanging").perform();
            std::future::pending::<()>().await;
        }
        Ok(())
    }
}

struct Running(SocketAddr, oneshot::Sender<()>, JoinHandle<()>);

impl Running {
    fn start(world: &World, hangs: Hangs, patience: Patience) -> io::Result<Self> {
        let socket = TcpSocket::new_v4()?;
        socket.bind((Ipv4Addr::LOCALHOST, 0).into())?;
        let (listener, (stop, stopped)) = (socket.listen(2048)?, oneshot::channel());
        let address = listener.local_addr()?;
        let work = serve(connections(listener), stopped).handle(Payment, hangs).boxed();
        Ok(Self(address, stop, tokio::spawn(world.clone().run(work, patience, Tokio::new()))))
    }

    async fn shut_down(self) -> io::Result<()> {
        drop(self.1);
        Ok(self.2.await?)
    }
}

async fn order(address: SocketAddr) -> io::Result<String> {
    request(TcpStream::connect(address).await?, "POST /orders/tea/3").await
}

const PATIENT: Patience = Patience { deadline: Duration::MAX, grace: Duration::from_millis(50), ..PATIENCE };

#[tokio::test(flavor = "multi_thread")]
async fn a_client_that_hangs_up_gets_its_order_rolled_back() -> io::Result<()> {
    let world = World::new(5);
    let service = Running::start(&world, Hangs(1), PATIENT)?;
    let client = tokio::spawn(order(service.0));
    world.logged("hanging").await;
    assert_eq!((world.pool.stock("tea").await, world.bank.total().await), (2, 750));
    client.abort();
    world.logged("rolled back order 1").await;
    assert_eq!(world.sold().await, 0);
    service.shut_down().await
}

#[tokio::test(flavor = "multi_thread")]
async fn a_shutdown_ends_only_after_the_roll_back_of_what_it_cancelled() -> io::Result<()> {
    let world = World::new(9);
    let service = Running::start(&world, Hangs(2), PATIENT)?;
    assert_eq!(order(service.0).await?, "200 order 1");
    let client = tokio::spawn(order(service.0));
    world.logged("hanging").await;
    service.shut_down().await?;
    assert_eq!((world.sold().await, world.count("rolled back order 2"), world.count("receipt")), (3, 1, 1));
    assert!(client.await?.is_err());
    Ok(())
}

#[tokio::test(flavor = "multi_thread")]
async fn a_thousand_concurrent_requests_lose_no_update() -> io::Result<()> {
    let world = World::new(5000);
    let service = Running::start(&world, Hangs(5), PATIENCE)?;
    // Each connection takes two descriptors, and 1,024 is a common limit.
    let (sockets, address) = (Arc::new(Semaphore::new(400)), service.0);
    let requests = (0..1000).map(|_| Arc::clone(&sockets)).map(|sockets| async move {
        let _permit = sockets.acquire().await;
        order(address).await
    });
    let replies = JoinSet::from_iter(requests).join_all().await.into_iter().collect::<io::Result<Vec<_>>>()?;
    let listing = request(TcpStream::connect(address).await?, "GET /orders").await?;
    service.shut_down().await?;
    let count = |status| replies.iter().filter(|reply| reply.starts_with(status)).count();
    assert_eq!((count("200"), count("504"), world.sold().await, world.count("receipt")), (800, 200, 3 * 800, 800));
    assert_eq!(listing, format!("200 {}", "3 tea\n".repeat(800)));
    Ok(())
}

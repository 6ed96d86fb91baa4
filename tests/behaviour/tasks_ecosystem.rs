//! Steps inside async blocks, under the adapters of other crates.

use crate::support::{Count, Events, Failure, Log, panic_message, ready};
use backon::{ConstantBuilder, Retryable};
use futures::stream::{self, FuturesUnordered};
use futures::{FutureExt, StreamExt};
use graded::prelude::*;
use std::time::Duration;
use tokio::time::{Instant, sleep, timeout};

#[effect]
trait Remote {
    async fn echo(&self, seconds: u64) -> u64;
}

struct Slow;

#[handler(State<Count>)]
impl RemoteHandler for Slow {
    async fn echo(&self, seconds: u64) -> u64 {
        sleep(Duration::from_secs(seconds)).await;
        modify(Count, |count| *count += 1).perform();
        seconds
    }
}

/// Spawns the body, and gives its output, the calls that ended, and the seconds that it took.
macro_rules! spawned {
    ($work:expr) => {{
        let start = Instant::now();
        let (output, calls) = tokio::spawn($work.handle(Remote, Slow).with_state(Count, 0)).await.unwrap();
        (output, calls, start.elapsed().as_secs())
    }};
}

#[tokio::test(start_paused = true)]
async fn timeout_and_select_drop_the_loser() {
    #[effectful(Remote)]
    async fn work() -> (bool, u64) {
        let is_late = timeout(Duration::from_secs(2), async { Remote::echo(9).perform() }).await.is_err();
        let first = tokio::select! {
            slow = async { Remote::echo(5).perform() } => slow,
            quick = async { Remote::echo(3).perform() } => quick + Remote::echo(1).perform(),
        };
        (is_late, first)
    }
    assert_eq!(spawned!(work()), ((true, 4), 2, 6));
}

#[tokio::test(start_paused = true)]
async fn joins_and_streams_of_blocks_overlap() {
    #[effectful(Remote)]
    async fn work() -> ((u64, u64), Vec<u64>, Vec<u64>) {
        let pair = futures::join!(async { Remote::echo(2).perform() }, async { Remote::echo(1).perform() });
        let unordered: FuturesUnordered<_> =
            [3, 1, 2].map(|n| async move { Remote::echo(n).perform() }).into_iter().collect();
        let by_end = unordered.collect().await;
        let in_order =
            stream::iter([3, 1, 2]).map(|n| async move { Remote::echo(n).perform() }).buffered(2).collect().await;
        (pair, by_end, in_order)
    }
    assert_eq!(spawned!(work()), (((2, 1), vec![1, 2, 3], vec![3, 1, 2]), 8, 10));
}

#[tokio::test(start_paused = true)]
async fn a_retry_crate_repeats_an_async_closure() {
    #[effectful(Remote, State<Count>)]
    async fn work() -> Result<u64, u64> {
        let attempt = async || {
            Remote::echo(1).perform();
            let calls = get(Count).perform();
            if calls < 3 { Err(calls) } else { Ok(calls) }
        };
        (|| attempt()).retry(ConstantBuilder::new().with_delay(Duration::from_secs(10))).await
    }
    assert_eq!(spawned!(work()), (Ok(3), 3, 23));
}

#[test]
fn a_span_covers_the_steps_of_its_block() {
    use tracing::Instrument;

    let name = || tracing::Span::current().metadata().map(tracing::Metadata::name);
    let work = eff!(async {
        let inside = async { asks(Count, |_| name()).perform() }.instrument(tracing::info_span!("request")).await;
        (inside, name())
    });
    let names = tracing::subscriber::with_default(tracing_subscriber::registry(), || ready(work.provide(Count, 0)));
    assert_eq!(names, (Some("request"), None));
}

#[test]
fn an_abort_in_a_block_ends_the_body_and_no_sibling_performs_after_it() {
    let events = Events::default();
    let work = eff!(async {
        let _local = events.guard("dropped");
        futures::join!(
            async {
                tell(Log, "before".into()).perform();
                raise(Failure, "stop".into()).perform();
            },
            async { tell(Log, " sibling".into()).perform() },
        );
        tell(Log, " after".into()).perform();
    });
    assert_eq!(ready(work.catch(Failure).listen(Log)), (Err("stop".into()), "before".into()));
    assert_eq!(events.take(), ["dropped"]);
}

#[test]
fn a_block_that_is_polled_by_another_thread_panics() {
    let work = eff!(async {
        let block = async { modify(Count, |count| *count += 1).perform() };
        std::thread::scope(|scope| scope.spawn(|| panic_message(|| block.now_or_never())).join().unwrap())
    });
    let (message, count) = ready(work.with_state(Count, 0));
    assert!(message.contains("must stay on the body's task"), "{message}");
    assert_eq!(count, 0);
}

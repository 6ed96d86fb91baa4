//! Join, race and bounded mapping. Time is tokio's paused clock, so durations are exact.

use crate::support::{Count, Events, Failure, Log};
use graded::prelude::*;
use graded::task::{join, map_concurrent, race};
use std::time::Duration;
use tokio::sync::Notify;
use tokio::time::{Instant, sleep};

#[effect]
trait Remote {
    async fn shared(&self, delay: u64) -> u64;
    async fn exclusive(delay: u64) -> u64;
    fn calls() -> u64;
}

#[derive(Default)]
struct Service(u64);

#[handler]
impl RemoteHandler for Service {
    async fn shared(&self, delay: u64) -> u64 {
        sleep(Duration::from_secs(delay)).await;
        delay * 10
    }

    async fn exclusive(&mut self, delay: u64) -> u64 {
        let calls = self.0;
        sleep(Duration::from_secs(delay)).await;
        self.0 = calls + 1;
        delay * 10
    }

    fn calls(&mut self) -> u64 {
        self.0
    }
}

/// The output, and how many seconds it took.
async fn timed<A>(future: impl Future<Output = A>) -> (A, u64) {
    let start = Instant::now();
    (future.await, start.elapsed().as_secs())
}

#[tokio::test(start_paused = true)]
async fn shared_operations_overlap_and_each_gets_its_own_answer() {
    let both = join(Remote::shared(3), Remote::shared(1)).handle(Remote, Service::default());
    assert_eq!(timed(tokio::spawn(both)).await.0.unwrap(), (30, 10));
    assert_eq!(
        timed(join(Remote::shared(3), Remote::shared(2)).handle(Remote, Service::default())).await,
        ((30, 20), 3)
    );
}

#[tokio::test(start_paused = true)]
async fn exclusive_and_ordinary_operations_wait_their_turn() {
    struct Relay;

    #[effect]
    trait Peek {
        fn peek() -> u64;
    }

    #[handler(Remote)]
    impl PeekHandler for Relay {
        fn peek(&mut self) -> u64 {
            Remote::calls().perform()
        }
    }

    let mut service = Service::default();
    let all = join(join(Remote::exclusive(3), Remote::exclusive(2)), join(Remote::calls(), Peek::peek()));
    assert_eq!(timed(all.handle(Peek, Relay).handle(Remote, &mut service)).await, (((30, 20), (2, 2)), 5));
    assert_eq!(service.0, 2);
}

#[tokio::test]
async fn branches_can_meet_in_a_shared_handler() {
    #[effect]
    trait Signal {
        async fn wait(&self);
        fn send(&self);
    }

    #[handler]
    impl SignalHandler for Notify {
        async fn wait(&self) {
            self.notified().await;
        }

        fn send(&self) {
            self.notify_one();
        }
    }

    let met = join(Signal::wait().map(|()| "woken"), Signal::send()).handle(Signal, Notify::new());
    assert_eq!(tokio::time::timeout(Duration::from_secs(60), met).await, Ok(("woken", ())));
}

#[effectful(State<Count>, Tell<Log>, Raise<Failure>)]
async fn work(events: &Events, name: &'static str, seconds: u64) -> &'static str {
    let _guard = events.guard(name);
    for _ in 0..seconds {
        sleep(Duration::from_secs(1)).await;
        modify(Count, |count| *count += 1).perform();
    }
    if name == "bad" {
        raise(Failure, name.into()).perform();
    }
    tell(Log, name.into()).perform();
    name
}

macro_rules! handled {
    ($computation:expr) => {
        timed($computation.catch(Failure).listen(Log).with_state(Count, 0))
    };
}

#[tokio::test(start_paused = true)]
async fn branches_share_state() {
    let events = Events::default();
    let (outcome, seconds) = handled!(join(work(&events, "a", 3), work(&events, "b", 2))).await;
    assert_eq!((outcome, seconds), (((Ok(("a", "b")), "ba".into()), 5), 3));
}

#[tokio::test(start_paused = true)]
async fn an_abort_cancels_the_other_branch() {
    let events = Events::default();
    let (((result, log), _), seconds) = handled!(join(work(&events, "slow", 9), work(&events, "bad", 2))).await;
    assert_eq!((result, log, seconds), (Err("bad".into()), String::new(), 2));
    assert_eq!(events.take(), ["bad", "slow"]);
}

#[tokio::test(start_paused = true)]
async fn a_race_drops_the_loser_and_frees_its_handler() {
    let events = Events::default();
    let (((result, log), _), seconds) = handled!(race(work(&events, "slow", 9), work(&events, "fast", 1))).await;
    assert_eq!((result, log, seconds, events.take()), (Ok("fast"), "fast".into(), 1, vec!["fast", "slow"]));

    let program = eff!(async {
        let timeout = eff!(async {
            sleep(Duration::from_secs(1)).await;
            0
        });
        race(Remote::exclusive(9), timeout).perform() + Remote::exclusive(2).perform()
    });
    assert_eq!(timed(program.handle(Remote, Service::default())).await, (20, 3));
}

#[tokio::test(start_paused = true)]
async fn mapping_keeps_the_order_and_the_limit() {
    let run = |limit| timed(map_concurrent([4, 1, 1, 1, 1], limit, Remote::shared).handle(Remote, Service::default()));
    let answers = vec![40, 10, 10, 10, 10];
    assert_eq!(
        [run(1).await, run(2).await, run(usize::MAX).await],
        [8, 4, 4].map(|seconds| (answers.clone(), seconds))
    );
    assert_eq!(map_concurrent([0_u8; 0], 1, pure).await, [0_u8; 0]);

    let mut service = Service::default();
    assert_eq!(map_concurrent(0..200, 50, |_| Remote::exclusive(1)).handle(Remote, &mut service).await.len(), 200);
    assert_eq!(service.0, 200);
}

#[tokio::test(start_paused = true)]
async fn an_abort_in_a_mapping_starts_no_more() {
    let events = Events::default();
    let jobs =
        map_concurrent([("slow", 9), ("bad", 1), ("never", 0)], 2, |(name, seconds)| work(&events, name, seconds));
    assert_eq!(handled!(jobs).await.0.0.0, Err("bad".into()));
    assert_eq!(events.take(), ["bad", "slow"]);
}

#[test]
#[should_panic(expected = "a limit of at least 1")]
fn a_limit_of_zero_is_refused() {
    drop(map_concurrent([1], 0, pure));
}

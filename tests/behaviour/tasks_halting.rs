//! How an async body ends when a block or a closure aborts, or when it is cancelled.

use crate::on_drop::OnDrop;
use crate::support::{Count, Failure, Log, poll_once, ready};
use futures::StreamExt;
use futures::stream::{FuturesUnordered, iter};
use graded::prelude::*;
use graded::task::{AsyncEff, bracket, finally, join, map_concurrent, race};
use std::future::pending;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::time::Duration;
use tokio::sync::Semaphore;
use tokio::task::yield_now;
use tokio::time::{sleep, timeout};

/// As many jobs as a busy service has.
const MANY: u64 = 2_000;

#[effectful(Tell<Count>)]
async fn job() {
    finally(
        eff!(async { pending::<()>().await }),
        eff!(async {
            sleep(Duration::from_secs(1)).await;
            tell(Count, 1).perform()
        }),
    )
    .perform();
}

#[effectful(Raise<Failure>)]
fn fail() {
    raise(Failure, "stop".into()).perform()
}

#[effectful(Tell<Count>, ..E)]
async fn guarded<E>(work: impl AsyncEff<E, ()>) {
    let _guard = OnDrop(|| tell(Count, 1).perform());
    work.perform();
}

#[effectful]
async fn never() {
    pending::<()>().await;
}

/// Runs work that must end with the error, and gives the count.
async fn stopped<E, A>(work: impl AsyncEff<E, A>) -> u64
where
    E: graded::Subset<Effects![Tell<Count>, Raise<Failure>]>,
{
    let work = work.sub::<Effects![Tell<Count>, Raise<Failure>]>().catch(Failure).listen(Count);
    let (result, count) = timeout(Duration::from_secs(3600), work).await.expect("it hangs");
    assert_eq!(result.err().as_deref(), Some("stop"));
    count
}

#[tokio::test(start_paused = true)]
async fn an_abort_from_a_closure_runs_the_clean_ups_beside_it() {
    let blocks = eff!(async {
        let stop = || fail().perform();
        let jobs = FuturesUnordered::from_iter((0..MANY).map(|_| async { job().perform() }));
        tokio::join!(jobs.count(), async {
            sleep(Duration::from_secs(1)).await;
            stop();
        });
    });
    assert_eq!(stopped(blocks).await, MANY);

    let callback = eff!(async {
        let each = |n| {
            if n == MANY {
                fail().perform();
            }
            job()
        };
        map_concurrent(0.., usize::MAX, each).perform()
    });
    assert_eq!(stopped(callback).await, MANY);

    let branch = eff!(async { join(job(), pure(()).map(|()| fail().perform())).perform() });
    assert_eq!(stopped(branch).await, 1);
}

#[tokio::test(start_paused = true)]
async fn a_closure_that_aborts_in_a_callee_runs_the_callees_clean_ups() {
    #[effectful(Tell<Count>)]
    async fn callee(stop: &(dyn Fn() + Sync)) {
        futures::join!(async { job().perform() }, async { stop() });
    }
    assert_eq!(stopped(eff!(async { callee(&|| fail().perform()).perform() })).await, 1);
}

#[tokio::test(start_paused = true)]
async fn a_clean_up_gets_what_halted_steps_and_blocks_were_holding() {
    let pool = Semaphore::new(3);
    let hold = async || {
        let _permit = pool.acquire().await;
        pending::<()>().await;
    };
    let work = eff!(async {
        let release = eff!(async { tell(Count, pool.acquire_many(3).await.unwrap().num_permits() as u64).perform() });
        tokio::join!(
            async { finally(eff!(async { pending::<()>().await }), release).perform() },
            async { eff!(async { hold().await }).perform() },
            async {
                hold().await;
                tell(Count, 100).perform();
            },
            async {
                let _permit = pool.acquire().await;
                yield_now().await;
                fail().perform();
            },
        );
    });
    assert_eq!(stopped(work).await, 3);
}

#[tokio::test(start_paused = true)]
async fn a_clean_up_may_have_steps_of_the_body_around_it_and_may_abort_by_one() {
    let work = |aborts: bool| {
        eff!(async move {
            let block = async {
                sleep(Duration::from_secs(1)).await;
                tell(Count, 10).perform();
                if aborts {
                    fail().perform();
                }
            };
            let release = |()| {
                tell(Count, 1).perform();
                eff!(async move { block.await })
            };
            finally(bracket(pure(()), |()| job(), release), tell(Count, 100)).perform();
        })
    };
    assert_eq!(stopped(join(work(false), fail())).await, 112);
    assert_eq!(stopped(race(work(true), pure(()))).await, 112);
}

#[tokio::test(start_paused = true)]
async fn a_clean_up_is_reached_after_the_tasks_budget_is_spent() {
    let work = eff!(async {
        let selecting = async {
            tokio::select! { () = async { job().perform() } => {} () = pending() => {} }
        };
        futures::join!(selecting, async {
            while poll_once(pin!(tokio::task::coop::consume_budget())).is_ready() {}
            fail().perform();
        });
    });
    assert_eq!(stopped(work).await, 1);
}

#[tokio::test(start_paused = true)]
async fn a_body_ends_even_if_no_poll_reaches_a_clean_up() {
    let work = |is_direct: bool| {
        eff!(async move {
            let mut jobs = iter([0, 1])
                .map(|n| async move {
                    if n == 1 {
                        job().perform()
                    }
                })
                .buffer_unordered(2);
            jobs.next().await;
            assert!(futures::poll!(jobs.next()).is_pending());
            if is_direct { fail().perform() } else { async { fail().perform() }.await }
        })
    };
    assert_eq!(ready(work(true).catch(Failure).listen(Count)), (Err("stop".into()), 0));
    assert_eq!(stopped(work(false)).await, 0);
}

#[tokio::test(start_paused = true)]
async fn a_guard_performs_however_this_crate_ends_its_body() {
    assert_eq!(stopped(guarded(guarded(fail()))).await, 2);
    assert_eq!(stopped(join(guarded(guarded(never())), fail())).await, 2);
    assert_eq!(stopped(eff!(async { guarded(pure(()).map(|()| fail().perform())).perform() })).await, 1);
    assert_eq!(
        stopped(eff!(async {
            tokio::join!(async { guarded(never()).perform() }, async {
                yield_now().await;
                fail().perform()
            })
        }))
        .await,
        1
    );

    let aborting = eff!(async {
        let _guard = OnDrop(|| fail().perform());
        pending::<()>().await;
    });
    assert_eq!(stopped(race(guarded(aborting), pure(()))).await, 1);
}

#[test]
fn no_branch_performs_after_a_block_in_another_has_aborted() {
    let pair = eff!(async {
        let block = async { fail().perform() };
        join(eff!(async move { block.await }), tell(Log, "sibling".into())).perform();
    });
    let many = eff!(async {
        let each = |n| {
            let block = async move {
                if n == 0 {
                    fail().perform()
                }
            };
            finally(eff!(async move { block.await }), tell(Log, format!("{n}")))
        };
        map_concurrent(0..3, 3, each).perform();
    });
    assert_eq!(ready(pair.catch(Failure).listen(Log)), (Err("stop".into()), String::new()));
    assert_eq!(ready(many.catch(Failure).listen(Log)), (Err("stop".into()), "0".into()));
}

#[tokio::test]
async fn catching_the_unwinding_does_not_catch_the_abort() {
    let work = eff!(async {
        drop(catch_unwind(AssertUnwindSafe(|| fail().perform())));
        tell(Count, 1).perform();
    });
    assert_eq!(stopped(work).await, 0);
}

#[test]
fn an_abort_leaves_a_nested_executor() {
    use futures::executor::block_on;

    for way in 0..3 {
        let work = eff!(async {
            let stop = || fail().perform();
            match way {
                0 => block_on(async { fail().perform() }),
                1 => block_on(async { stop() }),
                _ => drop(block_on(join(pure(()).map(|()| stop()), pure(())))),
            }
        });
        assert_eq!(ready(work.catch(Failure)), Err("stop".into()), "{way}");
    }
}

#[test]
fn a_closure_that_is_called_on_another_thread_panics() {
    let work = eff!(async { std::thread::scope(|threads| threads.spawn(|| tell(Count, 1).perform()).join().is_err()) });
    assert_eq!(ready(work.listen(Count)), (true, 0));
}

#[test]
fn it_does_so_from_a_body_that_has_no_closure() {
    let work = eff!(async { futures::executor::block_on(async { fail().perform() }) });
    assert_eq!(ready(work.catch(Failure)), Err("stop".into()));
}

#[tokio::test(start_paused = true)]
async fn a_guard_performs_when_a_body_drops_its_step() {
    let work = eff!(async {
        _ = timeout(Duration::from_secs(1), async { guarded(guarded(never())).perform() }).await;
        let mut stopped = iter(0..3).map(|_| async { guarded(never()).perform() }).buffered(3);
        assert!(futures::poll!(stopped.next()).is_pending());
        Some(()).map(|()| fail().perform())
    });
    assert_eq!(stopped(work).await, 5);
}

#[test]
fn a_guard_performs_when_a_branch_beside_it_panics() {
    #[effectful(State<Count>)]
    async fn lane(n: u8) {
        let _guard = OnDrop(|| modify(Count, |count| *count += 1).perform());
        assert!(n < 2, "lane");
        pending::<()>().await;
    }
    let mut count = 0;
    let work = join(lane(0), eff!(async { map_concurrent(0..3, 3, lane).perform() })).with_state_mut(Count, &mut count);
    assert_eq!(crate::support::panic_message(|| ready(work)), "lane");
    assert_eq!(count, 4);
}

#[tokio::test(start_paused = true)]
async fn a_guard_performs_from_the_output_of_a_branch_and_hides_no_abort() {
    let work = eff!(async {
        let guard = OnDrop(|| tell(Count, 1).perform());
        drop(join(pure(guard), finally(never(), fail())).perform());
    });
    assert_eq!(stopped(race(work, pure(()))).await, 1);
}

#[tokio::test(start_paused = true)]
async fn a_clean_up_can_wait_for_a_plain_future_beside_it() {
    let (requests, mut queue) = tokio::sync::mpsc::channel::<tokio::sync::oneshot::Sender<u64>>(1);
    let work = eff!(async {
        let connection = async {
            while let Some(reply) = queue.recv().await {
                sleep(Duration::from_secs(1)).await;
                _ = reply.send(7);
            }
        };
        let rollback = eff!(async {
            let (reply, answer) = tokio::sync::oneshot::channel();
            requests.send(reply).await.unwrap();
            tell(Count, answer.await.unwrap()).perform();
        });
        tokio::join!(connection, async { finally(never(), rollback).perform() }, async {
            yield_now().await;
            fail().perform();
        });
    });
    assert_eq!(stopped(work).await, 7);
}

#[tokio::test(start_paused = true)]
async fn a_clean_up_that_starves_another_does_not_lose_it() {
    let greedy = || {
        eff!(async {
            for _ in 0..200_000 {
                tokio::task::coop::consume_budget().await;
            }
        })
    };
    let work = eff!(async {
        let selecting = async {
            tokio::select! { () = async { job().perform() } => {} () = pending() => {} }
        };
        futures::join!(async { finally(never(), greedy()).perform() }, selecting, async { fail().perform() });
    });
    assert_eq!(stopped(work).await, 1);
}

#[tokio::test(start_paused = true)]
async fn each_clean_up_is_polled_only_when_it_is_woken() {
    let polls = std::cell::Cell::new(0);
    let job = |n| {
        let mut nap = Box::pin(sleep(Duration::from_secs(n)));
        let polls = &polls;
        let counted = std::future::poll_fn(move |cx| {
            polls.update(|polls| polls + 1);
            nap.as_mut().poll(cx)
        });
        finally(never(), eff!(async move { counted.await }))
    };
    let blocks =
        eff!(async { FuturesUnordered::from_iter((0..MANY).map(|n| async move { job(n).perform() })).count().await });
    stopped(join(
        join(blocks, map_concurrent(0..MANY, usize::MAX, job)),
        eff!(async {
            sleep(Duration::from_millis(1)).await;
            fail().perform()
        }),
    ))
    .await;
    assert!((2 * MANY..8 * MANY).contains(&polls.get()), "{}", polls.get());
}

#[test]
fn a_macro_still_sees_a_block() {
    macro_rules! join {
        ($(async $block:block),*) => { ($(async { $block }.await),*) };
    }
    let work = eff!(async { join!(async { tell(Count, 1).perform() }, async { 2 }) });
    assert_eq!(ready(work.listen(Count)), (((), 2), 1));
}

//! Cooperative threads with fork and yield, as a handler that queues continuations.

use graded::control::{PauseOn, Step};
use graded::prelude::*;
use std::collections::VecDeque;

label!(Trace: Vec<String>);

type Thread = BoxEff<'static, Effects![Threads, Tell<Trace>], ()>;

#[effect(resumable)]
trait Threads {
    /// Starts `thread`, which waits for its turn.
    fn fork(thread: Thread);
    /// Lets the other threads run.
    fn yield_now();
}

/// Runs `main`, and all that it forks, in turns.
#[effectful(Tell<Trace>)]
fn schedule(main: Thread) {
    let mut ready = VecDeque::from([main.pause_on(Threads).boxed()]);
    while let Some(turn) = ready.pop_front() {
        match turn.perform() {
            Step::Done(()) => {}
            Step::Paused(ThreadsCall::YieldNow(k)) => ready.push_back(k.resume(()).boxed()),
            Step::Paused(ThreadsCall::Fork(thread, k)) => {
                ready.push_back(thread.pause_on(Threads).boxed());
                ready.push_front(k.resume(()).boxed());
            }
        }
    }
}

#[effectful(Threads, Tell<Trace>)]
fn worker(name: char, steps: u32) {
    for step in 1..=steps {
        tell(Trace, vec![format!("{name}{step}")]).perform();
        Threads::yield_now().perform();
    }
}

fn trace() -> String {
    let main = do_! {
        Threads::fork(worker('a', 3).boxed());
        Threads::fork(worker('b', 1).boxed());
        worker('m', 2)
    };
    schedule(main.boxed()).listen(Trace).run().1.join(" ")
}

fn main() {
    println!("{}", trace());
}

#[test]
fn threads_take_turns() {
    assert_eq!(trace(), "m1 a1 b1 m2 a2 a3");
}

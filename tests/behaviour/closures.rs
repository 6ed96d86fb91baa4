//! Steps inside closures.

use crate::support::{Count, Events, Failure, Limit, Lines, Log, Say, panic_message};
use graded::category::{Allow, Hlt, Tracked, halt_unless};
use graded::combinators::{bracket_mut, finally, for_each};
use graded::expose;
use graded::prelude::*;
use std::sync::Mutex;

#[effectful(Tell<Count>, Raise<Failure>)]
fn checked(n: i32) -> i32 {
    tell(Count, 1).perform();
    if n < 0 { raise(Failure, n.to_string()).perform() } else { n }
}

#[test]
fn higher_order_functions_are_polymorphic_as_they_are() {
    #[effectful(Tell<Count>, Raise<Failure>)]
    fn tidy(mut numbers: Vec<i32>) -> (Vec<i32>, i32) {
        numbers.retain(|&n| checked(n).perform() != 0);
        numbers.sort_by(move |a, b| checked(*b).perform().cmp(a));
        let nested = numbers.iter().flat_map(|&n| (0..n).map(move |m| checked(m).perform())).sum();
        (numbers, None.filter(|_: &i32| false).unwrap_or_else(|| checked(nested).perform()))
    }
    assert_eq!(tidy(vec![2, 0, 3]).catch(Failure).listen(Count).run(), (Ok((vec![3, 2], 4)), 10));
    assert_eq!(tidy(vec![2, -1, 3]).catch(Failure).listen(Count).run(), (Err("-1".into()), 2));
}

#[test]
fn every_kind_of_body_has_them() {
    #[effectful(..E)]
    fn polymorphic<E>(f: impl Fn(i32) -> impl Eff<E, i32>) -> i32 {
        [1, -2].map(|n| f(n).perform()).iter().sum()
    }

    #[effectful(Get<Limit>, explicit(Hlt))]
    fn explicit() -> Option<u64> {
        true.then(|| halt_unless(true, "").then(get(Limit)).perform())
    }

    struct Spelling;

    #[handler(Tell<Log>)]
    impl crate::support::SayHandler for Spelling {
        fn line(&mut self, text: &str) {
            text.chars().for_each(|letter| tell(Log, format!("{letter}.")).perform());
        }
    }

    let inferred = eff! { Some(()).map(|()| (ask(Limit).perform(), expose!([Hlt], halt_unless(true, "").perform()))) };
    assert_effects!(inferred, [Ask<Limit>, Hlt]);
    assert_eq!(polymorphic(checked).catch(Failure).listen(Count).run(), (Err("-2".into()), 2));
    assert_eq!(explicit().with_state(Limit, 3).run().0, Some(3));
    assert_eq!(Say::line("ab").handle(Say, Spelling).listen(Log).run().1, "a.b.");
}

#[test]
fn an_abort_drops_each_local_once_and_runs_the_clean_ups_on_its_way() {
    #[effectful(Raise<Failure>, Tell<Log>)]
    fn work(events: &Events) {
        let _body = events.guard("body");
        let fail = |_| {
            let _closure = events.guard("closure");
            raise(Failure, "stop".into()).perform();
        };
        let inner = finally(pure(()).map(fail), tell(Log, "inner ".into()));
        bracket_mut(pure(events.guard("resource")), |_: &mut _| inner, |_| tell(Log, "outer".into())).perform();
    }
    let events = Events::default();
    assert_eq!(work(&events).catch(Failure).listen(Log).run(), (Err("stop".into()), "inner outer".into()));
    assert_eq!(events.take(), ["closure", "resource", "body"]);
}

#[test]
fn an_abort_passes_the_other_bodies_that_it_meets() {
    #[effectful(Raise<Failure>)]
    fn descend(depth: u32, outer: &dyn Fn()) -> u32 {
        let own = || raise(Failure, depth.to_string()).perform();
        if depth == 0 {
            outer();
        }
        descend(depth - 1, if depth == 2 { &own } else { outer }).catch(Failure).perform().map_or(depth, |n| n)
    }
    assert_eq!(descend(2, &|| ()).catch(Failure).run(), Err("2".into()));
    assert_eq!(descend(3, &|| ()).catch(Failure).run(), Ok(3));
}

#[test]
fn a_panic_is_not_an_abort() {
    let work = eff! { [0].map(|_| if checked(1).perform() == 1 { panic!("real") }) };
    assert_eq!(panic_message(|| work.catch(Failure).listen(Count).run()), "real");
}

#[test]
fn a_lock_that_is_held_across_an_abort_is_poisoned() {
    let lock = Mutex::new(-1);
    let work = eff! { lock.lock().map(|guard| checked(*guard).perform()).is_ok() };
    assert!(work.catch(Failure).listen(Count).run().0.is_err() && lock.is_poisoned());
}

#[test]
fn reaching_what_is_already_borrowed_names_the_cause() {
    let variable = eff! {
        let read = || get(Count).perform();
        modify(Count, |count| *count += read()).perform();
    };
    assert!(panic_message(|| variable.with_state(Count, 0).run()).contains("variable that is lent to it"));

    let cell = Tracked::new(Count, 0);
    let tracked = eff! { cell.update(|count| *count += cell.load().perform()).perform() };
    assert!(
        panic_message(|| tracked.allow::<Effects![graded::category::Mut]>().run()).contains("variable that is lent")
    );

    #[effect]
    trait Visit {
        fn each(f: &dyn Fn());
    }

    #[handler]
    impl VisitHandler for Lines {
        fn each(&mut self, f: &dyn Fn()) {
            f();
        }
    }

    let handler = eff! { Visit::each(&|| Visit::each(&|| ()).perform()).perform() };
    assert!(panic_message(|| handler.handle(Visit, Lines::default()).run()).contains("whose handler is in use"));
}

#[test]
fn a_callback_of_a_combinator_may_perform_before_it_returns() {
    let work = eff! { for_each([1, -2, 3], |n| tell(Log, checked(n).perform().to_string())).perform() };
    assert_eq!(work.catch(Failure).listen(Log).listen(Count).run(), ((Err("-2".into()), "1".into()), 2));
}

#[test]
#[cfg(feature = "continuations")]
fn a_closure_cannot_pause_its_body_but_may_run_a_continuation_of_its_own() {
    use graded::control::{Generator, PauseOn, Step, Yield, YieldCall};

    let data = [1];
    let scoped = eff! { std::thread::scope(|_| Yield::value(data[0]).perform()) };
    assert!(panic_message(|| Generator::new(scoped).next()).contains("cannot pause inside a closure"));

    let through_an_inner_one =
        eff! { Some(()).map(|()| Yield::value(1).pause_on(crate::continuations::Input).map(drop).perform()) };
    assert!(panic_message(|| Generator::new(through_an_inner_one).next()).contains("cannot pause inside a closure"));

    let own = eff! {
        let first = |n| match checked(n).bind(Yield::value).pause_on(Yield).perform() {
            Step::Paused(YieldCall::Value(n, _)) => n,
            Step::Done(()) => 0,
        };
        Yield::value([4].map(first)[0]).perform();
    };
    assert!(Generator::new(own.catch(Failure).listen(Count)).eq([4]));
}

#[cfg(feature = "async")]
mod in_async_bodies {
    use super::*;
    use graded::task::join;
    use tokio::task::yield_now;

    #[tokio::test]
    async fn a_closure_performs_ordinary_steps_and_may_abort() {
        #[effectful(Tell<Count>, Raise<Failure>)]
        async fn sum(numbers: &'static [i32]) -> i32 {
            let check = |n: &i32| checked(*n).perform();
            yield_now().await;
            numbers.iter().map(check).sum()
        }
        let run = |numbers| tokio::spawn(sum(numbers).catch(Failure).listen(Count));
        assert_eq!(run(&[1, 2]).await.unwrap(), (Ok(3), 2));
        assert_eq!(run(&[1, -2, 3]).await.unwrap(), (Err("-2".into()), 2));
    }

    #[test]
    fn it_cannot_wait_for_a_handler() {
        #[effect]
        trait Db {
            async fn write();
            fn size() -> usize;
        }

        #[handler]
        impl DbHandler for Lines {
            async fn write(&mut self) {
                std::future::pending::<()>().await;
            }

            fn size(&mut self) -> usize {
                0
            }
        }

        let both = join(Db::write(), eff!(async { Some(()).map(|()| Db::size().perform()) }));
        let message = panic_message(|| crate::support::poll_once(std::pin::pin!(both.handle(Db, Lines::default()))));
        assert!(message.contains("cannot wait for a handler"));
    }
}

mod own_perform {
    use super::*;

    struct Job(u32);

    impl Job {
        fn perform(&self) -> u32 {
            self.0
        }
    }

    struct Counter(u32);

    trait Task {
        fn perform(&mut self) -> u32;
    }

    impl Task for Counter {
        fn perform(&mut self) -> u32 {
            self.0 += 1;
            self.0
        }
    }

    struct Once(String);

    impl Once {
        fn perform(self) -> String {
            self.0
        }
    }

    struct Crew {
        job: Job,
        jobs: Vec<Job>,
    }

    impl Crew {
        #[effectful(Tell<Count>)]
        fn work(&self, given: Job, boxed: &mut dyn Task) -> Vec<u32> {
            let (made, mut counter) = (Job(1), Counter(0));
            let local = Job(10);
            let mut typed: Counter = Counter(0);
            let mut all: Vec<u32> = self.jobs.iter().map(|job| job.perform()).collect();
            all.extend((0..2).map(|n| self.job.perform() + self.jobs[n].perform() + given.perform() + local.perform()));
            all.extend((0..2).map(|_| typed.perform() + boxed.perform() + Job(100).perform()));
            all.extend([&mut counter].map(|counter| counter.perform()));
            [made].into_iter().for_each(|job| tell(Count, job.perform().into()).perform());
            all
        }
    }

    #[test]
    fn a_method_of_the_users_own_is_called_in_a_closure() {
        let crew = Crew { job: Job(1), jobs: vec![Job(2), Job(3)] };
        assert_eq!(crew.work(Job(20), &mut Counter(0)).listen(Count).run(), (vec![2, 3, 33, 34, 102, 104, 1], 1));
        let inferred = eff!({ [Once("a".into())].map(|once| once.perform()) });
        assert_effects!(inferred, []);
        assert_eq!(inferred.run(), ["a"]);
    }

    #[test]
    fn it_changes_the_variable_and_not_a_copy_or_another_of_its_name() {
        #[derive(Clone, Copy)]
        struct Tally(u32);

        impl Tally {
            fn perform(&mut self) -> u32 {
                self.0 += 1;
                self.0
            }
        }

        #[effectful]
        fn tallied(mut tally: Tally, job: Job, jobs: &[Job]) -> u32 {
            (0..3).for_each(|_| assert!(tally.perform() > 0));
            for mut other in [Tally(0), Tally(1)] {
                (0..2).for_each(|_| _ = other.perform());
                tally.0 += 10 * other.0;
            }
            let own = || job.perform();
            tally.0 + own() + own() + jobs.iter().map(|job| job.perform()).sum::<u32>()
        }
        assert_eq!(tallied(Tally(0), Job(100), &[Job(1000)]).run(), 1253);
    }

    #[test]
    fn a_step_may_be_a_part_of_a_temporary_or_of_a_type_with_a_gap() {
        let work = eff!({
            let second = |pair: (u8, _)| pair.1.perform();
            second((0, tell(Count, 1)));
            (10..11).for_each(|n: u8| (Say::line(&n.to_string()), 0).0.perform());
        });
        assert_eq!(
            work.handle_with(Say, Lines::default(), |lines, ()| lines.0).listen(Count).run(),
            (vec!["10".into()], 1)
        );
    }

    #[test]
    fn a_step_is_still_one_where_its_type_is_known_only_later() {
        #[effectful(Tell<Count>, ..E)]
        fn late<E>(given: impl Eff<E, ()>) {
            let (run, mut queue, pair) = (|step| step.perform(), Vec::new(), (tell(Count, 1), 0));
            let drain = |queue: Vec<_>| queue.into_iter().for_each(|step| step.perform());
            queue.push(tell(Count, 10));
            drain(queue);
            run(tell(Count, 100));
            Some(()).map(|()| (pair.0.perform(), given.perform())).unwrap();
        }
        assert_eq!(late(tell(Count, 1000)).listen(Count).run().1, 1111);
    }
}

#[test]
fn catching_the_unwinding_does_not_catch_the_abort() {
    fn isolated(work: impl FnOnce() -> i32) -> Option<Box<dyn std::any::Any + Send>> {
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).err()
    }

    #[effectful(Tell<Count>, Raise<Failure>)]
    fn goes_on(how: u8) {
        let payload = isolated(|| checked(-1).perform());
        match how {
            0 => drop(payload),
            1 => std::mem::forget(payload),
            2 => tell(Count, 10).perform(),
            3 => assert!(checked(1).perform() > 0),
            4 => (0..3).for_each(|_| drop(isolated(|| checked(-2).perform()))),
            _ => std::panic::resume_unwind(payload.unwrap()),
        }
    }
    for how in 0..6 {
        assert_eq!(goes_on(how).catch(Failure).listen(Count).run(), (Err("-1".into()), 1), "{how}");
    }
}

#[test]
fn a_release_may_perform_for_a_body_whose_closure_has_aborted() {
    let work = eff!({
        let release = |n| tell(Log, checked(n).perform().to_string());
        graded::combinators::bracket(pure(7), |n| pure(checked(-n).perform()), release).perform()
    });
    assert_eq!(work.catch(Failure).listen(Log).listen(Count).run(), ((Err("-7".into()), "7".into()), 2));
}

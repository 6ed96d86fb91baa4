//! The library's polymorphic functions.

use crate::support::{Count, Failure, Limit, Log, Unique};
use graded::combinators::*;
use graded::prelude::*;

#[test]
fn loops_are_stack_safe() {
    const MANY: u64 = 300_000;
    let program = eff! {
        for_each(0..MANY, |_| tell(Count, 1)).perform();
        let doubled = map(0..MANY, |n| pure(n * 2)).perform();
        let thirds = filter(doubled, |n: &u64| pure(n.is_multiple_of(3))).perform();
        let last = find(&thirds, |n: &&u64| pure(**n == 2 * MANY - 6)).perform().copied();
        (fold(thirds, 0, |count, _| pure(count + 1)).perform(), last)
    };
    assert_eq!(program.listen(Count).run(), ((MANY / 3, Some(2 * MANY - 6)), MANY));
}

#[test]
fn loops_stop_at_an_abort_or_a_find() {
    let checked = |n: u64| tell(Log, n.to_string()).then(when(n == 2, raise(Failure, "two".into())));
    assert_eq!(map(0.., checked).catch(Failure).listen(Log).run(), (Err("two".into()), "012".into()));
    let found = find(0.., |&n: &u64| tell(Log, n.to_string()).map(move |()| n == 1));
    assert_eq!(found.listen(Log).run(), (Some(1), "01".into()));
    assert_eq!(find([Unique(1)], |_: &Unique| pure(false)).run(), None);
}

#[test]
fn when_unless_and_zip() {
    let say = |text: &str| tell(Log, text.into());
    let program = zip(when(true, say("a")).then(when(false, say("b"))), unless(false, say("c")).then(ask(Limit)));
    assert_effects!(program, [Tell<Log>, Ask<Limit>]);
    assert_eq!(program.then(unless(true, say("d"))).provide(Limit, 1).listen(Log).run().1, "ac");
}

#[effectful(State<Count>, Raise<Failure>)]
fn flaky(failures: u64) -> &'static str {
    let attempt = modify(Count, |attempts| std::mem::replace(attempts, *attempts + 1)).perform();
    when(attempt < failures, raise(Failure, format!("attempt {attempt}"))).perform();
    "ok"
}

#[test]
fn retry_gives_up_with_the_last_error() {
    let run = |retries, failures| retry(Failure, retries, || flaky(failures)).catch(Failure).with_state(Count, 0).run();
    assert_eq!(run(5, 2), (Ok("ok"), 3));
    assert_eq!(run(2, 9), (Err("attempt 2".into()), 3));
    assert_eq!(run(0, 0), (Ok("ok"), 1));
}

#[test]
fn recover_removes_the_error_from_the_index() {
    let recovered = |failures| recover(Failure, flaky(failures), |error| tell(Log, error).map(|()| "fallback"));
    assert_effects!(recovered(0), [State<Count>, Tell<Log>]);
    assert_eq!(recovered(0).listen(Log).with_state(Count, 0).run().0, ("ok", String::new()));
    assert_eq!(recovered(1).listen(Log).with_state(Count, 0).run().0, ("fallback", "attempt 0".into()));
}

#[test]
fn results_and_options_become_raises() {
    assert_eq!(from_result(Failure, Err::<u8, _>("bad")).catch(Failure).run(), Err("bad".into()));
    assert_eq!(from_result(Failure, Ok::<_, String>(1)).catch(Failure).run(), Ok(1));
    assert_eq!(from_option(Failure, None::<u8>, || "none".into()).catch(Failure).run(), Err("none".into()));
    assert_eq!(from_option(Failure, Some(1), || unreachable!()).catch(Failure).run(), Ok(1));
}

#[test]
fn bracket_releases_once_and_sees_the_latest_state() {
    let run = |failures| {
        let release = |name: &'static str| get(Count).bind(move |count| tell(Log, format!("{name} at {count};")));
        bracket(pure("file"), |_| flaky(failures), release).catch(Failure).listen(Log).with_state(Count, 0).run().0
    };
    assert_eq!(run(0), (Ok("ok"), "file at 1;".into()));
    assert_eq!(run(1), (Err("attempt 0".into()), "file at 1;".into()));
}

#[test]
fn bracket_does_not_release_what_it_did_not_acquire() {
    let program = bracket(flaky(1), pure, |_| tell(Log, "released".into()));
    assert_eq!(
        program.catch(Failure).listen(Log).with_state(Count, 0).run().0,
        (Err("attempt 0".into()), String::new())
    );
}

#[test]
fn bracket_lends_a_resource_that_is_not_clone() {
    #[effectful(Raise<Failure>)]
    fn spoil(token: &mut Unique) {
        token.0 += 1;
        raise(Failure, "spoilt".into()).perform()
    }

    let release = |token: Unique| put(Count, token.0.into());
    assert_eq!(
        bracket_mut(pure(Unique(1)), spoil, release).catch(Failure).with_state(Count, 0).run(),
        (Err("spoilt".into()), 2)
    );
    let grow = borrowing_mut(|token: &mut Unique| eff!(move { token.0 *= 5 }).boxed());
    assert_eq!(bracket_mut(pure(Unique(1)), grow, release).with_state(Count, 0).run(), ((), 5));
}

#[test]
fn an_abort_of_the_cleanup_replaces_the_first_and_leaves_no_trace() {
    label!(First: u8);
    label!(Second: u8);
    label!(Third: u8);
    let both = || finally(raise(First, 1).map(drop), raise(Second, 2).map(drop));
    assert_eq!(both().catch(First).catch(Second).run(), Err(2));
    assert_eq!(both().catch(Second).catch(First).run(), Ok(Err(2)));

    let later = both().catch(Second).then(raise(Third, 3)).map(drop);
    assert_eq!(later.catch(First).catch(Third).run(), Err(3));
}

#[test]
fn a_cleanup_may_catch_errors_of_its_own() {
    let cleanup = raise(Failure, "inner".into()).catch(Failure).map(drop);
    assert_eq!(finally(raise(Failure, "outer".into()).map(drop), cleanup).catch(Failure).run(), Err("outer".into()));
}

//! The syntax of `do_!`.

use crate::support::{Count, Failure, Limit, Log, Unique};
use graded::prelude::*;

#[test]
fn the_index_is_the_union_of_the_steps() {
    let increment = || get(Count).bind(|n| put(Count, n + 1));
    let program = do_! {
        increment();
        increment();
        n <- get(Count);
        let text = format!("n={n}");
        tell(Log, text);
        tell(Log, "!".to_string());
        pure(n * 10)
    };
    assert_effects!(program, [Tell<Log>, State<Count>]);
    assert_eq!(program.listen(Log).with_state(Count, 0).run(), ((20, "n=2!".to_string()), 2));
}

#[test]
fn binds_take_any_irrefutable_pattern_and_a_type() {
    struct Point {
        x: u8,
        y: u8,
    }
    let program = do_! {
        (a, [b, ..]) <- pure((1, [2, 0, 0]));
        Point { x, y: c } <- pure(Point { x: 3, y: 4 });
        &d <- pure(&5);
        (Ok(e) | Err(e)) <- pure(Ok::<u8, u8>(6));
        _ <- pure(Unique(0));
        mut all: Vec<u8> <- pure([a, b, x, c, d, e].into_iter().collect());
        last: Option<Vec<u8>><-pure(None);
        all.push(7);
        pure((all, last))
    };
    assert_eq!(program.run(), (vec![1, 2, 3, 4, 5, 6, 7], None));
}

#[test]
fn plain_statements_items_and_loops_run_in_order() {
    let program = do_! {
        n <- get(Count);
        use std::fmt::Write;
        const STEP: u64 = 2;
        fn double(n: u64) -> u64 { n * STEP }
        let Some(half) = n.checked_div(2) else { unreachable!() };
        let mut text = String::new();
        for i in 0..half {
            write!(text, "{}", double(i)).unwrap();
        }
        assert!(half < n);
        tell(Log, text);
    };
    assert_eq!(program.listen(Log).with_state(Count, 6).run(), (((), "024".to_string()), 6));
}

#[test]
fn branches_of_an_if_have_their_own_effects() {
    let classify = |n: u64| {
        do_! {
            if n == 0 { tell(Log, "zero".into()) }
            size <- if n > 100 {
                raise(Failure, "huge".into())
            } else if let Some(rest) = n.checked_sub(10) {
                limit <- ask(Limit);
                pure(rest.min(limit))
            } else {
                get(Count)
            };
            pure(size + 1)
        }
    };
    assert_effects!(classify(0), [Tell<Log>, Raise<Failure>, Ask<Limit>, Get<Count>]);
    let run = |n| classify(n).catch(Failure).provide(Limit, 5).listen(Log).with_state(Count, 7).run().0;
    assert_eq!(run(0), (Ok(8), "zero".into()));
    assert_eq!(run(50), (Ok(6), String::new()));
    assert_eq!(run(101), (Err("huge".into()), String::new()));
}

#[test]
fn arms_of_a_match_have_their_own_effects() {
    let step = |command: &'static str| {
        do_! {
            match command.split_once(' ') {
                Some(("set", n)) => put(Count, n.parse().unwrap()).map(|()| 0),
                Some(("say", text)) if !text.is_empty() => {
                    tell(Log, text.into());
                    pure(1)
                }
                Some(("never", _)) => unreachable!("not in this test"),
                Some(_) => raise(Failure, command.into()),
                None => match command {
                    "limit" => ask(Limit),
                    _ => get(Count),
                },
            }
        }
    };
    assert_effects!(step(""), [State<Count>, Tell<Log>, Raise<Failure>, Ask<Limit>]);
    let run = |command| step(command).catch(Failure).provide(Limit, 5).listen(Log).with_state(Count, 7).run();
    assert_eq!(run("set 3"), ((Ok(0), String::new()), 3));
    assert_eq!(run("say hi"), ((Ok(1), "hi".into()), 7));
    assert_eq!(run("say ").0.0, Err("say ".into()));
    assert_eq!([run("limit").0.0, run("count").0.0], [Ok(5), Ok(7)]);
}

#[test]
fn a_discarded_branch_may_have_any_value() {
    let program = do_! {
        n <- get(Count);
        if n > 1 { get(Count) } else { tell(Log, "small".into()) }
        if n > 5 { panic!("too large") }
        match n { 0 => raise(Failure, "zero".into()), _ => () }
        pure(n)
    };
    assert_eq!(program.catch(Failure).listen(Log).with_state(Count, 1).run(), ((Ok(1), "small".into()), 1));
}

#[test]
fn blocks_nest_and_may_be_empty() {
    let program = do_! {
        a <- { put(Count, 2); get(Count) };
        b <- do_! { n <- get(Count); pure(n + 1) };
        () <- do_! {};
        c <- match a { 2 => pure(1), _ => pure(2) }.map(|n| n * 4);
        pure([a, b, c])
    };
    assert_eq!(program.with_state(Count, 0).run().0, [2, 3, 4]);
}

//! The programs of the article on typing algebraic effects in Joujou.
//!
//! The rejected `Exit` program and the escaping local effect are in `tests/ui/polymorphism`.

use crate::support::{Count, Limit, Log};
use graded::Subset;
use graded::prelude::*;
use graded::{BoxFn, Protect};
use std::rc::Rc;

#[test]
fn get_resumed_with_6_gives_42() {
    #[effect]
    trait Number {
        fn get() -> i32;
    }

    struct Six;

    #[handler]
    impl NumberHandler for Six {
        fn get(&mut self) -> i32 {
            6
        }
    }

    assert_eq!(eff! { Number::get().perform() * 7 }.handle_with(Number, Six, |_, x| x).run(), 42);
}

#[effectful(..E, ..F)]
fn compose<E, F, A, B, C>(f: impl Fn(B) -> impl Eff<E, C>, g: impl Fn(A) -> impl Eff<F, B>, x: A) -> C {
    f(g(x).perform()).perform()
}

#[effectful(..E)]
fn iter<E, A>(n: u32, f: impl Fn(A) -> impl Eff<E, A>, x: A) -> A {
    if n == 0 {
        return x;
    }
    let next = f(x).perform();
    iter(n - 1, f, next).perform()
}

#[effectful(..E)]
fn double<E, A>(f: impl Fn(A) -> impl Eff<E, A>, x: A) -> A {
    iter(2, f, x).perform()
}

#[effectful(Tell<Log>)]
fn noisy_successor(n: u64) -> u64 {
    tell(Log, n.to_string()).perform();
    n + 1
}

#[test]
fn compose_iter_and_double_keep_their_general_types() {
    let quiet = double(|n| pure(n * 3), 1);
    let noisy = double(noisy_successor, 1);
    let both = compose(noisy_successor, |n: u64| asks(Limit, move |limit| n * limit), 2);
    assert_effects!(quiet, []);
    assert_effects!(noisy, [Tell<Log>]);
    assert_effects!(both, [Tell<Log>, Ask<Limit>]);
    assert_eq!(quiet.run(), 9);
    assert_eq!(noisy.listen(Log).run(), (3, "12".into()));
    assert_eq!(both.provide(Limit, 4).listen(Log).run(), (9, "8".into()));
}

/// `compose f g`, which does nothing until it has its last argument.
fn composed<'a, E: Subset<E> + 'a, A: 'a, B: 'a, C: 'a>(
    f: BoxFn<'a, B, E, C>,
) -> impl FnOnce(BoxFn<'a, A, E, B>) -> BoxFn<'a, A, E, C> {
    |g| {
        let both = Rc::new((f, g));
        BoxFn::new(move |x| apply_both(Rc::clone(&both), x))
    }
}

#[effectful(..E)]
fn apply_both<E, A, B, C>(both: Rc<(BoxFn<'_, B, E, C>, BoxFn<'_, A, E, B>)>, x: A) -> C {
    both.0.call(both.1.call(x).perform()).perform()
}

/// `iter n`, which waits for a function and then for a value.
fn iterated<'a, E: Subset<E> + 'a, A: 'a, M: Eff<E, A> + 'a>(n: u32) -> impl Fn(fn(A) -> M) -> BoxFn<'a, A, E, A> {
    move |f| BoxFn::new(move |x| iter(n, f, x))
}

#[test]
fn a_partial_application_has_no_effect_and_keeps_those_of_its_function() {
    let (quiet, noisy) = (iterated(2)(|n: u64| pure(n * 3)), iterated(2)(noisy_successor));
    assert_effects!(quiet.call(1), []);
    assert_effects!(noisy.call(1), [Tell<Log>]);
    assert_eq!((quiet.call(1).run(), quiet.call(2).run()), (9, 18));
    let both = composed(noisy)(BoxFn::new(|n: u64| pure(n * 10)));
    assert_effects!(both.call(1), [Tell<Log>]);
    assert_eq!(both.call(1).listen(Log).run(), (12, "1011".into()));
}

#[test]
fn a_less_effectful_function_fits() {
    type Allowed = Effects![Tell<Log>, State<Count>];

    #[effectful(..Allowed)]
    fn apply(f: impl Fn(u64) -> impl Eff<Allowed, u64>) -> u64 {
        f(1).bind(&f).perform()
    }

    let callbacks: Vec<BoxFn<'_, u64, Allowed, u64>> =
        vec![BoxFn::new(pure), BoxFn::new(noisy_successor), BoxFn::new(|n| inspect(Count, move |count| n * count))];
    let program = eff! {
        let mut n = apply(pure).perform() + apply(noisy_successor).perform();
        for callback in &callbacks {
            n = callback.call(n).perform();
        }
        n
    };
    assert_eq!(program.listen(Log).with_state(Count, 10).run(), ((50, "124".into()), 10));
}

label!(Exit<T>: T);

/// The article's `g`, which handles its callback's `Exit` on purpose.
#[effectful(..E)]
fn handling<E, A>(f: impl Fn() -> impl Eff<Effects![Raise<Exit<A>>, ..E], A>) -> A {
    f().catch(Exit::<A>).perform().unwrap_or_else(|value| value)
}

/// The same body. Its handler is for its own `Exit`, so the callback's passes.
#[expect(deprecated, reason = "the handler is meant to be passed")]
#[effectful(..E)]
fn passing<E, A>(f: impl Fn() -> impl Eff<E, A>) -> A {
    f().catch(Exit::<A>).perform().unwrap_or_else(|value| value)
}

#[test]
fn each_exit_goes_to_the_handler_of_its_own_type() {
    let compared = passing(|| raise(Exit, false).map(|_| 6)).map(|n| n < 7);
    assert_effects!(compared, [Raise<Exit<bool>>]);
    assert_eq!(compared.catch(Exit).run(), Err(false));

    let caught = handling(|| tell(Log, "before".into()).then(raise(Exit, 9)).map(|_| 6)).map(|n| n < 7);
    assert_effects!(caught, [Tell<Log>]);
    assert_eq!(caught.listen(Log).run(), (false, "before".into()));
    assert_eq!(handling(|| pure(6)).run(), 6);
}

#[test]
fn protect_hides_an_effect_from_the_nearest_handler() {
    let hidden = raise(Exit, false).map(|_| 6).protect::<Raise<Exit<bool>>>();
    let compared = hidden.catch(Exit::<i32>).map(|n| n < Ok(7)).unprotect::<Raise<Exit<bool>>>();
    assert_eq!(compared.catch(Exit).run(), Err(false));
}

#[test]
fn a_local_effect_works_under_its_handler() {
    #[effectful(..E)]
    fn first_above<E>(limit: u64, f: impl Fn(u64) -> impl Eff<E, u64>) -> Option<u64> {
        label!(Found: u64);
        let scan = eff! {
            for n in 0..9 {
                if f(n).perform() > limit {
                    raise(Found, n).perform();
                }
            }
        };
        scan.catch(Found).perform().err()
    }

    // The inner call's `Found` is the same label, and the outer call's handler never sees it.
    let nested = first_above(1, |n| first_above(n * n, pure).map(|found| found.unwrap_or(0)));
    assert_eq!(nested.run(), Some(1));
}

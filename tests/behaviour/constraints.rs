//! `Lacks` and `ReadOnly`. The exhaustive check of `Lacks` on plain sets is in `sets.rs`.

use crate::support::{Count, Failure, Limit, Log, Say};
use graded::Protected;
use graded::category::{Hlt, Ld, Mut};
use graded::prelude::*;
use static_assertions::{assert_impl_all, assert_not_impl_any};

assert_impl_all!(Effects![Get<Count>, Ask<Limit>, Ld, Hlt]: ReadOnly);
assert_impl_all!(Effects![]: ReadOnly, Lacks<Say>);
assert_not_impl_any!(Effects![Ask<Limit>, Put<Count>]: ReadOnly);
assert_not_impl_any!(Effects![State<Count>]: ReadOnly, Lacks<Get<Count>>, Lacks<Put<Count>>);
assert_not_impl_any!(Effects![Tell<Log>]: ReadOnly);
assert_not_impl_any!(Effects![Say]: ReadOnly);
assert_not_impl_any!(Effects![Mut]: ReadOnly);
assert_not_impl_any!(Effects![Protected<Put<Count>>]: ReadOnly, Lacks<Mut>, Lacks<Put<Count>>);

type Noisy = Effects![Say, Tell<Log>];

#[effectful(..E)]
fn innermost<E: ReadOnly + Lacks<Noisy>>(work: impl Eff<E, u64>) -> u64 {
    work.perform()
}

#[effectful(..E, Ask<Limit>)]
fn middle<E: ReadOnly + Lacks<Noisy>>(f: impl Fn() -> impl Eff<E, u64>) -> u64 {
    innermost(f().bind(|n| asks(Limit, move |limit| n + limit))).perform()
}

#[effectful(..E, Ask<Limit>, Raise<Failure>)]
fn outermost<E>(f: impl Fn() -> impl Eff<E, u64>) -> u64
where
    E: ReadOnly + Lacks<Noisy>,
{
    middle(f).perform()
}

#[test]
fn constraints_pass_through_polymorphic_calls() {
    let program = outermost(|| get(Count));
    assert_effects!(program, [Get<Count>, Ask<Limit>, Raise<Failure>]);
    assert_eq!(program.catch(Failure).provide(Limit, 1).with_state(Count, 2).run(), (Ok(3), 2));
}

#[test]
fn an_effect_that_is_handled_first_does_not_count() {
    let work = tell(Log, "inside".into()).then(put(Count, 5)).listen(Log).with_state(Count, 0).map(|(_, count)| count);
    assert_eq!(innermost(work).run(), 5);
}

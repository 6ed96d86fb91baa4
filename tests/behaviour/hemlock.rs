//! The rules of Hemlock's *Effects and mutability*. What they forbid is in `tests/ui/hemlock`.

use crate::support::{Count, Failure, Limit, Log, holds};
use graded::category::*;
use graded::message::{Global, Immutable, Routine, channel};
use graded::os::{Clock, Console, Environment, FileRead, FileWrite, Io, Memory, Process, Random, WithIo};
use graded::prelude::*;
use graded::{Subset, category, conceal, expose};
use static_assertions::{assert_impl_all, assert_not_impl_any, assert_type_eq_all};
use std::cell::Cell;
use std::sync::{Arc, Mutex};

label!(Array: Vec<u64>);

category!(Audit);
category!(Network: Os);
category!(Ping: Network);
category!(conceal Gc);
category!(expose Trace);
category!(concealable Quiet = [Gc, Trace, Hlt]);

assert_type_eq_all!(Effects![Ld, Mut], Effects![Mut]);
assert_type_eq_all!(Rt, Effects![Ld, Mut, Alloc, Hlt]);
assert_type_eq_all!(Effects![Load<Array>, Store<Array>], Effects![Store<Array>]);
assert_type_eq_all!(Effects![..Quiet, Audit], Effects![Audit, Gc, Trace, Hlt]);

assert_impl_all!(Effects![Load<Array>]: Subset<Effects![Store<Array>]>, Subset<Effects![Ld]>, Subset<Effects![Mut]>);
assert_impl_all!(Effects![Store<Array>, Store<Count>, Ld]: Subset<Rt>);
assert_impl_all!(Effects![Ping]: Subset<Effects![Network]>, Subset<Effects![Os]>, Lacks<Rt>);
assert_not_impl_any!(Effects![Store<Array>]: Subset<Effects![Ld]>, Subset<Effects![Load<Array>]>, Subset<Effects![Store<Count>]>);
assert_not_impl_any!(Effects![Mut]: Subset<Effects![Store<Array>]>, Subset<Effects![Ld]>, Lacks<Store<Array>>);
assert_not_impl_any!(Effects![Ping]: Lacks<Os>, Lacks<Network>);
assert_impl_all!(Effects![Ask<Limit>, Raise<Failure>, ..Io]: Lacks<Rt>, Lacks<Ld>);
assert_impl_all!(Effects![State<Count>, ..Rt]: Lacks<Os>);

#[test]
fn a_prohibited_category_rejects_each_of_its_effects() {
    macro_rules! rejected {
        ($category:ty: $($effect:ty),*) => {
            $(assert!(!holds!(Effects![$effect]: Lacks<$category>), stringify!($effect));)*
        };
    }
    rejected!(Ld: Ld, Mut, Load<Array>, Store<Array>, Get<Count>, Put<Count>, State<Count>, Tell<Log>);
    rejected!(Mut: Ld, Mut, Load<Array>, Store<Array>, Get<Count>, Put<Count>, State<Count>, Tell<Log>);
    rejected!(Os: Os, Console, FileRead, FileWrite, Environment, Clock, Random, Process);
    rejected!(Rt: Ld, Alloc, Hlt, State<Count>);
}

#[test]
fn precise_fits_general_and_general_fits_vague() {
    #[effectful(State<Array>)]
    fn f_precise(n: u64) {
        modify(Array, |array| array[0] += n).perform();
    }

    #[effectful(Store<Array>)]
    fn f_general(array: &Tracked<Array>, n: u64) {
        f_precise(n).in_cell(array).perform();
    }

    #[effectful(Mut)]
    fn f_vague(array: &Tracked<Array>, n: u64) -> Vec<u64> {
        f_general(array, n).perform();
        array.load().perform()
    }

    let array = Tracked::new(Array, vec![40]);
    assert_effects!(array.load(), [Load<Array>]);
    assert_effects!(array.store(vec![]), [Store<Array>]);
    assert_eq!(f_vague(&array, 2).allow::<Effects![Mut]>().run(), [42]);
}

#[test]
fn allow_removes_only_what_fits() {
    let cell = Tracked::new(Count, 1);
    let program = cell.load().then(cell.store(2)).then(mark(Ping)).then(mark(Audit)).then(get(Limit));
    assert_effects!(program.allow::<Effects![Os, Ld]>(), [Store<Count>, Audit, Get<Limit>]);
}

#[test]
fn effects_count_in_unreachable_code() {
    let cell = Tracked::new(Count, 1);
    let f = eff! {
        if false {
            cell.store(0).perform();
        }
        cell.load().perform()
    };
    assert_effects!(f, [Store<Count>]);
    assert_eq!(f.allow::<Rt>().run(), 1);
}

#[effectful(Store<Array>)]
fn g(array: &Tracked<Array>, (): ()) {
    array.update(|array| array[0] = 42).perform();
}

#[test]
fn a_partial_application_keeps_its_effects_latent() {
    let array = Tracked::new(Array, vec![0]);
    let f = eff! { |unit| g(&array, unit) };
    assert_effects!(f, []);
    let closure = f.run();
    assert_effects!(closure(()), [Store<Array>]);
    closure(()).allow::<Rt>().run();
    assert_eq!(array.into_inner(), [42]);
}

#[test]
fn a_struct_of_callbacks_keeps_their_effects() {
    label!(Assign<'a>: graded::BoxFn<'a, u64, Effects![Mut], ()>);

    struct Module<'a> {
        f: graded::BoxFn<'a, u64, Effects![Ld], u64>,
    }

    #[effectful(Store<Assign<'a>>)]
    fn make_m<'a>(x: &Tracked<Assign<'a>>, m: &'a Tracked<Count>) -> Module<'a> {
        x.store(graded::BoxFn::new(|u| m.store(u))).perform();
        Module { f: graded::BoxFn::new(|u| m.inspect(move |m| u * m)) }
    }

    let m = Tracked::new(Count, 42);
    let x = Tracked::new(Assign, graded::BoxFn::new(|_| pure(())));
    let module = make_m(&x, &m).allow::<Rt>().run();
    let assign = x.into_inner();
    assert_effects!(module.f.call(2), [Ld]);
    assert_effects!(assign.call(5), [Mut]);
    assert_eq!(assign.call(5).then(module.f.call(2)).allow::<Rt>().run(), 10);
}

#[test]
fn the_four_divs() {
    let check = |y: u64| halt_unless(y > 0, "division by zero");
    let (x, y) = (8, 2);
    let div = eff! { check(y).perform(); x / y };
    let div1 = eff! { expose!([Hlt], { check(y).perform(); x / y }) };
    let div2 = eff! { expose!([Hlt], { conceal!([Hlt], check(y).perform()); x / y }) };
    let div3 = eff! { expose!([Hlt], { conceal!([Hlt], expose!([Hlt], check(y).perform())); x / y }) };
    assert_effects!(div, []);
    assert_effects!(div1, [Hlt]);
    assert_effects!(div2, []);
    assert_effects!(div3, []);
    assert_eq!([div.run(), div1.allow::<Rt>().run(), div2.run(), div3.run()], [4; 4]);
}

#[test]
#[should_panic(expected = "division by zero")]
fn a_concealed_halt_still_halts() {
    #[effectful]
    fn div(x: u64, y: u64) -> u64 {
        halt_unless(y > 0, "division by zero").perform();
        x / y
    }
    div(1, 0).run();
}

#[test]
fn each_effect_has_its_own_default() {
    let all = || mark(Gc).then(mark(Trace)).then(mark(Audit)).then(allocate(|| ()));
    assert_effects!(eff! { all().perform() }, [Trace, Audit]);
    assert_effects!(eff! { expose!([Gc, Alloc], all().perform()) }, [Gc, Trace, Audit, Alloc]);
    assert_effects!(eff! { conceal!([..Quiet], all().perform()) }, [Audit]);
    assert_effects!(eff! { expose!([Gc], eff! { all().perform() }.perform()) }, [Gc, Trace, Audit]);
    assert_effects!(eff! { expose!([Alloc], pure(()).boxed()) }, [Alloc]);
    assert_effects!(eff! { pure(()).boxed() }, []);
}

#[effectful(..E)]
fn iter2<E, A: Copy, B: Copy>(f: impl Fn(A, B) -> impl Eff<E, ()>, a0: &[A], a1: &[B]) {
    expose!([Hlt], {
        conceal!([Hlt], halt_unless(a0.len() == a1.len(), "unequal lengths").perform());
        for (a, b) in a0.iter().zip(a1) {
            f(*a, *b).perform();
        }
    });
}

#[effectful(..E)]
fn iter2_concealing<E: Lacks<Hlt>, A: Copy, B: Copy>(f: impl Fn(A, B) -> impl Eff<E, ()>, a0: &[A], a1: &[B]) {
    conceal!([Hlt], iter2(f, a0, a1).perform());
}

#[test]
fn iter2_exposes_only_its_callbacks_halts() {
    let (a, b) = ([0, 1, 2], [3, 4, 5]);
    let checked = iter2(|a, b| halt_unless(a + 3 == b, "mismatch"), &a, &b);
    assert_effects!(checked, [Hlt]);
    checked.allow::<Rt>().run();
    assert_effects!(iter2(|_, _| pure(()), &a, &b), []);
    assert_eq!(iter2_concealing(|a, b| tell(Count, a * b), &a, &b).listen(Count).run().1, 14);
}

#[effectful(explicit())]
fn add(a: u64, b: u64) -> u64 {
    a.wrapping_add(b)
}

#[effectful(State<Count>, explicit(Gc, Hlt))]
fn collect_impl(live: u64) {
    mark(Gc).perform();
    halt_unless(live < 100, "heap exhausted").perform();
    let total = get(Count).bind(|count| add(count, live)).perform();
    put(Count, total).perform();
}

#[effectful(explicit(Gc, Hlt))]
fn collect_minor(live: u64) -> u64 {
    eff! { collect_impl(live).perform() }.with_state(Count, 1).perform().1
}

#[test]
fn explicit_functions_call_explicit_functions() {
    fn concealed<C>(_: &impl Explicit<Concealed = C>) {}

    #[effectful]
    fn collect(live: u64) -> u64 {
        collect_minor(live).perform()
    }

    concealed::<Effects![Gc, Hlt]>(&collect_minor(0));
    concealed::<Effects![]>(&add(1, 2).then(ask(Limit)).provide(Limit, 1));
    assert_eq!(collect(2).run(), 3);
}

#[test]
fn boxing_is_allowed_where_alloc_is_listed() {
    #[effectful(explicit(Alloc))]
    fn later(n: u64) -> (u64, BoxEff<'static, Effects![], u64>) {
        (add(n, 1).boxed().perform(), add(n, 2).boxed().into())
    }
    let (now, boxed) = later(1).run();
    assert_eq!((now, boxed.run()), (2, 3));
}

#[test]
fn an_explicit_function_may_be_polymorphic() {
    #[effectful(..E, explicit())]
    fn twice<E>(f: impl Fn(u64) -> impl ExplicitEff<E, Effects![], u64>) -> u64 {
        f(f(0).perform()).perform()
    }
    assert_eq!(twice(|n| ask(Limit).bind(move |limit| add(n, limit))).provide(Limit, 4).run(), 8);
}

#[derive(Immutable)]
enum Shape<T> {
    Leaf(T),
    Node { children: Vec<Shape<T>>, name: Arc<str> },
}

assert_impl_all!(Shape<(u8, &'static [String])>: Immutable);
assert_not_impl_any!(Shape<Cell<u8>>: Immutable);
assert_not_impl_any!(Arc<Mutex<u8>>: Immutable);
assert_not_impl_any!(Vec<Tracked<Count>>: Immutable);
assert_not_impl_any!(&'static mut u8: Immutable);

static GREET: Global<Routine<u8, Effects![Console], ()>> = Global::new(Routine::new(|n| greet(n).boxed()));

#[effectful(Console)]
fn greet(n: u8) {
    Console::print(&n.to_string()).perform().unwrap();
}

#[test]
fn a_message_may_hold_immutable_data_and_os_effects() {
    let (sender, receiver) = channel();
    let actor = std::thread::spawn(move || {
        let mut world = Memory::new();
        let serve = eff! {
            while let Some((Shape::Node { children, name }, routine)) = receiver.receive().perform() {
                let routine: &Routine<u8, Effects![Console], ()> = routine;
                Console::print(&name).perform().unwrap();
                if let [Shape::Leaf(n)] = children[..] {
                    routine.call(n).perform();
                }
            }
        };
        serve.with_io(&mut world).allow::<Effects![Os]>().run();
        world.stdout().to_vec()
    });
    let message = (Shape::Node { children: vec![Shape::Leaf(7)], name: "n=".into() }, &*GREET);
    assert!(sender.send(message).allow::<Effects![Os]>().run().is_ok());
    drop(sender);
    assert_eq!(actor.join().unwrap(), b"n=7");
}

#[test]
fn a_message_comes_back_if_nobody_listens() {
    let (sender, _) = channel();
    assert_eq!(sender.send(1).allow::<Effects![Os]>().run(), Err(1));
}

#[test]
fn mutability_can_be_a_parameter() {
    /// Hemlock's `^m&t`: a `u64` that is mutable or not, and what reading it costs.
    trait Number {
        type Reading: graded::EffectSet;

        #[effectful(..Self::Reading)]
        fn read(&self) -> u64;
    }

    impl Number for u64 {
        type Reading = Effects![];

        #[effectful]
        fn read(&self) -> u64 {
            *self
        }
    }

    impl Number for Tracked<Count> {
        type Reading = Effects![Ld];

        #[effectful(Ld)]
        fn read(&self) -> u64 {
            self.load().perform()
        }
    }

    #[derive(Immutable)]
    struct Pair<M, N>(M, N);

    #[effectful(..M::Reading, ..N::Reading)]
    fn sum<M: Number, N: Number>(pair: &Pair<M, N>) -> u64 {
        pair.0.read().perform() + pair.1.read().perform()
    }

    let mixed = Pair(1, Tracked::new(Count, 2));
    assert_effects!(sum(&Pair(1, 2)), []);
    assert_effects!(sum(&mixed), [Ld]);
    assert_eq!(sum(&mixed).allow::<Effects![Ld]>().run(), 3);
    assert_eq!([holds!(Pair<u64, u64>: Immutable), holds!(Pair<u64, Tracked<Count>>: Immutable)], [true, false]);
}

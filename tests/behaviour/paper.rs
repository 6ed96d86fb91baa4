//! The programs of Orchard and Petricek's *Embedding effect systems in Haskell*, by section. Each test
//! asserts an index and a value. The programs that the paper rejects are in `tests/ui/paper`.

use graded::effects::Monoid;
use graded::instances::counter::{self, Counter, tick};
use graded::instances::implicit::{Product, Products, merge};
use graded::instances::plain::{Monad, Wrap};
use graded::instances::protocol::{Move, Protocol, step};
use graded::instances::stencil::{Backward, Boundary, Forward, Offset, Stencil, Symm, ix};
use graded::instances::update::{self, Unwritten, Update, Written};
use graded::instances::vector::Vector;
use graded::instances::write_once::{self, WriteOnce};
use graded::monad::comonad::{Extend, GradedComonad, Subcoeffect, Zip};
use graded::monad::{self, Graded, Sequence};
use graded::prelude::*;
use graded::record::{Record, RunWith};
use graded::typenum::{N1, P1, U1, U2, U3, U5, U6, Z0};
use graded::{Fields, Record, record, vector};
use static_assertions::assert_type_eq_all;

mod section_2_the_interface {
    use super::*;

    /// Generic over every graded monad.
    fn then<M: Sequence<N, K>, N: Graded, K: FnOnce(M::Value) -> N>(first: M, rest: K) -> M::Output {
        monad::bind(first, rest)
    }

    #[test]
    fn one_function_serves_every_instance() {
        label!(X: u8);
        let counted: Counter<U2, u8> = then(tick(1), |n| tick(n + 1));
        assert_eq!(counted.within::<U2>(), 2);
        assert_eq!(then(Some(1), |n| Some(n + 1)), Some(2));
        let stateful = then(get(X), |n| put(X, n + 1));
        assert_effects!(stateful, [State<X>]);
        assert_eq!(stateful.with_state(X, 1).run(), ((), 2));
    }

    #[test]
    fn subeffecting_serves_every_instance() {
        label!(X: u8);
        assert_eq!(monad::sub::<U5, _>(tick(())).cost(), 5);
        let widened = monad::sub::<Effects![State<X>], _>(get(X));
        assert_effects!(widened, [State<X>]);
        assert_eq!(widened.with_state(X, 1).run(), (1, 1));
    }
}

mod section_3_sets {
    use super::*;

    label!(X: u8);
    label!(Y: String);
    label!(Z: crate::support::Unique);

    #[test]
    fn order_does_not_matter() {
        let one: Record![Y, X] = record![X = 1, Y = "y".into()];
        assert_eq!(one, record![Y = "y".into(), X = 1]);
    }

    #[test]
    fn union_subset_and_split() {
        let token = || crate::support::Unique(3);
        let all: Record![X, Y, Z] = record![X = 1, Z = token()].union(record![Y = "y".into(), X = 2]);
        assert_eq!(all.get(X), &1);
        let (left, right): (Record![X, Y], Record![Z, X]) = all.split();
        assert_eq!(right, record![X = 1, Z = token()]);
        let only: Record![Y] = left.subset();
        assert_eq!(only.take(Y), ("y".into(), Record::EMPTY));
    }
}

mod section_4_writer {
    use super::*;
    use graded::Unionable;

    label!(X<T>: T);
    label!(Y: String);
    label!(Z: i32);

    #[test]
    fn prog_and_test() {
        let test = do_! {
            tell(X, 42_i32);
            tell(Y, "hello".into());
            tell(X, 58_i32);
            tell(Y, " world".into())
        };
        assert_effects!(test, [Tell<X<i32>>, Tell<Y>]);
        assert_eq!(test.run_with(record![]), ((), record![X = 100, Y = "hello world".into()]));
    }

    fn test_prime<A: Monoid + From<u8>>(n: A) -> impl Eff<Effects![Tell<X<A>>, Tell<Y>], ()> {
        do_! {
            tell(X, A::from(42));
            tell(Y, "hello".into());
            tell(X, n)
        }
    }

    #[effectful(..F, Tell<Y>)]
    fn test2<F, T>(f: impl Fn(i32) -> impl Eff<F, T>) {
        f(3).perform();
        tell(Y, " world.".into()).perform();
    }

    #[test]
    fn polymorphism() {
        assert_effects!(test_prime(0.5_f64), [Tell<X<f64>>, Tell<Y>]);
        assert_eq!(test_prime(0.5).run_with(record![]).1, record![X = 42.5, Y = "hello".into()]);
        assert_effects!(test2(test_prime), [Tell<X<i32>>, Tell<Y>]);
        assert_eq!(test2(test_prime).run_with(record![]).1, record![X = 45, Y = "hello world.".into()]);
    }

    #[test]
    fn polymorphism_by_where_clause() {
        fn test2<F: Unionable<Effects![Tell<Y>]>, T, M: Eff<F, T>>(f: impl Fn(i32) -> M) -> impl Eff<F::Union, ()> {
            do_! { f(3); tell(Y, " world.".into()) }
        }

        /// From the authors' library.
        fn foo2<F, T: Monoid, M: Eff<F, T>>(f: impl Fn(i32) -> M) -> impl Eff<F::Union, ()>
        where
            F: Unionable<Effects![Tell<Z>, Tell<X<T>>, Tell<Y>]>,
        {
            do_! { x <- f(3); tell(Z, 42); tell(X, x); tell(Y, "!".into()) }
        }

        assert_eq!(test2(test_prime).run_with(record![]).1, record![X = 45, Y = "hello world.".into()]);
        let written = foo2(|n| tell(Z, 1).map(move |()| n)).run_with(record![]).1;
        assert_eq!(written, record![X = 3, Y = "!".into(), Z = 43]);
    }

    #[test]
    fn test3_fills_in_the_unit() {
        let test3 = test2(test_prime).sub::<Effects![Tell<X<i32>>, Tell<Y>, Tell<Z>]>();
        assert_effects!(test3, [Tell<X<i32>>, Tell<Y>, Tell<Z>]);
        assert_eq!(test3.run_with(record![]).1, record![X = 45, Y = "hello world.".into(), Z = 0]);
    }

    #[test]
    fn write_once() {
        let writes: WriteOnce<graded::frunk::HList![i32, &str, i32], ()> =
            do_! { write_once::put(42); write_once::put("hello"); write_once::put(58) };
        assert_eq!(writes.run().1, graded::frunk::hlist![42, "hello", 58]);
    }

    #[test]
    fn update() {
        let last: Update<Written<&str>, u8> = do_! { update::put(42); update::put("hello"); pure(1) };
        assert_eq!(last.run(), (1, Written("hello")));
        assert_eq!(<update::Updating as monad::GradedMonad>::pure(1).run(), (1, Unwritten));
    }
}

mod section_5_reader {
    use super::*;

    label!(X<A>: A);
    label!(Xs<A>: Vec<A>);
    label!(Z: graded::Pure<()>);

    fn foo<A: Clone>() -> impl Eff<Effects![Ask<X<A>>, Ask<Xs<A>>], Vec<A>> {
        do_! {
            x <- ask(X::<A>);
            xs <- ask(Xs::<A>);
            again <- ask(X::<A>);
            pure([vec![x, again], xs].concat())
        }
    }

    fn bar<T>() -> impl Eff<T, Vec<i32>>
    where
        T: graded::EffectSet,
        Effects![Ask<X<i32>>, Ask<Xs<i32>>]: graded::Subset<T>,
    {
        foo::<i32>().sub::<T>()
    }

    #[test]
    fn foo_and_bar() {
        assert_effects!(foo::<i32>(), [Ask<X<i32>>, Ask<Xs<i32>>]);
        assert_eq!(foo::<i32>().run_with(record![X = 1, Xs = vec![2, 3]]), (vec![1, 1, 2, 3], Record::EMPTY));
        let bar = bar::<Effects![Ask<X<i32>>, Ask<Xs<i32>>, Ask<Z>]>();
        assert_effects!(bar, [Ask<X<i32>>, Ask<Xs<i32>>, Ask<Z>]);
        assert_eq!(bar.run_with(record![X = 1, Xs = vec![2, 3], Z = pure(())]).0, [1, 1, 2, 3]);
    }
}

mod section_6_state {
    use super::*;

    label!(Count: u32);
    label!(Out: String);
    label!(Runs: u32);

    fn inc<L: graded::Label<Value = u32>>(counter: L) -> impl Eff<Effects![State<L>], ()> {
        do_! { x <- get(counter); put(counter, x + 1) }
    }

    fn write(y: &str) -> impl Eff<Effects![State<Count>, State<Out>], ()> {
        do_! { x <- get(Out); put(Out, x + y); inc(Count) }
    }

    #[test]
    fn problem_1_needs_no_lifting() {
        let hellow = || do_! { write("hello"); write(" "); write("world") };
        assert_effects!(hellow(), [State<Count>, State<Out>]);
        assert_eq!(
            hellow().run_with(record![Out = String::new(), Count = 0]).1,
            record![Count = 3, Out = "hello world".into()]
        );

        let hellow_c = do_! { hellow(); inc(Runs) };
        assert_effects!(hellow_c, [State<Count>, State<Out>, State<Runs>]);
        let ((), written) = hellow_c.run_with(record![Runs = 0, Out = String::new(), Count = 0]);
        assert_eq!(written, record![Count = 3, Out = "hello world".into(), Runs = 1]);
    }

    #[test]
    fn running_takes_what_is_read_and_returns_what_is_written() {
        let copy = |wanted: bool| do_! { n <- get(Count); if wanted { put(Out, n.to_string()) } };
        assert_effects!(copy(true), [Get<Count>, Put<Out>]);
        assert_eq!(copy(true).run_with(record![Count = 7]).1.take(Out), (Some("7".into()), Record::EMPTY));
        assert_eq!(copy(false).run_with(record![Count = 7]).1.take(Out), (None, Record::EMPTY));
    }

    #[test]
    #[cfg(feature = "parallel")]
    fn problem_2_maps_in_parallel() {
        let shifted = graded::parallel::par_map([1, 2, 3], |n| get(Count).map(move |count| n + count));
        assert_effects!(shifted, [Get<Count>]);
        assert_eq!(shifted.run_with(record![Count = 10]), (vec![11, 12, 13], Record::EMPTY));
    }
}

mod section_7_ordinary_monads {
    use super::*;

    fn trivial<M: Graded<Index = ()>>(computation: M) -> M {
        computation
    }

    #[test]
    fn option_result_and_vec() {
        assert_eq!(trivial(do_! { a <- Some(6_u8); b <- a.checked_sub(7); pure(a + b) }), None);
        assert_eq!(trivial(do_! { a <- pure(1); b <- Ok::<u8, ()>(2); if a < b { pure(b) } else { Err(()) } }), Ok(2));
        let pairs = do_! { word <- vec!["a".to_string(), "b".into()]; n <- vec![1, 2]; end <- vec!['!']; pure(format!("{word}{n}{end}")) };
        assert_eq!(trivial(pairs), ["a1!", "a2!", "b1!", "b2!"]);
    }

    #[test]
    fn a_monad_of_ones_own() {
        enum Traced {}

        impl Monad for Traced {
            type Of<A> = (A, String);

            fn pure<A>(value: A) -> (A, String) {
                (value, String::new())
            }

            fn bind<A, B>((value, trace): (A, String), rest: impl FnOnce(A) -> (B, String) + Clone) -> (B, String) {
                let (value, more) = rest(value);
                (value, trace + &more)
            }
        }

        let traced = |n: u8| Wrap::<Traced, u8>((n, n.to_string()));
        assert_eq!(trivial(do_! { a <- traced(1); b <- traced(2); pure(a + b) }).0, (3, "12".into()));
    }
}

mod section_8_implicit_parameters {
    use super::*;

    label!(X: i32);
    label!(Y: i32);

    fn sum3(z: i32) -> impl Eff<Effects![Ask<X>, Ask<Y>], i32> {
        do_! { x <- ask(X); y <- ask(Y); pure(x + y + z) }
    }

    #[test]
    fn sum2_mixes_lexical_and_dynamic_scope() {
        assert_eq!(sum3(3).run_with(record![X = 1, Y = 2]).0, 6);
        let (sum2, _) = merge::<Effects![Ask<X>], _>(sum3).run_with(record![X = 42]);
        assert_effects!(sum2.call(3), [Ask<Y>]);
        assert_eq!(sum2.call(3).run_with(record![Y = 2]).0, 47);
        assert_eq!(sum2.call(3).provide(X, 0).provide(Y, 5).run(), 50);
    }

    #[test]
    fn the_product_comonad() {
        let declared = Product { value: (), context: record![X = 42] };
        let called = Product { value: 3, context: record![Y = 2, X = 0] };
        let merged: Product<Fields![X, Y], ((), i32)> = Products::zip(declared, called);
        let add_x = |input: Product<Fields![X], ((), i32)>| input.value.1 + input.context.get(X);
        let add_y = |input: Product<Fields![Y], i32>| input.value + input.context.get(Y);
        let partial = <Products as Extend<Fields![Y], _>>::extend(merged, add_x);
        assert_eq!(Products::extract(<Products as Extend<Fields![], _>>::extend(partial, add_y)), 47);
        assert_eq!(<Products as Subcoeffect<_, Fields![Y]>>::sub(merged).context, record![Y = 2]);
    }

    #[test]
    fn the_comonad_laws() {
        type Both = Fields![X, Y];
        let input = Product { value: 1, context: record![X = 2, Y = 3] };
        let f = |input: Product<Both, i32>| input.value + input.context.get(X) * input.context.get(Y);
        let g = |input: Product<Fields![X], i32>| input.value * input.context.get(X);
        assert_eq!(<Products as Extend<Both, _>>::extend(input, Products::extract), input);
        assert_eq!(Products::extract(<Products as Extend<Fields![], _>>::extend(input, f)), f(input));
        let stepwise = <Products as Extend<Fields![Y], _>>::extend(<Products as Extend<Both, _>>::extend(input, f), g);
        let fused = |input: Product<Both, i32>| g(<Products as Extend<Fields![X], _>>::extend(input, f));
        assert_eq!(stepwise, <Products as Extend<Fields![Y], _>>::extend(input, fused));
    }
}

mod section_9_analysis {
    use super::*;

    assert_type_eq_all!(Forward<U2>, Effects![Offset<2>, Offset<0>, Offset<1>]);
    assert_type_eq_all!(Backward<U1>, Effects![Offset<0>, Offset<-1>]);
    assert_type_eq_all!(Symm<U1>, Effects![Offset<1>, Offset<0>, Offset<-1>]);

    fn local_mean() -> impl Stencil<f32, Symm<U1>, f32> {
        do_! {
            a <- ix(Z0::new());
            b <- ix(P1::new());
            c <- ix(N1::new());
            pure((a + b + c) / 3.0)
        }
    }

    #[test]
    fn the_local_mean() {
        assert_effects!(local_mean().embed(), [Offset<-1>, Offset<0>, Offset<1>]);
        assert_eq!(local_mean().apply(&[3.0, 6.0, 12.0], &Boundary::Clamp), [4.0, 7.0, 10.0]);
    }

    #[test]
    fn map_costs_n_times_m() {
        let twice = |n: u8| do_! { a <- tick(n); tick(a * 2) };
        let mapped: Counter<U6, Vector<U3, u8>> = counter::map(vector![1, 2, 3], twice);
        assert_eq!(mapped.within::<U6>().into_vec(), [2, 4, 6]);
    }

    #[test]
    fn branches_cost_their_maximum() {
        let cost = |n: u8| -> Counter<U3, u8> {
            do_! {
                tick(());
                match n {
                    0 => pure(0),
                    1 => { tick(()); tick(1) }
                    _ => tick(2),
                }
            }
        };
        assert_eq!([0, 1, 7].map(|n| cost(n).within::<U3>()), [0, 1, 2]);
    }
}

mod section_11_conditions {
    use super::*;

    enum Closed {}
    enum Open {}
    label!(Calls: String);

    fn call<From, To>(name: &str) -> Protocol<Move<From, To>, impl Eff<Effects![Tell<Calls>], ()> + use<From, To>> {
        step(tell(Calls, format!("{name} ")))
    }

    #[test]
    fn targets_meet_sources() {
        let session = |twice: bool| {
            do_! {
                call::<Closed, Open>("open");
                call::<Open, Open>("read");
                if twice { call::<Open, Open>("read") }
                call::<Open, Closed>("close")
            }
        };
        let once: Protocol<Move<Closed, Closed>, _> = session(false);
        assert_eq!(once.complete::<Closed, Closed>().listen(Calls).run().1, "open read close ");
        assert_eq!(session(true).complete::<Closed, Closed>().listen(Calls).run().1, "open read read close ");
    }
}

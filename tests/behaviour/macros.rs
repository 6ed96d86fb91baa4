//! Macros in bodies: `perform!`, and names that the library has no claim on.

use crate::support::{Count, Failure, Limit, Log};
use graded::category::{Alloc, Allow, Hlt, halt_unless};
use graded::prelude::*;
use graded::{expose, perform};

macro_rules! info {
    ($($text:tt)*) => { perform!(tell(Log, format!($($text)*))) };
}

macro_rules! ensure {
    ($condition:expr) => {
        if !$condition {
            info!("failed;");
            perform!(raise(Failure, stringify!($condition).into()));
        }
    };
}

#[test]
fn a_macro_performs_in_a_body_and_in_its_closures() {
    #[effectful(Tell<Log>, Raise<Failure>, ..E)]
    fn audit<E>(numbers: &[u64], limit: impl Eff<E, u64>) -> usize {
        let limit = limit.perform();
        info!("{} under {limit};", numbers.len());
        numbers.iter().inspect(|&&n| ensure!(n < limit)).count()
    }
    let run = |numbers| audit(numbers, ask(Limit)).provide(Limit, 5).catch(Failure).listen(Log).run();
    assert_eq!(run(&[1, 2]), (Ok(2), "2 under 5;".into()));
    assert_eq!(run(&[9]), (Err("n < limit".into()), "1 under 5;failed;".into()));
}

#[test]
fn a_block_infers_the_steps_that_macros_hide() {
    let block = eff! {
        ensure!(get(Count).perform() > 0);
        (0..2).for_each(|n| info!("{n}"));
        assert_eq!([1].map(|n| perform!(ask(Limit)) + n), [4]);
    };
    assert_effects!(block, [Get<Count>, Tell<Log>, Raise<Failure>, Ask<Limit>]);
    assert_eq!(block.provide(Limit, 3).catch(Failure).listen(Log).with_state(Count, 1).run().0, (Ok(()), "01".into()));
    assert_effects!(eff! { format!("{}", 1) }, []);
    assert_effects!(eff! { expose!([Hlt], perform!(halt_unless(true, ""))) }, [Hlt]);
}

#[tokio::test]
#[cfg(feature = "async")]
async fn a_macro_performs_in_async_code() {
    let block = eff!(async {
        async { info!("a") }.await;
        Some(()).map(|()| info!("b"));
        ensure!(perform!(eff!(async { false })));
    });
    assert_eq!(tokio::spawn(block.catch(Failure).listen(Log)).await.unwrap().1, "abfailed;");
}

#[test]
fn a_macro_with_a_standard_name_may_return() {
    macro_rules! write {
        ($n:expr) => {
            if $n == 0 {
                return "empty";
            }
        };
    }

    #[effectful(Get<Count>)]
    fn describe() -> &'static str {
        write!(get(Count).perform());
        "full"
    }
    assert_eq!([0, 1].map(|n| describe().with_state(Count, n).run().0), ["empty", "full"]);
}

#[test]
fn a_method_of_ones_own_may_be_called_boxed() {
    struct Parcel(u8);

    impl Parcel {
        fn boxed(&self) -> u8 {
            self.0
        }
    }

    #[effectful(explicit())]
    fn explicit() -> u8 {
        Parcel(2).boxed()
    }

    let parcel = Parcel(1);
    let own = eff! { expose!([Alloc], parcel.boxed() + parcel.boxed()) };
    let real = eff! { expose!([Alloc], pure(3).boxed()).perform() };
    assert_effects!(own, []);
    assert_effects!(real, [Alloc]);
    assert_eq!((own.run(), real.allow::<Effects![Alloc]>().run(), explicit().run()), (2, 3, 2));
}

mod command {
    #[graded::effectful]
    pub fn main() -> u8 {
        7
    }
}

#[test]
fn a_module_may_have_an_effectful_main() {
    assert_eq!(command::main().run(), 7);
}

#[test]
fn a_statement_that_the_parser_rejects_does_not_change_the_others() {
    struct Empty {}

    macro_rules! after {
        ($first:stmt, $subject:expr) => {
            eff!({
                $first;
                match $subject {
                    Empty {} => 'found: { pure(7) }.perform(),
                }
            })
        };
    }

    #[allow(redundant_semicolons, unused_labels)]
    let work = after!(let _typed: u8 = 1, Empty {});
    assert_eq!(work.run(), 7);
}

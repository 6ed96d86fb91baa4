//! One handler for a tuple of effects.

use graded::effects::{Finish, finish};
use graded::prelude::*;

label!(Log: Vec<u32>);
label!(Limit: u32);

#[effect]
trait Load {
    fn load(&self) -> u32;
}

#[effect]
trait Save {
    fn save(n: u32);
}

struct Store(u32);

#[handler(Ask<Limit>)]
impl LoadHandler for Store {
    fn load(&self) -> u32 {
        self.0.min(ask(Limit).perform())
    }
}

#[handler(Tell<Log>)]
impl SaveHandler for Store {
    fn save(&mut self, n: u32) {
        tell(Log, vec![n]).perform();
        self.0 = n;
    }
}

#[effectful(Load, Save)]
fn double() {
    Save::save(Load::load().perform() * 2).perform();
}

#[test]
fn the_effects_share_the_handler_and_each_keeps_what_it_performs() {
    let mut store = Store(3);
    let work = double().then(double()).then(double()).handle((Save, Load), &mut store);
    assert_effects!(work, [Ask<Limit>, Tell<Log>]);
    assert_eq!(work.provide(Limit, 10).listen(Log).run().1, [6, 12, 20]);
    assert_eq!(store.0, 20);
}

#[test]
fn it_may_forward_answer_and_be_given_back() {
    struct Guard(u32);

    #[handler(forward)]
    impl LoadHandler for Guard {}

    #[handler(Save, Finish<u32>)]
    impl SaveHandler for Guard {
        fn save(&mut self, n: u32) {
            self.0 += 1;
            if n > 9 { finish(n).perform() } else { Save::save(n).perform() }
        }
    }

    let run = |first| {
        let work = double().then(double()).handle_with((Load, Save), Guard(0), |guard, ()| guard.0);
        work.handle((Load, Save), Store(first)).provide(Limit, 99).listen(Log).run()
    };
    assert_eq!((run(1), run(3)), ((2, vec![2, 4]), (12, vec![6])));
}

#[test]
fn twelve_effects_fit() {
    struct Sum(u32);

    macro_rules! twelve {
        ($($effect:ident $handler:ident)*) => {{
            $(#[effect] trait $effect { fn add(); } #[handler] impl $handler for Sum { fn add(&mut self) { self.0 += 1 } })*
            eff!({ $($effect::add().perform();)* }).handle_with(($($effect),*), Sum(0), |sum, ()| sum.0).run()
        }};
    }
    let sum: u32 = twelve!(A AHandler B BHandler C CHandler D DHandler E EHandler F FHandler G GHandler H HHandler
        I IHandler J JHandler K KHandler L LHandler);
    assert_eq!(sum, 12);
}

#[cfg(feature = "tokio")]
mod in_tasks {
    use super::*;
    use graded::task::{Timer, Tokio, VirtualTime, join, spawn};
    use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
    use std::time::Duration;

    #[effect]
    trait Bump {
        async fn bump();
    }

    #[effect]
    trait Peek {
        async fn peek(&self) -> u32;
    }

    #[handler(Timer)]
    impl BumpHandler for Store {
        async fn bump(&mut self) {
            self.0 += 1;
            Timer::sleep(Duration::from_secs(1)).perform();
            self.0 += 1;
        }
    }

    #[handler]
    impl PeekHandler for Store {
        async fn peek(&self) -> u32 {
            self.0
        }
    }

    #[tokio::test]
    async fn no_effect_sees_the_handler_in_the_middle_of_another_ones_call() {
        let work = join(Bump::bump(), join(Peek::peek(), Load::load())).handle((Load, Bump, Peek, Save), Store(0));
        let work = work.provide(Limit, 9).listen(Log).with_runtime(VirtualTime::new());
        assert_eq!(tokio::spawn(work).await.unwrap().0, ((), (2, 2)));
    }

    #[tokio::test]
    async fn a_call_that_is_cut_short_frees_the_handler_for_the_others() {
        let mut store = Store(0);
        let work = eff!(async {
            assert!(Timer::timeout(Duration::from_millis(1), Bump::bump()).perform().is_err());
            Peek::peek().perform()
        });
        assert_eq!(work.handle((Bump, Peek), &mut store).with_runtime(VirtualTime::new()).await, 1);

        let dropped = Bump::bump().handle((Peek, Bump), &mut store).with_runtime(Tokio::new());
        assert!(tokio::time::timeout(Duration::ZERO, dropped).await.is_err());
        assert_eq!(store.0, 2);
    }

    #[tokio::test(flavor = "multi_thread")]
    async fn shared_effects_go_along_to_children_together() {
        #[effect(shared)]
        trait Add {
            async fn add(&self);
        }

        #[effect(shared)]
        trait Total {
            fn total(&self) -> u32;
        }

        #[handler(Ask<Limit>)]
        impl AddHandler for AtomicU32 {
            async fn add(&self) {
                self.fetch_add(ask(Limit).perform(), SeqCst);
            }
        }

        #[handler]
        impl TotalHandler for AtomicU32 {
            fn total(&self) -> u32 {
                self.load(SeqCst)
            }
        }

        let work = eff!(async {
            graded::task::scope(eff!(async {
                for _ in 0..100 {
                    spawn(Add::add()).perform();
                }
            }))
            .perform();
            Total::total().perform()
        });
        let work = work.handle((Add, Total), AtomicU32::new(0)).provide(Limit, 2);
        assert_eq!(work.with_runtime(Tokio::new()).await, 200);
    }
}

//! Options of `#[effectful]`, and the attributes around it.

use crate::support::{Count, Failure, Limit, Say, SayHandler};
use graded::prelude::*;
use std::sync::{Arc, Mutex};

trait Stage {
    #[effectful(boxed, Tell<Count>)]
    fn apply(&self, text: &str, into: &mut Vec<String>);

    #[effectful(boxed)]
    fn name(&self, _: &str) -> &str {
        "stage"
    }
}

impl<T: std::fmt::Display> Stage for T {
    #[effectful(boxed, Tell<Count>)]
    fn apply(&self, text: &str, into: &mut Vec<String>) {
        tell(Count, 1).perform();
        into.push(format!("{self}{text}"));
    }
}

#[test]
fn boxed_methods_make_a_trait_dyn_compatible() {
    #[effectful(boxed, ..E)]
    fn twice<E, T: Copy>(value: &T, f: impl Fn(T) -> impl Eff<E, T>) -> T {
        f(f(*value).perform()).perform()
    }

    let (stages, mut made): ([&dyn Stage; 2], _) = ([&1, &'a'], Vec::new());
    let all = eff! { stages.map(|stage| stage.apply(stage.name("").perform(), &mut made).perform()).len() };
    assert_eq!((all.listen(Count).run(), made), ((2, 2), vec!["1stage".into(), "astage".into()]));
    let boxed: BoxEff<'_, Effects![Ask<Limit>], u64> = twice(&1, |n| asks(Limit, move |limit| n + limit));
    assert_eq!(boxed.provide(Limit, 2).run(), 5);
}

#[tokio::test]
#[cfg(feature = "async")]
async fn so_do_async_ones() {
    trait Job: Send + Sync {
        #[effectful(boxed, Ask<Limit>)]
        async fn cost(&self, name: &str) -> u64;

        #[effectful(boxed_local)]
        async fn local(&self, held: std::rc::Rc<u8>) -> u8 {
            tokio::task::yield_now().await;
            *held
        }
    }

    impl Job for u64 {
        #[effectful(boxed, Ask<Limit>)]
        async fn cost(&self, name: &str) -> u64 {
            if name.is_empty() { *self } else { self.cost(&name[1..]).perform() + ask(Limit).perform() }
        }
    }

    let job: &'static dyn Job = &1;
    assert_eq!(tokio::spawn(job.cost("ab").provide(Limit, 10)).await.unwrap(), 21);
    assert_eq!(job.local(3.into()).await, 3);
}

#[test]
fn an_entry_may_be_configured_out() {
    #[effectful(#[cfg(any())] Missing, #[cfg(test)] Ask<Limit>, #[cfg(any())] ..Gone)]
    fn limit() -> u64 {
        #[cfg(any())]
        Missing::call().perform();
        ask(Limit).perform()
    }

    struct Quiet;

    #[handler(#[cfg(not(test))] Ask<Limit>)]
    impl SayHandler for Quiet {
        fn line(&mut self, _: &str) {}
    }

    assert_effects!(limit(), [Ask<Limit>]);
    assert_effects!(Say::line("").handle(Say, Quiet), []);
}

/// Collects what tracing prints.
#[derive(Clone, Default)]
struct Printed(Arc<Mutex<Vec<u8>>>);

impl std::io::Write for Printed {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

fn traced<A>(work: impl FnOnce() -> A) -> (A, Vec<String>) {
    let printed = Printed::default();
    let writer = printed.clone();
    let subscriber = tracing_subscriber::fmt().with_writer(move || writer.clone()).without_time();
    let result = tracing::subscriber::with_default(subscriber.with_target(false).with_level(false).finish(), work);
    (result, String::from_utf8_lossy(&printed.0.lock().unwrap()).lines().map(String::from).collect())
}

macro_rules! instrumented {
    ($test:ident, $run:expr, $($keyword:ident)?) => {
        #[test]
        fn $test() {
            #[effectful(Raise<Failure>?, Tell<Count>)]
            #[tracing::instrument(err, ret)]
            $($keyword)? fn below(n: u8) -> Result<u8, &'static str> {
                tell(Count, 1).perform();
                tracing::info!("inside");
                let less = n.checked_sub(1).ok_or("zero")?;
                if less == 0 { Err("one") } else { Ok(less) }
            }

            #[tracing::instrument(ret)]
            #[effectful(Raise<Failure>?, Tell<Count>)]
            $($keyword)? fn above(n: u8) -> u8 {
                below(n).perform()?
            }

            let run = |n| traced(|| $run(above(n).catch(Failure).listen(Count)).0);
            let lines = ["above{n=3}:below{n=3}: inside", "above{n=3}:below{n=3}: return=2", "above{n=3}: return=2"];
            assert_eq!(run(3), (Ok(2), lines.map(String::from).into()));
            let lines = ["above{n=1}:below{n=1}: inside", "above{n=1}:below{n=1}: error=one"];
            assert_eq!(run(1), (Err("one".into()), lines.map(String::from).into()));
            assert_eq!(run(0).0, Err("zero".into()));
        }
    };
}

instrumented!(instrument_wraps_an_ordinary_body_in_either_order, Computation::run,);
#[cfg(feature = "async")]
instrumented!(instrument_wraps_an_async_body_in_either_order, crate::support::ready, async);

#[test]
fn instrument_wraps_a_handlers_method() {
    struct Tracing<E>(std::marker::PhantomData<E>);

    #[handler(Tell<Count>, ..E)]
    impl<E> SayHandler for Tracing<E> {
        #[tracing::instrument(skip(self))]
        fn line(&mut self, text: &str) {
            tell(Count, 1).perform();
            tracing::info!("said");
        }
    }

    let handled = Say::line("a").handle(Say, Tracing::<Effects![]>(std::marker::PhantomData)).listen(Count);
    assert_eq!(traced(|| handled.run().1), (1, vec![r#"line{text="a"}: said"#.into()]));
}

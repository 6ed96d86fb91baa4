//! What people write in their first week, and a macro could take for something else.
#![deny(warnings)]

use graded::combinators::{borrowing, borrowing_mut, bracket_mut, filter, for_each, validate};
use graded::effects::from_fn;
use graded::prelude::*;
use std::marker::PhantomData;
use std::num::ParseIntError;

label!(Bad: ParseIntError);
label!(Bucket: u32);
label!(Seen: Vec<u32>);

#[test]
fn a_block_with_a_mark_raises_at_each_question() {
    let sum = |a: &'static str, b: &'static str| eff!(Raise<Bad>?, move { a.parse::<u8>()? + b.parse::<u8>()? });
    assert_effects!(sum("", ""), [Raise<Bad>]);
    assert_eq!(sum("1", "2").catch(Bad).run(), Ok(3));
    assert!(sum("1", "b").catch(Bad).run().is_err());

    #[effectful(..E, Raise<Bad>?)]
    fn lenient<E>(work: impl Eff<E, &'static str>) -> u8 {
        eff!(Raise<Bad>?, { work.perform().parse()? }).catch(Bad).perform().or("7".parse())?
    }
    assert_eq!(lenient(pure("x")).catch(Bad).run(), Ok(7));
}

#[cfg(feature = "async")]
#[tokio::test]
async fn so_does_an_async_one() {
    let parsed = |text: &'static str| eff!(Raise<Bad>?, async move { async { text }.await.parse::<u8>()? });
    assert_eq!(parsed("4").catch(Bad).await, Ok(4));
    assert!(parsed("x").catch(Bad).await.is_err());
}

#[effect]
trait Upload {
    fn upload(n: u32) -> u32;
}

type S3 = Effects![Ask<Bucket>, Upload];

struct Client<E2>(PhantomData<E2>);

impl<E2> Client<E2> {
    #[effectful(..E2, ..F)]
    fn both<F>(&self, first: impl Eff<E2, u32>, second: impl Eff<F, u32>) -> u32 {
        first.perform() + second.perform()
    }

    #[effectful(..S3, Tell<Seen>)]
    fn send(&self) -> u32 {
        let inner = eff!({ ask(Bucket).perform() }).provide(Bucket, 100).perform();
        [1, 2].iter().for_each(|n| tell(Seen, vec![n + ask(Bucket).perform()]).perform());
        Upload::upload(1 + inner + bucket().perform()).perform()
    }
}

#[effectful(..S3)]
fn bucket() -> u32 {
    ask(Bucket).perform()
}

#[effectful(..S3, ..E)]
fn redirected<E>(work: impl Eff<Effects![..S3, ..E], u32>) -> u32 {
    eff!({ work.perform() + bucket().perform() }).provide(Bucket, 5).perform()
}

#[test]
fn a_short_name_can_be_in_the_type_of_a_callback() {
    assert_eq!(redirected(bucket()).handle(Upload, from_fn(|n: u32| n)).provide(Bucket, 0).run(), 10);
}

#[test]
fn a_short_name_is_a_group_or_a_parameter_of_the_impl_whichever_it_is() {
    let client = Client(PhantomData);
    let work = client.both(pure(0), pure(0)).then(client.send());
    assert_effects!(work, [..S3, Tell<Seen>]);
    assert_eq!(
        work.handle(Upload, from_fn(|n: u32| n * 2)).provide(Bucket, 10).listen(Seen).run(),
        (222, vec![11, 12])
    );

    struct Adds;

    #[handler(..S3)]
    impl UploadHandler for Adds {
        fn upload(&mut self, n: u32) -> u32 {
            Upload::upload(n + ask(Bucket).perform()).perform()
        }
    }
    assert_eq!(Upload::upload(1).handle(Upload, Adds).handle(Upload, from_fn(|n: u32| n)).provide(Bucket, 2).run(), 3);
}

#[test]
fn a_recursive_function_may_bind_the_name_of_its_callback() {
    struct Pair {
        f: u32,
    }

    #[effectful(..E)]
    fn walk<E>(depth: u32, f: &impl Fn(u32) -> impl Eff<E, ()>) {
        let Some(below) = depth.checked_sub(1) else { return };
        let n = match Some(depth) {
            Some(f) if matches!(Some(f), Some(f) if f > 1) => Pair { f },
            _ => Pair { f: [1].iter().map(|&f| f * 10).sum() },
        };
        let Pair { f: n } = n;
        f(n).perform();
        walk(below, f).perform();
        let f = f(do_! { f <- pure(1); let f = f - 1; pure(f) }.run());
        f.perform();
    }
    assert_eq!(walk(2, &|n| tell(Seen, vec![n])).listen(Seen).run().1, [2, 10, 0, 0]);
}

#[test]
fn a_loop_or_a_block_can_be_returned() {
    #[effectful(Ask<Bucket>)]
    fn first(mut n: u32) -> u32 {
        if n > 0 {
            return loop {
                n += ask(Bucket).perform();
                if n > 9 {
                    break n;
                }
            };
        }
        n
    }
    assert_eq!(first(1).provide(Bucket, 4).run(), 13);
}

#[test]
fn a_result_may_borrow_the_parameters_of_its_impl() {
    struct Stack<T>(Vec<T>);

    impl<T> Stack<T> {
        #[effectful]
        fn empty<'a>() -> Option<&'a mut Self> {
            None
        }

        #[effectful]
        fn nothing<'a>() -> &'a [T] {
            &[]
        }
    }
    assert_eq!(Stack::<&str>::empty().run().map(|stack| stack.0.len()), None);
    assert!(Stack::<u8>::nothing().run().is_empty());
}

#[test]
fn a_borrowing_callback_may_borrow_a_local_too() {
    #[effectful(Ask<Bucket>)]
    fn is_long(word: &str, prefix: &str) -> bool {
        word.starts_with(prefix) && word.len() > ask(Bucket).perform() as usize
    }

    let (prefix, words) = (String::from("b"), ["ant", "bee", "b"].map(String::from));
    let kept = filter(words, borrowing(|word: &String| is_long(word, &prefix).boxed()));
    assert_eq!(kept.provide(Bucket, 1).run(), ["bee"]);

    let prefix = &prefix;
    let append = borrowing_mut(|text: &mut String| eff!(move { text.push_str(prefix) }).boxed());
    let work = bracket_mut(pure(String::from("a")), append, |text| tell(Seen, vec![text.len() as u32]));
    assert_eq!(work.listen(Seen).run().1, [2]);
}

#[test]
fn validation_runs_every_item_and_keeps_their_other_effects() {
    label!(Odd: u32);
    let halve = |n: u32| {
        eff!(move {
            tell(Seen, vec![n]).perform();
            if n % 2 == 1 { raise(Odd, n).perform() } else { n / 2 }
        })
    };
    assert_eq!(validate(Odd, 1..4, halve).listen(Seen).run(), (Err(vec![1, 3]), vec![1, 2, 3]));
    assert_eq!(validate(Odd, [2, 4], halve).listen(Seen).run().0, Ok(vec![1, 2]));
    assert_eq!(validate(Odd, 0..100_000, halve).listen(Seen).run().0.unwrap_err().len(), 50_000);
}

#[test]
fn a_raised_error_can_be_logged_in_its_span() {
    #[effectful(Raise<Bad>?)]
    #[tracing::instrument]
    fn port(text: &str) -> u16 {
        let parsed = eff!(Raise<Bad>?, { text.parse::<u16>()? });
        parsed.catch(Bad).perform().inspect_err(|error| tracing::error!(%error))?
    }

    let log = tempfile::NamedTempFile::new().unwrap();
    let subscriber = tracing_subscriber::fmt().with_writer(log.reopen().unwrap()).finish();
    assert!(tracing::subscriber::with_default(subscriber, || port("http").catch(Bad).run()).is_err());
    let log = std::fs::read_to_string(log).unwrap();
    assert!(log.contains("port{text=\"http\"}") && log.contains("error=invalid digit"), "{log}");
}

#[test]
fn what_is_not_a_computation_is_thrown_away_in_silence() {
    #[effectful(Tell<Seen>)]
    fn tidy<T: Default>(mut late: Vec<u32>) -> u32 {
        let mut unknown = Vec::new();
        let _ = unknown.pop().unwrap_or_default();
        unknown.push(1_u32);
        _ = T::default();
        let _ = [1, 2].iter().map(|n| -n).max().unwrap();
        let _sum = std::ops::Add::add(1.0, 2.0);
        let _ = [0; {
            let _ones = 1_u8.count_ones();
            3
        }];
        let _ = "1".parse::<u8>();
        let _kept = tell(Seen, vec![1]);
        _kept.perform();
        drop(for_each([2], |n| tell(Seen, vec![n])));
        let _last = late.pop();
        unknown[0]
    }
    assert_eq!(tidy::<String>(vec![]).listen(Seen).run(), (1, vec![1]));
}

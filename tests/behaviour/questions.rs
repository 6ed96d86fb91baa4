//! `?` that raises, and computations that never return.

use crate::support::{Count, Failure, Log};
use graded::combinators::recover;
use graded::effects::OrRaise;
use graded::prelude::*;
use std::num::ParseIntError;

#[derive(Debug, PartialEq)]
enum Error {
    Number,
    Empty,
}

impl From<ParseIntError> for Error {
    fn from(_: ParseIntError) -> Self {
        Self::Number
    }
}

label!(Fault: Error);

#[effectful(Raise<Fault>?, Tell<Count>)]
fn first_doubled(text: &str) -> String {
    let word = text.split(' ').find(|word| !word.is_empty()).ok_or(Error::Empty)?;
    tell(Count, 1).perform();
    let in_a_closure = |word: &str| Some(word.strip_prefix('#')?.len());
    format!("{} {:?}", word.parse::<u8>()? * 2, in_a_closure(word))
}

#[test]
fn a_question_mark_converts_and_raises_except_in_a_closure() {
    let run = |text| first_doubled(text).catch(Fault).listen(Count).run();
    assert_eq!(
        [run("4"), run("x"), run("")],
        [(Ok("8 None".into()), 1), (Err(Error::Number), 1), (Err(Error::Empty), 0)]
    );
}

#[test]
fn it_works_with_variables_handlers_and_generic_labels() {
    #[effectful(..E, Raise<L>?)]
    fn parsed<E, L: graded::Label<Value: From<ParseIntError>>>(_: L, text: impl Eff<E, String>) -> Result<u8, ()> {
        Ok(text.perform().parse()?)
    }

    struct Strict;

    #[handler(Raise<Fault>?)]
    impl crate::support::SayHandler for Strict {
        fn line(&mut self, text: &str) {
            text.parse::<u8>()?;
        }
    }

    assert_eq!(parsed(Fault, get(Log)).catch(Fault).with_state(Log, "7".into()).run().0, Ok(Ok(7)));
    assert_eq!(parsed(Fault, pure("x".into())).catch(Fault).run(), Err(Error::Number));
    assert_eq!(
        crate::support::Say::line("x").handle(crate::support::Say, Strict).catch(Fault).run(),
        Err(Error::Number)
    );
}

#[test]
fn a_block_raises_with_a_method() {
    let block = |text: &'static str| eff!(move { text.parse::<u8>().or_raise(Fault).perform() + 1 });
    assert_eq!([block("1").catch(Fault).run(), block("").catch(Fault).run()], [Ok(2), Err(Error::Number)]);
}

#[tokio::test]
#[cfg(feature = "async")]
async fn an_async_body_raises_and_stays_send() {
    #[effectful(Raise<Fault>?)]
    async fn parse(text: &str) -> u8 {
        let in_a_block = async { Some(text.find('!')? + 1) }.await;
        let number: u8 = tokio::select! { text = async { text } => text.parse()? };
        number + in_a_block.map_or(0, |_| 1)
    }
    assert_eq!(tokio::spawn(parse("3").catch(Fault)).await.unwrap(), Ok(3));
    assert_eq!(tokio::spawn(parse("x").catch(Fault)).await.unwrap(), Err(Error::Number));
}

#[effectful(Raise<Failure>)]
fn give_up(reason: &str) -> ! {
    raise(Failure, reason.into()).perform()
}

#[test]
fn a_recovery_that_only_raises_fits_any_type() {
    let work = || first_doubled("x").listen(Count).map(|(text, _)| text);
    assert_eq!(recover(Fault, work(), |_| raise(Failure, "a".into())).catch(Failure).run(), Err("a".into()));
    assert_eq!(recover(Fault, work(), |_| give_up("b")).catch(Failure).run(), Err("b".into()));
    // The next trait solver does not infer these two, as `docs/limits.md` says.
    #[cfg(believes_trait_objects)]
    assert_eq!(recover(Fault, work(), |_| pure(Default::default())).run(), "");
    #[cfg(believes_trait_objects)]
    assert_eq!(recover(Fault, raise(Fault, Error::Empty), |_| give_up("c")).catch(Failure).run(), Err("c".into()));
}

#[test]
fn a_branch_that_only_raises_fits_any_type_whatever_it_is_called() {
    fn fail() -> graded::Pure<u8> {
        pure(1)
    }
    let pick = |n: u8| {
        do_! {
            match n {
                0 => give_up("zero"),
                1 => fail(),
                2 => pure(Default::default()),
                _ => { tell(Count, 1); give_up("many") }
            }
        }
    };
    let results = [0, 1, 2, 3].map(|n| pick(n).catch(Failure).listen(Count).run());
    assert_eq!(results, [(Err("zero".into()), 0), (Ok(1), 0), (Ok(0), 0), (Err("many".into()), 1)]);
}

#[test]
fn a_block_may_end_in_a_statement_that_raises() {
    let block = eff! {
        put(Count, 1).perform();
        give_up("always").perform();
    };
    assert_eq!(block.catch(Failure).with_state(Count, 0).run(), (Err("always".into()), 1));
}

#[test]
fn so_may_an_arm_of_any_type() {
    macro_rules! bail {
        () => {
            graded::perform!(give_up("macro"))
        };
    }

    macro_rules! choose {
        ($($keyword:ident)?) => {
            eff!($($keyword)? {
                match get(Count).perform() {
                    0 => { give_up("step").perform(); }
                    1 => { bail!(); }
                    2 => [0].map(|_| -> u64 { give_up("closure").perform(); })[0],
                    n => n,
                }
            })
            .catch(Failure)
        };
    }
    let expected = [Err("step".into()), Err("macro".into()), Err("closure".into()), Ok(3)];
    assert_eq!([0, 1, 2, 3].map(|n| choose!().with_state(Count, n).run().0), expected);
    #[cfg(feature = "async")]
    assert_eq!([0, 1, 2, 3].map(|n| crate::support::ready(choose!(async).with_state(Count, n)).0), expected);
}

//! Section 7 of the paper: parser combinators, an ordinary lazy monad, under `do_!`.
//!
//! `cargo run --example parser -- "2 * (3 + 4)"`

use graded::instances::lazy::{Lazy, LazyMonad};
use graded::{do_, pure};
use std::rc::Rc;

/// Each level of brackets takes several frames of the stack.
const MAX_DEPTH: u32 = 100;

enum Parsing {}

impl<'a> LazyMonad<'a> for Parsing {
    type Of<A> = Rc<dyn Fn(&'a str) -> Option<(A, &'a str)> + 'a>;

    fn pure<A: Clone + 'a>(value: A) -> Self::Of<A> {
        Rc::new(move |text| Some((value.clone(), text)))
    }

    fn bind<A: 'a, B: 'a>(first: Self::Of<A>, rest: impl FnOnce(A) -> Self::Of<B> + Clone + 'a) -> Self::Of<B> {
        Rc::new(move |text| first(text).and_then(|(value, text)| rest.clone()(value)(text)))
    }
}

type Parser<'a, A> = Lazy<'a, Parsing, A>;

fn parser<'a, A: Clone + 'a>(parse: impl Fn(&'a str) -> Option<(A, &'a str)> + 'a) -> Parser<'a, A> {
    Parser::new(Rc::new(parse))
}

fn symbol<'a>(wanted: char) -> Parser<'a, ()> {
    parser(move |text| Some(((), text.trim_start().strip_prefix(wanted)?)))
}

fn number<'a>() -> Parser<'a, i64> {
    parser(|text| {
        let text = text.trim_start();
        let (digits, rest) = text.split_at(text.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(text.len()));
        Some((digits.parse().ok()?, rest))
    })
}

fn either<'a, A: Clone + 'a>(first: Parser<'a, A>, second: Parser<'a, A>) -> Parser<'a, A> {
    let (first, second) = (first.into_inner(), second.into_inner());
    parser(move |text| first(text).or_else(|| second(text)))
}

fn many<'a, A: Clone + 'a>(item: Parser<'a, A>) -> Parser<'a, Vec<A>> {
    let item = item.into_inner();
    parser(move |mut text| {
        let items = std::iter::from_fn(|| item(text).map(|(value, rest)| (value, text = rest).0)).collect();
        Some((items, text))
    })
}

/// Operands with `operator` between them.
fn chain<'a>(operand: Parser<'a, i64>, operator: char, apply: fn(i64, i64) -> Option<i64>) -> Parser<'a, i64> {
    let another = operand.clone();
    do_! {
        first <- operand;
        others <- many(do_! { symbol(operator); another });
        parser(move |text| Some((others.iter().copied().try_fold(first, apply)?, text)))
    }
}

fn expression<'a>(depth: u32) -> Parser<'a, i64> {
    let bracketed = do_! {
        symbol('(');
        value <- if depth < MAX_DEPTH { expression(depth + 1) } else { parser(|_| None) };
        symbol(')');
        pure(value)
    };
    chain(chain(either(number(), bracketed), '*', i64::checked_mul), '+', i64::checked_add)
}

fn evaluate(text: &str) -> Option<i64> {
    expression(0).into_inner()(text).filter(|(_, rest)| rest.trim().is_empty()).map(|(value, _)| value)
}

fn main() -> Result<(), String> {
    let text =
        std::env::args_os().nth(1).map_or_else(|| "2 * (3 + 4)".into(), |text| text.to_string_lossy().into_owned());
    let value = evaluate(&text)
        .ok_or("expected numbers, `+`, `*` and brackets at most 100 deep, with a result that fits 64 bits")?;
    println!("{text} = {value}");
    Ok(())
}

#[test]
fn evaluates_what_is_well_formed_and_nothing_else() {
    assert_eq!(["1 + 2 * 3", " (1 + 2) * 3 "].map(evaluate), [Some(7), Some(9)]);
    assert_eq!(["", "1 +", "(1", "9999999999 * 9999999999", &"(".repeat(100_000)].map(evaluate), [None; 5]);
}

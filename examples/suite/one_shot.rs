//! The programs whose handlers take the continuation.

use super::common::{Tree, operator, tree};
use graded::control::{Generator, PauseOn, Step, Yield};
use graded::prelude::*;

pub fn generator(height: u64) -> u64 {
    #[effectful(Yield<u64>)]
    fn walk(tree: Option<&Tree>) {
        if let Some(node) = tree {
            walk(node.left.as_deref()).perform();
            Yield::value(node.value).perform();
            walk(node.right.as_deref()).perform();
        }
    }
    Generator::new(walk(tree(height).as_deref())).sum()
}

#[effect(resumable)]
trait Operator {
    fn apply(x: u64);
}

pub fn resume_nontail(n: u64) -> u64 {
    #[effectful(Operator)]
    fn count_down(n: u64, initial: u64) -> u64 {
        for x in (1..=n).rev() {
            Operator::apply(x).perform();
        }
        initial
    }

    #[effectful]
    fn handle(step: Step<'_, Operator, Effects![], u64>) -> u64 {
        match step {
            Step::Done(value) => value,
            Step::Paused(OperatorCall::Apply(x, k)) => operator(x, handle(k.resume(()).perform()).perform()),
        }
    }

    (0..1000).fold(0, |initial, _| count_down(n, initial).pause_on(Operator).bind(handle).run())
}

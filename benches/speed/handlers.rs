//! Operations where the optimiser cannot see the handler, as in any large program.

use crate::report::Report;
use graded::effects::{BoxHandler, Shared, from_fn};
use graded::prelude::*;
use std::cell::Cell;
use std::hint::black_box;
use std::rc::Rc;

const CALLS: u64 = 10_000_000;

label!(Left: u64);

#[effect]
trait Emit {
    fn emit(value: u64);
}

#[effect]
trait Note {
    fn note(&self, value: u64);
}

trait ByHand {
    fn emit(&mut self, value: u64);
}

struct Sum(u64);

#[handler]
impl EmitHandler for Sum {
    fn emit(&mut self, value: u64) {
        self.0 = self.0.wrapping_add(black_box(value));
    }
}

impl ByHand for Sum {
    fn emit(&mut self, value: u64) {
        self.0 = self.0.wrapping_add(black_box(value));
    }
}

#[derive(Default)]
struct Tally(Cell<u64>);

#[handler]
impl NoteHandler for Tally {
    fn note(&self, value: u64) {
        self.0.set(self.0.get().wrapping_add(black_box(value)));
    }
}

struct Pointer(Rc<Tally>);

#[handler]
impl NoteHandler for Pointer {
    fn note(&self, value: u64) {
        self.0.0.set(self.0.0.get().wrapping_add(black_box(value)));
    }
}

struct Forwards;

#[handler(forward)]
impl EmitHandler for Forwards {}

struct Repeats;

#[handler(Emit)]
impl EmitHandler for Repeats {
    fn emit(&mut self, value: u64) {
        Emit::emit(value).perform();
    }
}

#[inline(never)]
#[effectful(Emit)]
fn emit_all() {
    for value in 0..black_box(CALLS) {
        Emit::emit(value).perform();
    }
}

#[inline(never)]
fn emit_all_by_hand(to: &mut dyn ByHand) {
    (0..black_box(CALLS)).for_each(|value| to.emit(value));
}

#[inline(never)]
#[effectful(Note)]
fn note_all() {
    for value in 0..black_box(CALLS) {
        Note::note(value).perform();
    }
}

#[inline(never)]
#[effectful(Emit)]
fn emit_from_closure() {
    (0..black_box(CALLS)).for_each(|value| Emit::emit(value).perform());
}

#[inline(never)]
#[effectful(State<Left>)]
fn count_down() {
    while let left @ 1.. = get(Left).perform() {
        put(Left, black_box(left - 1)).perform();
    }
}

#[inline(never)]
fn count_down_by_hand(left: &mut u64) {
    while *left != 0 {
        *left = black_box(*left - 1);
    }
}

fn summed(work: impl Eff<Effects![Emit], ()>) -> u64 {
    work.handle_with(Emit, Sum(0), |sum, ()| sum.0).run()
}

/// The sum that `work` leaves in a variable that starts at `start`.
fn left_by(start: u64, work: impl FnOnce(&mut u64)) -> u64 {
    let mut variable = black_box(start);
    work(&mut variable);
    variable
}

fn tallied<H: NoteHandler<Effects = Effects![]>>(wrap: fn(Rc<Tally>) -> H) -> u64 {
    let tally = Rc::new(Tally::default());
    note_all().handle(Note, wrap(Rc::clone(&tally))).run();
    tally.0.get()
}

pub fn run(report: &Report) {
    let by_hand = || {
        let mut sum = Sum(0);
        emit_all_by_hand(black_box(&mut sum));
        sum.0
    };
    let plain = || summed(emit_all());
    report.compare(["a user's effect, out of line", "a `dyn` call"], CALLS, plain, by_hand);
    report.compare(["a step in a closure", "the same in a loop"], CALLS, || summed(emit_from_closure()), plain);
    report.compare(["`Shared`", "a handler that holds the pointer"], CALLS, || tallied(Shared), || tallied(Pointer));
    let closure = || {
        let mut sum = 0_u64;
        emit_all().handle(Emit, from_fn(|value| sum = sum.wrapping_add(black_box(value)))).run();
        sum
    };
    let borrowed = || {
        let mut sum = Sum(0);
        emit_all().handle(Emit, &mut sum).run();
        sum.0
    };
    report.compare(["`from_fn`", "a borrowed handler"], CALLS, closure, borrowed);
    report.compare(
        ["a forwarded operation", "passed on by hand"],
        CALLS,
        || summed(emit_all().handle(Emit, Forwards)),
        || summed(emit_all().handle(Emit, Repeats)),
    );
    let boxed = || {
        let mut sum = Sum(0);
        emit_all().handle(Emit, black_box(BoxHandler::<Emit>::new(&mut sum))).run();
        sum.0
    };
    report.compare(["`BoxHandler`", "a borrowed handler"], CALLS, boxed, borrowed);
    report.compare(
        ["`with_state_mut`, out of line", "`&mut`"],
        CALLS,
        || left_by(CALLS, |left| count_down().with_state_mut(Left, left).run()),
        || left_by(CALLS, count_down_by_hand),
    );
}

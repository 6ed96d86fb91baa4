//! Hemlock's categories: each signature says whether its function mutates, allocates, halts or touches the OS.

use graded::category::{Alloc, Allow, Hlt, InCell, Ld, Mut, Os, Store, Tracked, allocate, halt_unless, mark};
use graded::message::{Immutable, channel};
use graded::prelude::*;
use graded::{category, conceal, expose};

label!(Heap: Vec<u64>);

category!(conceal Gc);

/// Precise: one variable.
#[effectful(State<Heap>)]
fn grow(size: u64) {
    modify(Heap, |heap| heap.push(size)).perform();
}

/// General: any cell with this label.
#[effectful(Store<Heap>)]
fn grow_in(heap: &Tracked<Heap>, size: u64) {
    grow(size).in_cell(heap).perform();
}

/// Vague: any mutable data. The store counts although it cannot be reached.
#[effectful(Mut)]
fn fill(heap: &Tracked<Heap>) {
    let partially_applied = |size| grow_in(heap, size);
    graded::combinators::for_each([8, 0, 16], partially_applied).perform();
    if false {
        heap.store(Vec::new()).perform();
    }
}

/// `Hlt` is concealed by default.
#[effectful]
fn div(x: u64, y: u64) -> u64 {
    halt_unless(y > 0, "division by zero").perform();
    x / y
}

/// Here the first check is part of the signature, and the second is not.
#[effectful(Hlt, Ld)]
fn mean(heap: &Tracked<Heap>) -> u64 {
    let (sum, count) = heap.inspect(|heap| (heap.iter().sum(), heap.len() as u64)).perform();
    expose!([Hlt], {
        halt_unless(count > 0, "the heap is empty").perform();
        conceal!([Hlt], halt_unless(sum < u64::MAX, "overflow").perform());
    });
    div(sum, count).perform()
}

/// A collector must not allocate, and neither may anything that it calls.
#[effectful(Store<Heap>, explicit(Gc))]
fn collect(heap: &Tracked<Heap>) {
    mark(Gc).perform();
    heap.update(|heap| heap.retain(|size| *size > 0)).perform();
}

#[derive(Debug, Immutable)]
struct Report {
    title: String,
    mean: u64,
}

#[effectful(explicit(Alloc))]
fn report(mean: u64) -> Report {
    Report { title: allocate(|| "after collection".to_string()).perform(), mean }
}

fn main() {
    let heap = Tracked::new(Heap, Vec::new());
    let (sender, receiver) = channel();
    let printer = std::thread::spawn(move || receiver.receive().allow::<Effects![Os]>().run());
    let program = eff!({
        fill(&heap).perform();
        collect(&heap).perform();
        // Sending `heap` instead would not compile: it is mutable.
        sender.send(report(mean(&heap).perform()).perform()).perform()
    });
    assert_effects!(program, [Mut, Store<Heap>, Os]);
    program.allow::<Effects![Mut, Os]>().run().expect("the printer is listening");
    if let Ok(Some(Report { title, mean })) = printer.join() {
        println!("mean {title}: {mean}");
    }
}

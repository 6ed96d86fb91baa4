//! What a run has promised, and what it has done.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// What holds for all of one run.
#[derive(Default)]
pub struct Ledger {
    /// Tokio wakes a task that yields only after its poll.
    pub has_put_off_wake_up: Cell<bool>,
    pub has_panicked: Cell<bool>,
    events: Cell<u64>,
    duties: RefCell<Vec<Rc<Duty>>>,
    faults: RefCell<Vec<&'static str>>,
}

/// Something that must be done once.
pub struct Duty {
    is_guard: bool,
    may_be_dropped: bool,
    times: Cell<u32>,
}

impl Duty {
    pub fn done(&self) {
        self.times.update(|times| times + 1);
    }
}

impl Ledger {
    pub fn events(&self) -> u64 {
        self.events.get()
    }

    pub fn expect(&self, holds: bool, fault: &'static str) {
        self.faults.borrow_mut().extend((!holds).then_some(fault));
    }

    /// The first promise that was broken.
    pub fn verdict(&self) -> Result<(), &'static str> {
        for duty in self.duties.borrow().iter() {
            let may_be_skipped = !duty.is_guard && (duty.may_be_dropped || self.has_panicked.get());
            let fault = if duty.is_guard { "a guard did not perform" } else { "a clean-up did not run once" };
            self.expect(duty.times.get() == 1 || (duty.times.get() == 0 && may_be_skipped), fault);
        }
        self.faults.borrow().first().copied().map_or(Ok(()), Err)
    }
}

/// What holds at one point of a program.
#[derive(Clone, Default)]
pub struct Context {
    pub ledger: Rc<Ledger>,
    /// Whether something has raised to the nearest `catch`.
    pub is_raised: Rc<Cell<bool>>,
    /// For each body around this point, out to the nearest clean-up: whether one of its own steps has aborted.
    pub have_ended: Vec<Rc<Cell<bool>>>,
    pub may_be_dropped: bool,
}

impl Context {
    pub fn with(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut context = self.clone();
        change(&mut context);
        context
    }

    pub fn event(&self) {
        self.ledger.events.update(|events| events + 1);
    }

    /// An event that no abort may have come before.
    pub fn step(&self) {
        self.event();
        self.ledger.expect(self.have_ended.iter().all(|has_ended| !has_ended.get()), "a step ran after an abort");
    }

    pub fn raising(&self) {
        self.step();
        self.is_raised.set(true);
        self.have_ended.last().inspect(|has_ended| has_ended.set(true));
    }

    /// A guard must perform whatever happens, and a clean-up unless it is dropped.
    pub fn duty(&self, is_guard: bool) -> Rc<Duty> {
        let duty = Rc::new(Duty { is_guard, may_be_dropped: self.may_be_dropped, times: Cell::new(0) });
        self.ledger.duties.borrow_mut().push(duty.clone());
        duty
    }
}

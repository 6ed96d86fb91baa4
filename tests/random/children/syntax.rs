//! Programs with children, as data.

use fastrand::Rng;

/// In nanoseconds. Durations are drawn from so many that no two events coincide.
pub type Time = u64;

/// It sleeps, notes its number, and then acts.
#[derive(Debug)]
pub struct Job {
    pub number: u32,
    pub delay: Time,
    pub act: Act,
}

#[derive(Debug)]
pub enum Act {
    Return,
    Raise,
    Panic,
    Both(Box<Job>, Box<Job>),
    Catch(Box<Job>),
    Scope(Box<Job>),
    Spawn(Handle, Box<Job>),
    /// Defers the first and runs the second. With the flag, it then dismisses the guard.
    Defer(Box<Job>, Box<Job>, bool),
    /// The second is the clean-up, which has a scope of its own.
    Finally(Box<Job>, Box<Job>),
    /// Cancels the job after a while.
    Race(Time, Box<Job>),
    /// Drops it after a while, as other code does.
    Drop(Time, Box<Job>),
}

/// What a parent does with a child's handle.
#[derive(Clone, Copy, Debug)]
pub enum Handle {
    Drop,
    Await,
    CancelAfter(Time),
}

pub struct Generator {
    random: Rng,
    numbers: u32,
    may_panic: bool,
}

impl Generator {
    pub fn program(seed: u64) -> Job {
        let mut generator = Self { random: Rng::with_seed(seed), numbers: 0, may_panic: seed.is_multiple_of(3) };
        generator.job(2 + (seed % 5) as u32)
    }

    fn job(&mut self, depth: u32) -> Job {
        self.numbers += 1;
        let (number, delay, limit) = (self.numbers, self.random.u64(1..1 << 40), self.random.u64(1..1 << 42));
        let (choice, flag) = (self.random.u8(if depth == 0 { 0..6 } else { 4..28 }), self.random.bool());
        let may_panic = self.may_panic;
        let mut part = || Box::new(self.job(depth - 1));
        let act = match choice {
            4 => Act::Raise,
            5 if may_panic => Act::Panic,
            0..6 => Act::Return,
            6..10 => Act::Both(part(), part()),
            10 => Act::Catch(part()),
            11..14 => Act::Scope(part()),
            14..17 => Act::Spawn(Handle::Drop, part()),
            17 => Act::Spawn(Handle::Await, part()),
            18 => Act::Spawn(Handle::CancelAfter(limit), part()),
            19..22 => Act::Defer(part(), part(), flag),
            22..24 => Act::Finally(part(), part()),
            24..26 => Act::Race(limit, part()),
            _ => Act::Drop(limit, part()),
        };
        Job { number, delay, act }
    }
}

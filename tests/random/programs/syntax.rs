//! Programs as data, and how to make them up.

use fastrand::Rng;

/// Which of two labels, or of two resumable effects: 0 or 1.
pub type Which = usize;

/// An ordinary program.
#[derive(Debug)]
pub enum Program {
    /// Adds to the state, and notes the sum.
    Add(u32),
    Raise(Which, u32),
    /// Performs the user's operation.
    Call,
    Pause(Which),
    /// Holds a local while both run.
    Both(u32, Box<Self>, Box<Self>),
    /// Performs both from inside a closure. Neither pauses outward.
    Closure(u32, Box<Self>, Box<Self>),
    /// As `Closure`, with `catch_unwind` around each step.
    Intercept(u32, Box<Self>, Box<Self>),
    /// Holds a guard whose `Drop` adds to the state. It does not pause outward.
    Guard(u32, Box<Self>),
    /// A `bracket` whose two callbacks perform these themselves. Neither pauses outward.
    Callbacks(Box<Self>, Box<Self>),
    /// Resumes every pause of effect 0. Each bit says whether one leg runs inside an async body. Nothing pauses outward.
    Moving(u8, Box<Self>),
    WithState(Box<Self>),
    Catch(Which, Box<Self>),
    Finally(Box<Self>, Box<Self>),
    Bracket(u32, Box<Self>, Box<Self>),
    /// Runs the second, with the first as the method of the user's operation.
    Handle(Box<Self>, Box<Self>),
    /// Answers each pause with the next reply, and then by resuming. If the flag is set, each leg has a `catch`
    /// of label 0 to itself.
    PauseOn(Which, Vec<Reply>, bool, Box<Self>),
}

#[derive(Clone, Copy, Debug)]
pub enum Reply {
    Resume,
    Cancel,
    Drop,
}

/// An async program.
#[derive(Debug)]
pub enum Work {
    Ordinary(Program),
    Tick,
    /// An async operation, which takes `&self` if the flag is set.
    Call(bool, u32),
    /// An ordinary operation of the same effect.
    Peek(bool, u32),
    /// Calls the `&mut self` operation, up to four times in a row, until a sibling has had its turn.
    Contend(u32),
    Both(u32, Box<Self>, Box<Self>),
    Catch(Which, Box<Self>),
    Join(Box<Self>, Box<Self>),
    Race(Box<Self>, Box<Self>),
    Finally(Box<Self>, Box<Self>),
    /// Acquires a local at once, uses it, and releases it.
    Bracket(u32, Box<Self>, Box<Self>),
    /// As `Both`, from a nested `async` block that another crate's adapter polls.
    Block(u32, Box<Self>, Box<Self>),
    /// Runs the second, with the first as the method of both async operations.
    Handle(Box<Self>, Box<Self>),
}

pub struct Generator {
    random: Rng,
    numbers: u32,
    /// Errors end most programs early, so half have pauses in their place.
    favours_pauses: bool,
    may_pause: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), numbers: 0, favours_pauses: seed % 2 == 1, may_pause: true }
    }

    fn number(&mut self) -> u32 {
        self.numbers += 1;
        self.numbers
    }

    pub fn program(&mut self, depth: u32) -> Program {
        let (which, number) = (self.random.usize(..2), self.number());
        let choice = self.random.u8(if depth == 0 { 0..6 } else { 3..28 });
        let replies =
            (0..self.random.u8(..3)).map(|_| [Reply::Resume, Reply::Cancel, Reply::Drop][self.random.usize(..3)]);
        let (replies, flag) = (replies.collect(), self.random.bool());
        let (favours_pauses, may_pause) = (self.favours_pauses && self.may_pause, self.may_pause);
        let mut part = || Box::new(self.program(depth - 1));
        match choice {
            3..6 if favours_pauses => Program::Pause(which),
            9..13 if favours_pauses => Program::PauseOn(which, vec![Reply::Cancel], flag, part()),
            0 => Program::Add(number),
            1 | 2 | 5 if !may_pause => Program::Add(number),
            1 | 2 => Program::Pause(which),
            3 | 4 => Program::Raise(which, number),
            5 => Program::Call,
            6..9 => Program::Both(number, part(), part()),
            9 => Program::WithState(part()),
            10..13 => Program::Catch(which, part()),
            13..17 => Program::Finally(part(), part()),
            17 => Program::Bracket(number, part(), part()),
            22 | 23 => Program::Closure(number, self.unpaused(depth), self.unpaused(depth)),
            24 => Program::Intercept(number, self.unpaused(depth), self.unpaused(depth)),
            25 => Program::Guard(number, self.unpaused(depth)),
            26 => Program::Callbacks(self.unpaused(depth), self.unpaused(depth)),
            27 => {
                let body = Box::new(Program::Both(number, Box::new(Program::Pause(0)), part()));
                let body = Box::new(Program::Handle(Box::new(Program::Add(number)), body));
                Program::Moving(self.random.u8(..), Box::new(Program::PauseOn(1, replies, flag, body)))
            }
            18 => Program::Handle(part(), part()),
            _ => Program::PauseOn(which, replies, flag, part()),
        }
    }

    /// A part that never pauses.
    fn unpaused(&mut self, depth: u32) -> Box<Program> {
        let may_pause = std::mem::replace(&mut self.may_pause, false);
        let part = self.program(depth - 1);
        self.may_pause = may_pause;
        Box::new(part)
    }

    pub fn work(&mut self, depth: u32) -> Work {
        let (which, number, flag) = (self.random.usize(..2), self.number(), self.random.bool());
        let choice = self.random.u8(if depth == 0 { 0..8 } else { 5..24 });
        let mut part = || Box::new(self.work(depth - 1));
        match choice {
            0 => Work::Peek(flag, number),
            1 => Work::Contend(number),
            2 | 3 => Work::Tick,
            4 | 5 => Work::Call(flag, number),
            6 => Work::Ordinary(Program::Add(number)),
            7 => Work::Ordinary(self.program(1)),
            8..11 => Work::Both(number, part(), part()),
            11 | 12 => Work::Catch(which, part()),
            13..16 => Work::Join(part(), part()),
            16..18 => Work::Race(part(), part()),
            18..21 => Work::Finally(part(), part()),
            21 => Work::Bracket(number, part(), part()),
            22 => Work::Block(number, part(), part()),
            _ => Work::Handle(Box::new(self.work(depth.min(2) - 1)), Box::new(self.work(depth - 1))),
        }
    }
}

//! Concurrent programs as data, and how to make them up.

use fastrand::Rng;

#[derive(Clone, Debug)]
pub enum Job {
    Note,
    Tick,
    Sleep(u64),
    Panic,
    Raise(Way),
    Call(Call),
    /// Reads this many items from a stream whose producer sleeps between them.
    Stream(u64),
    Both(Box<Self>, Box<Self>),
    Catch(Box<Self>),
    /// Holds a guard whose `Drop` performs.
    Guard(Box<Self>),
    /// Holds the only permit of a semaphore, in a block that then raises, beside a clean-up that needs it.
    Permit(Way),
    Finally(Release, Box<Self>, Box<Self>),
    Timeout(u64, Box<Self>),
    /// Runs them at once. The first sleep that is given ends in an abort from beside them.
    All(Adapter, Vec<Self>, Option<(u64, Way)>),
    /// Drops the job after a while, as other code does.
    Drop(u64, Box<Self>),
    /// Puts a handler around the second, whose async methods run the first.
    Handle(Box<Self>, Box<Self>),
}

/// An operation. The handler of the front effect performs the back one.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub is_front: bool,
    pub is_shared: bool,
    /// How long it takes, if it is async.
    pub seconds: Option<u64>,
}

/// Where a step that raises is.
#[derive(Clone, Copy, Debug)]
pub enum Way {
    Direct,
    /// The same, once the budget of tokio's task has been used up.
    Spent,
    Closure,
    UnderCatchUnwind,
}

/// How a clean-up is given.
#[derive(Clone, Copy, Debug)]
pub enum Release {
    Plain,
    /// By a callback that has a step of the body.
    Callback,
    /// As a block of the body.
    Block,
    /// By a `bracket` whose other callback raises.
    BodyRaises,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Adapter {
    Join,
    Race,
    MapConcurrent,
    FuturesJoin,
    TokioJoin,
    Select,
    Unordered,
    Buffered,
}

/// Reads a `buffered` stream of jobs, and runs another job for each item.
#[derive(Debug)]
pub struct Loop {
    pub items: Vec<Job>,
    pub each: Job,
    pub has_branches: bool,
}

pub struct Generator {
    random: Rng,
    may_panic: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), may_panic: seed.is_multiple_of(8) }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn way(&mut self) -> Way {
        self.pick(&[Way::Direct, Way::Spent, Way::Closure, Way::Closure, Way::UnderCatchUnwind])
    }

    fn call(&mut self) -> Job {
        let seconds = (self.random.u8(..3) > 0).then(|| self.random.u64(..6));
        Job::Call(Call { is_front: self.random.bool(), is_shared: self.random.bool(), seconds })
    }

    /// Most are small, since in a large one the first fault hides the others.
    pub fn program(&mut self) -> Job {
        let depth = self.pick(&[2, 2, 2, 3, 3, 4]);
        self.job(depth)
    }

    fn job(&mut self, depth: u32) -> Job {
        use Adapter::*;
        let (seconds, way) = (self.random.u64(..5), self.way());
        let release =
            self.pick(&[Release::Plain, Release::Plain, Release::Callback, Release::Block, Release::BodyRaises]);
        let adapter = self.pick(&[Join, Race, MapConcurrent, FuturesJoin, TokioJoin, Select, Unordered, Buffered]);
        let (choice, may_panic) =
            (self.random.u8([0..14, 0..40, 14..44][depth.min(2) as usize].clone()), self.may_panic);
        let mut part = || Box::new(self.job(depth - 1));
        match choice {
            0 => Job::Note,
            1 => Job::Tick,
            2 | 3 => Job::Sleep(seconds),
            4 => Job::Stream(seconds),
            5 => Job::Permit(way),
            6..9 if may_panic && seconds > 1 => Job::Panic,
            6..9 => Job::Raise(way),
            9..14 => self.call(),
            14..17 => Job::Both(part(), part()),
            17..20 => Job::Catch(part()),
            20..23 => Job::Guard(part()),
            23..26 => Job::Finally(release, part(), Box::new(self.job(depth.min(2) - 1))),
            26 => Job::Timeout(seconds, part()),
            27 => Job::Drop(seconds, part()),
            28 => Job::Handle(Box::new(self.job(depth.min(2) - 1)), Box::new(self.job(depth - 1))),
            _ => {
                let count =
                    if [Unordered, Buffered, MapConcurrent].contains(&adapter) { self.random.usize(1..4) } else { 2 };
                let jobs = (0..count).map(|_| self.branch(depth - 1)).collect();
                Job::All(adapter, jobs, self.random.bool().then_some((seconds, way)))
            }
        }
    }

    /// A job, which is often the clean-up of something slow, so that an abort beside it finds one running.
    fn branch(&mut self, depth: u32) -> Job {
        let job = self.job(depth);
        if self.random.u8(..3) == 0 {
            Job::Finally(Release::Plain, Box::new(Job::Sleep(5)), Box::new(job))
        } else {
            job
        }
    }

    /// Many calls at once, after a short while each.
    pub fn crowd(&mut self, depth: u32) -> Job {
        match depth {
            0 => Job::Both(Box::new(Job::Sleep(self.random.u64(..3))), Box::new(self.call())),
            _ => Job::All(Adapter::Join, vec![self.crowd(depth - 1), self.crowd(depth - 1)], None),
        }
    }

    /// A job that neither aborts nor cancels.
    fn calm(&mut self, depth: u32, has_branches: bool) -> Job {
        let choice = self.random.u8(..if depth == 0 { 3 } else { 6 + 2 * u8::from(has_branches) });
        let mut part = || self.calm(depth - 1, has_branches);
        match choice {
            0 => Job::Sleep(self.random.u64(..4)),
            1 | 2 => self.call(),
            3 | 4 => Job::Both(Box::new(part()), Box::new(part())),
            5 => Job::Finally(Release::Plain, Box::new(part()), Box::new(part())),
            6 => Job::All(Adapter::Join, vec![part(), part()], None),
            _ => Job::All(Adapter::MapConcurrent, vec![part(), part(), part()], None),
        }
    }

    pub fn reading_loop(&mut self) -> Loop {
        let has_branches = self.random.bool();
        Loop { items: (0..3).map(|_| self.calm(1, true)).collect(), each: self.calm(2, has_branches), has_branches }
    }
}

//! When each job notes its number, by the manual. It has no scheduler: a job's end follows from when it is stopped.

use super::syntax::{Act, Handle, Job, Time};

const NEVER: Time = Time::MAX;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    Returned,
    Raised,
    Panicked,
    Cancelled,
    Dropped,
}

/// When a job is cancelled, when it is dropped, and when its scope cancels the children.
#[derive(Clone, Copy)]
struct Stops {
    cancel: Time,
    drop: Time,
    children: Time,
}

const UNSTOPPED: Stops = Stops { cancel: NEVER, drop: NEVER, children: NEVER };

impl Stops {
    /// How a plain wait until `time` ends. A stop at that very time is one that the job has caused.
    fn wait(self, time: Time) -> (Time, End) {
        match self.cancel.min(self.drop) {
            stop if stop >= time => (time, End::Returned),
            stop if stop == self.drop => (stop, End::Dropped),
            stop => (stop, End::Cancelled),
        }
    }
}

/// What has gone on in one scope.
#[derive(Default)]
struct Record {
    notes: Vec<(Time, u32)>,
    last_member_ends: Time,
    /// When each panic reaches the scope.
    panics: Vec<Time>,
}

impl Record {
    /// Adds a member that ends so, and that nobody can await from the time `detached`.
    fn member(&mut self, (time, end): (Time, End), detached: Option<Time>) {
        self.last_member_ends = self.last_member_ends.max(time);
        self.panics.extend(detached.filter(|_| end == End::Panicked).map(|detached| detached.max(time)));
    }
}

/// The notes in order, and when and how the program ends.
pub fn run(program: &Job) -> (Vec<(Time, u32)>, Time, End) {
    let mut record = Record::default();
    let (time, end) = scope(program, 0, UNSTOPPED, &mut record);
    record.notes.sort_unstable();
    (record.notes, time, end)
}

fn job(job: &Job, start: Time, stops: Stops, record: &mut Record) -> (Time, End) {
    let (now, end) = stops.wait(start + job.delay);
    if end != End::Returned {
        return (now, end);
    }
    record.notes.push((now, job.number));
    match act(&job.act, now, stops, record) {
        (time, End::Returned) if stops.cancel < time => (time, End::Cancelled),
        other => other,
    }
}

fn act(act: &Act, now: Time, stops: Stops, record: &mut Record) -> (Time, End) {
    match act {
        Act::Return => (now, End::Returned),
        Act::Raise => (now, End::Raised),
        Act::Panic => (now, End::Panicked),
        Act::Both(first, second) => match job(first, now, stops, record) {
            (time, End::Returned) => job(second, time, stops, record),
            other => other,
        },
        Act::Catch(inner) => match job(inner, now, stops, record) {
            (time, End::Raised) => (time, End::Returned),
            other => other,
        },
        Act::Scope(inner) => match scope(inner, now, stops, record) {
            (time, End::Returned) if time == stops.cancel => (time, End::Cancelled),
            other => other,
        },
        Act::Spawn(handle, child) => spawn(*handle, child, now, stops, record),
        Act::Defer(clean_up, inner, dismisses) => {
            let (time, end) = job(inner, now, stops, record);
            if !(*dismisses && end == End::Returned) {
                let cleaned = job(clean_up, time, UNSTOPPED, record);
                record.member(cleaned, Some(time));
            }
            (time, end)
        }
        Act::Finally(inner, clean_up) => match job(inner, now, stops, record) {
            skipped @ (_, End::Panicked | End::Dropped) => skipped,
            (time, end) => match scope(clean_up, time, Stops { cancel: NEVER, ..stops }, record) {
                (time, End::Returned) => (time, end),
                other => other,
            },
        },
        Act::Race(limit, inner) => {
            match job(inner, now, Stops { cancel: stops.cancel.min(now + limit), ..stops }, record) {
                (time, End::Cancelled) if time < stops.cancel => (time, End::Returned),
                other => other,
            }
        }
        Act::Drop(limit, inner) => {
            // A body that is cancelled stops its own timer.
            let drop = if now + limit <= stops.cancel { stops.drop.min(now + limit) } else { stops.drop };
            match job(inner, now, Stops { drop, ..stops }, record) {
                (time, End::Dropped) if time < stops.drop => (time, End::Returned),
                other => other,
            }
        }
    }
}

fn spawn(handle: Handle, child: &Job, now: Time, stops: Stops, record: &mut Record) -> (Time, End) {
    let (awaits_from, cancel) = match handle {
        Handle::CancelAfter(limit) if stops.wait(now + limit).1 == End::Returned => (now + limit, now + limit),
        Handle::CancelAfter(limit) => (now + limit, NEVER),
        _ => (now, NEVER),
    };
    let ended = job(child, now, Stops { cancel: cancel.min(stops.children), drop: NEVER, ..stops }, record);
    let (time, end) = stops.wait(if let Handle::Drop = handle { now } else { ended.0.max(awaits_from) });
    let is_awaited = end == End::Returned && !matches!(handle, Handle::Drop);
    record.member(ended, (!is_awaited).then_some(time));
    match ended.1 {
        End::Panicked if is_awaited => (time, End::Panicked),
        End::Cancelled if is_awaited && stops.cancel == time => (time, End::Cancelled),
        _ => (time, end),
    }
}

/// The future cannot change the past, so each trial run is right up to the stop that it lacks.
fn scope(work: &Job, now: Time, stops: Stops, outer: &mut Record) -> (Time, End) {
    let trial = |stops| {
        let mut record = Record::default();
        (job(work, now, stops, &mut record), record)
    };
    let first_panic = trial(Stops { children: NEVER, ..stops }).1.panics.into_iter().min().unwrap_or(NEVER);
    let stops = Stops { cancel: stops.cancel.min(first_panic), children: NEVER, ..stops };
    let (time, end) = trial(stops).0;
    let children = if end == End::Returned { stops.cancel.min(stops.drop) } else { time };
    let record = trial(Stops { children, ..stops }).1;
    let closed = (time.max(record.last_member_ends), if record.panics.is_empty() { end } else { End::Panicked });
    outer.notes.extend(record.notes);
    if stops.drop <= closed.0 {
        outer.member(closed, Some(stops.drop));
        return (stops.drop, End::Dropped);
    }
    closed
}

//! A request handler that provably makes at most three calls: `cargo run --example budget`.
//!
//! Add a fourth `lookup` to any path of `describe`, and the error gives the cost and the budget.

use directory::{Backend, Calls, lookup, serve};
use graded::instances::grade::WithGrade;
use graded::prelude::*;
use graded::typenum::U3;

/// No other module can make a `Key`. So none can drop a cost, or reach the backend but through `lookup`.
mod directory {
    use graded::Subset;
    use graded::effects::from_fn;
    use graded::instances::cost::Cost;
    use graded::instances::grade::{AtMost, WithGrade};
    use graded::prelude::*;
    use graded::typenum::{U1, U3};
    use graded::{Protect, Protected};

    #[effect]
    pub trait Directory {
        fn lookup(key: &str) -> Option<String>;
    }

    pub struct Key(());

    pub type Calls = Cost<Key>;
    pub type Request = Effects![Protected<Directory, Key>, Tell<Notes>];
    pub type Backend<'a> = &'a mut dyn FnMut(&str) -> Option<String>;

    label!(pub Notes: Vec<&'static str>);

    pub fn lookup(key: String) -> WithGrade<Calls, U1, impl Eff<Effects![Protected<Directory, Key>], Option<String>>> {
        WithGrade::new(Cost(Key(())), eff!(move { Directory::lookup(&key).perform() }).seal::<Directory, _>(Key(())))
    }

    /// Runs a request that makes at most three calls.
    pub fn serve<N, E: Subset<Request>, A>(
        request: WithGrade<Calls, N, impl Eff<E, A>>,
        backend: Backend<'_>,
    ) -> (A, Vec<&'static str>)
    where
        Calls: AtMost<N, U3>,
    {
        let work = request.release::<U3>(Cost(Key(()))).sub::<Request>().unseal::<Directory, _>(Key(()));
        work.handle(Directory, from_fn(backend)).listen(Notes).run()
    }
}

fn describe(user: &str) -> WithGrade<Calls, U3, impl Eff<directory::Request, String>> {
    do_! {
        team <- lookup(format!("{user}.team"));
        match team {
            Some(team) => {
                lead <- lookup(format!("{team}.lead"));
                floor <- lookup(format!("{team}.floor"));
                pure(format!("{team}, led by {}, on floor {}", lead.unwrap_or_default(), floor.unwrap_or_default()))
            }
            None => {
                tell(directory::Notes, vec!["unknown user"]);
                pure("nobody".to_string())
            }
        }
    }
}

fn main() -> std::io::Result<()> {
    let folder = tempfile::tempdir()?;
    for (key, value) in [("ada.team", "engines"), ("engines.lead", "charles"), ("engines.floor", "2")] {
        std::fs::write(folder.path().join(key), value)?;
    }
    let files: Backend<'_> = &mut |key| std::fs::read_to_string(folder.path().join(key)).ok();
    println!("{:?}\n{:?}", serve(describe("ada"), files), serve(describe("bob"), files));
    Ok(())
}

#[test]
fn a_fake_sees_no_more_calls_than_the_index_says() {
    let mut calls = Vec::new();
    let (reply, notes) = serve(describe("a"), &mut |key| {
        calls.push(key.to_string());
        Some("x".into())
    });
    assert_eq!((reply.as_str(), notes), ("x, led by x, on floor x", vec![]));
    assert_eq!(calls, ["a.team", "x.lead", "x.floor"]);
    assert_eq!(serve(describe("a"), &mut |_| None), ("nobody".into(), vec!["unknown user"]));
}

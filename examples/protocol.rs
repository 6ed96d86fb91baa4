//! Section 11 of the paper: a file must be open to be read, and closed at the end.
//!
//! `cargo run --example protocol -- [FILE]` prints the start of a file. Reorder or drop a step of
//! `head` and it does not compile.

use graded::os::{FileRead, Real};
use graded::prelude::*;
use reading::{Failure, close, open, read, session};
use std::path::Path;

/// The protocol. No other module can make a `Key`, so none can claim a move.
mod reading {
    use graded::Subset;
    use graded::combinators::from_result;
    use graded::instances::grade::{AtMost, WithGrade};
    use graded::instances::protocol::{Move, Moves};
    use graded::os::{FileRead, Reader};
    use graded::prelude::*;
    use std::path::Path;

    pub enum Closed {}
    pub enum Open {}
    pub struct Key(());

    label!(pub File: Option<Reader>);
    label!(pub Failure: std::io::Error);

    const FILES: Moves<Key> = Moves(Key(()));

    type Reading = Effects![FileRead, State<File>, Raise<Failure>];
    type Step<From, To, M> = WithGrade<Moves<Key>, Move<From, To>, M>;

    pub fn open(path: &Path) -> Step<Closed, Open, impl Eff<Reading, ()>> {
        let work = do_! {
            opened <- FileRead::open(path);
            file <- from_result(Failure, opened);
            modify(File, |slot| *slot = Some(file))
        };
        WithGrade::new(FILES, work)
    }

    pub fn read(most: usize) -> Step<Open, Open, impl Eff<Reading, Vec<u8>>> {
        let work = eff!(move {
            let mut file = modify(File, Option::take).perform().expect("the index says that the file is open");
            let mut buffer = vec![0; most];
            let read = FileRead::read(&mut file, &mut buffer).perform();
            put(File, Some(file)).perform();
            buffer.truncate(from_result(Failure, read).perform());
            buffer
        });
        WithGrade::new(FILES, work)
    }

    pub fn close() -> Step<Open, Closed, impl Eff<Effects![Put<File>], ()>> {
        WithGrade::new(FILES, put(File, None))
    }

    /// The only way to run steps: they must start and end with the file closed.
    pub fn session<I, E: Subset<Reading>, A>(
        steps: WithGrade<Moves<Key>, I, impl Eff<E, A>>,
    ) -> impl Eff<Effects![FileRead, Raise<Failure>], A>
    where
        Moves<Key>: AtMost<I, Move<Closed, Closed>>,
    {
        steps.release::<Move<Closed, Closed>>(FILES).sub::<Reading>().with_state(File, None).map(|(output, _)| output)
    }
}

fn head(path: &Path) -> impl Eff<Effects![FileRead, Raise<Failure>], Vec<u8>> {
    session(do_! {
        open(path);
        first <- read(32);
        second <- read(32);
        close();
        pure([first, second].concat())
    })
}

fn main() -> Result<(), String> {
    let path = std::env::args_os().nth(1).unwrap_or_else(|| "Cargo.toml".into());
    let start = head(path.as_ref()).handle(FileRead, Real::new()).catch(Failure).run();
    println!("{}", String::from_utf8_lossy(&start.map_err(|error| format!("{}: {error}", path.display()))?));
    Ok(())
}

#[test]
fn reads_the_start_of_the_file() {
    let world = graded::os::Memory::new().with_file("a", [7; 100]);
    assert_eq!(head("a".as_ref()).handle(FileRead, world).catch(Failure).run().unwrap(), [7; 64]);
}

//! Section 11 of the paper: a file must be open to be read, and closed at the end.
//!
//! `cargo run --example protocol -- [FILE]` prints the start of a file. Reorder or drop a step of
//! `head` and it does not compile.

use graded::combinators::from_result;
use graded::instances::protocol::{Move, Protocol, step};
use graded::os::{FileRead, Reader, Real};
use graded::prelude::*;
use std::path::Path;

enum Closed {}
enum Open {}

label!(File: Option<Reader>);
label!(Failure: std::io::Error);

type Reading = Effects![FileRead, State<File>, Raise<Failure>];

fn open(path: &Path) -> Protocol<Move<Closed, Open>, impl Eff<Reading, ()>> {
    step(do_! {
        opened <- FileRead::open(path);
        file <- from_result(Failure, opened);
        modify(File, |slot| *slot = Some(file))
    })
}

fn read(most: usize) -> Protocol<Move<Open, Open>, impl Eff<Reading, Vec<u8>>> {
    step(eff!(move {
        let mut file = modify(File, Option::take).perform().expect("the index says that the file is open");
        let mut buffer = vec![0; most];
        let read = FileRead::read(&mut file, &mut buffer).perform();
        put(File, Some(file)).perform();
        buffer.truncate(from_result(Failure, read).perform());
        buffer
    }))
}

fn close() -> Protocol<Move<Open, Closed>, impl Eff<Effects![Put<File>], ()>> {
    step(put(File, None))
}

fn head(path: &Path) -> impl Eff<Reading, Vec<u8>> {
    let session = do_! {
        open(path);
        first <- read(32);
        second <- read(32);
        close();
        pure([first, second].concat())
    };
    session.complete::<Closed, Closed>()
}

fn main() -> Result<(), String> {
    let path = std::env::args_os().nth(1).unwrap_or_else(|| "Cargo.toml".into());
    let (start, _) = head(path.as_ref()).handle(FileRead, Real::new()).catch(Failure).with_state(File, None).run();
    println!("{}", String::from_utf8_lossy(&start.map_err(|error| format!("{}: {error}", path.display()))?));
    Ok(())
}

#[test]
fn reads_the_start_and_closes_the_file() {
    let world = graded::os::Memory::new().with_file("a", [7; 100]);
    let (start, file) = head("a".as_ref()).handle(FileRead, world).catch(Failure).with_state(File, None).run();
    assert_eq!((start.unwrap(), file.is_none()), (vec![7; 64], true));
}

//! Files that must be open to be used, and must all be closed: `cargo run --example safe_files`.
//!
//! The open files are the fields of a state whose type changes. Use a file after its `close`, or drop a `close`, and it
//! does not compile.

use graded::instances::protocol::Move;
use graded::instances::typestate::{Changing, Has, insert, remove, repeat, with_field};
use graded::os::{FileRead, FileWrite, Reader, Real, WithIo, Writer};
use graded::prelude::*;
use graded::record::{Insert, Record, Take};
use graded::{Label, Record, combinators::from_result, record};
use std::io;
use std::ops::ControlFlow;
use std::path::Path;

label!(Source: Reader);
label!(Target: Writer);
label!(Failure: io::Error);

/// A step from the open files `S` to the open files `T`.
type Step<S, T, E, A, P> = Changing<Move<Record<S>, Record<T>>, E, A, P>;
type Reading = Effects![FileRead, Raise<Failure>];
type Writing = Effects![FileWrite, Raise<Failure>];

fn open<L: Label<Value = Reader>, S: Insert<L, Reader>>(
    name: L,
    path: &Path,
) -> Step<S, S::Out, Reading, (), impl Sized> {
    do_! { opened <- FileRead::open(path); file <- from_result(Failure, opened); insert::<L, S, _>(name, file) }
}

fn create<L: Label<Value = Writer>, S: Insert<L, Writer>>(
    name: L,
    path: &Path,
) -> Step<S, S::Out, Writing, (), impl Sized> {
    do_! { created <- FileWrite::create(path); file <- from_result(Failure, created); insert::<L, S, _>(name, file) }
}

/// The next bytes, or none at the end.
fn read<L: Label<Value = Reader>, S: Has<L>>(name: L) -> Step<S, S, Reading, Vec<u8>, impl Sized> {
    with_field(name, |mut file| {
        eff!(move {
            let mut buffer = [0; 4096];
            let length = from_result(Failure, FileRead::read(&mut file, &mut buffer).perform()).perform();
            (buffer[..length].to_vec(), file)
        })
    })
}

fn write<L: Label<Value = Writer>, S: Has<L>>(name: L, bytes: Vec<u8>) -> Step<S, S, Writing, (), impl Sized> {
    with_field(
        name,
        |mut file| eff!(move { (from_result(Failure, FileWrite::write(&mut file, &bytes).perform()).perform(), file) }),
    )
}

fn close<L: Label, S: Take<L, Value = L::Value>>(name: L) -> Step<S, S::Rest, Effects![], (), impl Sized> {
    do_! { remove::<L, S, _>(name); pure(()) }
}

fn shout(from: &Path, to: &Path) -> impl Eff<Effects![..Reading, ..Writing], ()> {
    let steps = do_! {
        open(Source, from);
        create(Target, to);
        repeat(|| do_! {
            bytes <- read(Source);
            if bytes.is_empty() {
                pure(ControlFlow::Break(()))
            } else {
                write(Target, bytes.to_ascii_uppercase());
                pure(ControlFlow::Continue(()))
            }
        });
        close(Source);
        close(Target)
    };
    steps.starting_from(record![]).map(|((), _none_open): ((), Record![])| ())
}

fn main() -> io::Result<()> {
    let folder = tempfile::tempdir()?;
    let (from, to) = (folder.path().join("quiet"), folder.path().join("loud"));
    std::fs::write(&from, "every file is closed")?;
    shout(&from, &to).with_io(Real::new()).catch(Failure).run()?;
    println!("{}", std::fs::read_to_string(to)?);
    Ok(())
}

#[test]
fn copies_a_file_of_many_blocks() {
    let mut world = graded::os::Memory::new().with_file("/a", "ab".repeat(50_000));
    shout("/a".as_ref(), "/b".as_ref()).with_io(&mut world).catch(Failure).run().unwrap();
    assert_eq!(world.file("/b"), Some("AB".repeat(50_000).into()));
    let missing = shout("/none".as_ref(), "/c".as_ref()).with_io(&mut world).catch(Failure).run();
    assert_eq!((missing.unwrap_err().kind(), world.file("/c")), (io::ErrorKind::NotFound, None));
}

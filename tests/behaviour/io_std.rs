//! Tracked files and the console, under other crates that want `std::io`.

use crate::support::Failure;
use flate2::{Compression, read::GzDecoder, write::GzEncoder};
use graded::effects::OrRaise;
use graded::os::*;
use graded::prelude::*;
use serde_json::{Value, json};
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Seek, SeekFrom, Write};

fn document() -> Value {
    json!({ "squares": (0..20_000_u64).map(|n| n * n).collect::<Vec<_>>() })
}

/// The compressor is dropped, and not finished, so its last writes are in its `Drop`.
#[effectful(FileWrite)]
fn save() -> io::Result<()> {
    let mut file = FileWrite::create_new("saved.gz").perform()?;
    file.with_std(|file| {
        Ok(serde_json::to_writer(io::BufWriter::new(GzEncoder::new(file, Compression::fast())), &document())?)
    })
    .perform()
}

#[effectful(FileRead)]
fn load() -> io::Result<Value> {
    let mut file = FileRead::open("saved.gz".as_ref()).perform()?;
    file.with_std(|file| Ok(serde_json::from_reader(BufReader::new(GzDecoder::new(file)))?)).perform()
}

#[test]
fn no_failure_is_lost_in_a_compressor_or_its_drop() {
    let failures = (0..).map_while(|n| {
        let mut world = Memory::new().with_failures(n..=n);
        let saved = save().with_io(&mut world).run();
        if !world.has_failed() {
            assert_eq!(load().with_io(world.with_failures(..0)).run().ok().filter(|_| saved.is_ok()), Some(document()));
            return None;
        }
        assert_eq!(saved.unwrap_err().to_string(), format!("operation {n} was made to fail"));
        Some(())
    });
    assert!(failures.count() > 3);
}

/// Raises at the write with this number.
struct Raises(usize);

#[handler(forward, Raise<Failure>)]
impl FileWriteHandler for Raises {
    fn write(&mut self, file: &mut Writer, bytes: &[u8]) -> io::Result<()> {
        self.0 = self.0.checked_sub(1).ok_or("full".to_string()).or_raise(Failure).perform();
        FileWrite::write(file, bytes).perform()
    }
}

#[test]
fn nor_is_an_abort_and_nothing_is_written_after_it() {
    let sizes = (0..).map_while(|n| {
        let mut world = Memory::new();
        let error = save().handle(FileWrite, Raises(n)).catch(Failure).with_io(&mut world).run().err()?;
        assert_eq!(error, "full");
        world.file("saved.gz").map(|bytes| bytes.len())
    });
    let sizes: Vec<usize> = sizes.collect();
    assert!(sizes.len() > 2 && sizes[0] == 0 && sizes.is_sorted_by(|less, more| less < more), "{sizes:?}");
}

#[test]
fn a_buffer_does_not_repeat_what_a_failed_write_has_half_written() {
    let work = eff!({
        let mut file = FileWrite::create_new("log").perform()?;
        let flushed = |file: &mut dyn Write| file.write_all(b"12345678").and_then(|()| file.flush());
        let failed = file.with_std(|file| flushed(&mut io::BufWriter::new(file))).perform();
        FileWrite::write(&mut file, b"undo").perform().and(failed)
    });
    let world = Memory::new().shared().with_failures(1..);
    assert!(work.with_io(world.clone()).run().is_err() && world.has_failed());
    assert_eq!(FileRead::read_all("log").with_io(world.with_failures(..0)).run().unwrap(), b"1234");
}

#[test]
fn a_read_error_that_the_callback_drops_is_still_the_result() {
    let work = eff!({
        let mut file = FileRead::open("list".as_ref()).perform()?;
        file.with_std(|file| Ok(BufReader::with_capacity(2, file).lines().map_while(Result::ok).count())).perform()
    });
    let world = Memory::new().with_file("list", "a\nb\nc\n").with_failures(2..=2);
    assert_eq!(work.with_io(world).run().unwrap_err().kind(), ErrorKind::Other);
}

#[test]
fn copy_and_seek_work_between_files_and_the_console() -> io::Result<()> {
    let work = eff!({
        let mut file = FileWrite::create_new("spool").perform()?;
        Console::with_std(|console| file.with_std(|file| io::copy(console, file)).perform()).perform()?;
        file.with_std(|file| file.rewind().and_then(|()| file.write_all(b"J"))).perform()?;
        let mut text = String::new();
        file.reader()?
            .with_std(|file| file.seek(SeekFrom::End(-5)).and_then(|_| file.read_to_string(&mut text)))
            .perform()?;
        Console::with_std(|console| writeln!(console, "{text}!")).perform()
    });
    let mut world = Memory::new().with_stdin("hello");
    work.with_io(&mut world).run().map(|()| assert_eq!(world.stdout(), b"Jello!\n"))
}

#[cfg(feature = "continuations")]
#[test]
fn a_handler_cannot_pause_under_the_callback() {
    use graded::control::{Generator, Yield};

    struct Pauses;

    #[handler(forward, Yield<u8>)]
    impl ConsoleHandler for Pauses {
        fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
            Yield::value(bytes[0]).map(Ok).perform()
        }
    }

    let work = Console::with_std(|console| console.write_all(b"x")).handle(Console, Pauses).with_io(Memory::new());
    assert!(crate::support::panic_message(|| Generator::<u8>::new(work).next()).contains("pause"));
}

//! What the random comparison of the two worlds does not reach.

#![cfg(unix)]

use graded::os::files::{FileType, OpenOptions, Permissions};
use graded::os::*;
use graded::prelude::*;
use std::io::{self, ErrorKind, SeekFrom};
use std::path::Path;
use std::time::{Duration, UNIX_EPOCH};

fn kind<T>(result: io::Result<T>) -> Option<ErrorKind> {
    result.err().map(|error| error.kind())
}

/// Runs `$scenario(world, directory)` on both worlds.
macro_rules! on_both_worlds {
    ($scenario:ident) => {
        $scenario(Real::new(), tempfile::tempdir().unwrap().path()).unwrap();
        $scenario(Memory::new().with_directory("/scratch").shared(), Path::new("/scratch")).unwrap();
    };
}

#[test]
fn a_wait_for_a_lock_ends_when_another_thread_lets_go() {
    fn scenario(world: impl World + Clone + Send + Sync, directory: &Path) -> io::Result<()> {
        let (lock, count) = (&directory.join("lock"), &directory.join("count"));
        let increment = || {
            eff!({
                let file = FileWrite::append(lock).perform()?;
                FileWrite::lock(&file).perform()?;
                let seen = FileRead::read_all(count).perform().unwrap_or_default();
                std::thread::yield_now();
                FileWrite::write_all(count, [&seen[..], b"x"].concat()).perform()
            })
        };
        std::thread::scope(|threads| {
            for _ in 0..4 {
                threads.spawn(|| (0..50).for_each(|_| increment().with_io(world.clone()).run().unwrap()));
            }
        });
        assert_eq!(FileRead::read_all(count).with_io(world).run()?.len(), 200);
        Ok(())
    }

    on_both_worlds!(scenario);
}

#[test]
fn a_thread_that_would_wait_for_its_own_lock_in_memory_gets_an_error() {
    let work = eff!({
        let (writer, reader) = (FileWrite::create_new("f").perform()?, FileRead::open("f".as_ref()).perform()?);
        FileWrite::lock(&writer).perform()?;
        FileRead::lock_shared(&reader).perform()
    });
    assert_eq!(kind(work.with_io(Memory::new()).run()), Some(ErrorKind::Deadlock));
}

#[test]
fn forty_links_in_a_row_resolve_and_forty_one_do_not() {
    fn scenario(world: impl World, directory: &Path) -> io::Result<()> {
        let work = eff!({
            FileWrite::write_all(directory.join("0"), "end").perform()?;
            for n in 1..=41 {
                FileWrite::symlink((n - 1).to_string(), directory.join(n.to_string())).perform()?;
            }
            assert_eq!(FileRead::read_to_string(directory.join("40")).perform()?, "end");
            let looped = FileRead::exists(directory.join("41")).perform().unwrap_err();
            assert_eq!(format!("{:?}", looped.kind()), "FilesystemLoop");
            Ok(())
        });
        if cfg!(target_os = "linux") { work.with_io(world).run() } else { Ok(()) }
    }

    on_both_worlds!(scenario);
}

#[test]
fn a_copy_keeps_the_permissions_and_never_empties_its_source() {
    fn scenario(world: impl World, directory: &Path) -> io::Result<()> {
        let [original, alias, copy] = ["original", "alias", "copy"].map(|name| directory.join(name));
        let work = eff!({
            FileWrite::write_all(&original, vec![7; 200_000]).perform()?;
            FileWrite::set_permissions(&original, Permissions::from_mode(0o662)).perform()?;
            FileWrite::hard_link(&original, &alias).perform()?;
            assert_eq!(kind(FileWrite::copy(&original, &alias).perform()), Some(ErrorKind::InvalidInput));
            assert_eq!(FileWrite::copy(&original, &copy).perform()?, 200_000);
            assert_eq!(FileRead::full_metadata(&copy).perform()?.permissions.mode(), 0o662);
            assert_eq!(FileRead::read_all(&copy).perform()?, vec![7; 200_000]);
            Ok(())
        });
        work.with_io(world).run()
    }

    on_both_worlds!(scenario);
}

#[test]
fn files_in_memory_follow_its_clock_and_have_a_largest_size() -> io::Result<()> {
    let work = eff!({
        let mut file = FileWrite::create_new("f").perform()?;
        Clock::sleep(Duration::from_secs(5)).perform();
        FileWrite::write(&mut file, b"x").perform()?;
        let times = ["/", "f"].map(|path| FileRead::full_metadata(path).perform().unwrap().modified);
        assert_eq!(times, [2, 7].map(|seconds| UNIX_EPOCH + Duration::from_secs(seconds)));
        FileWrite::seek(&mut file, SeekFrom::Start(1 << 60)).perform()?;
        assert_eq!(kind(FileWrite::write(&mut file, b"x").perform()), Some(ErrorKind::FileTooLarge));
        Ok(())
    });
    work.with_io(Memory::new().with_time(Duration::from_secs(2))).run()
}

#[test]
fn the_nth_operation_fails_whatever_its_effect() {
    let work = || {
        eff!({
            Console::print("a").perform()?;
            FileWrite::write_all("f", "1234").perform()?;
            FileRead::read_dir("/").perform()?;
            Environment::current_dir().perform()
        })
    };
    let outcome = |n: usize| {
        let mut world = Memory::new().with_failures(n..=n);
        (kind(work().with_io(&mut world).run()), world.has_failed(), world.file("f").map(|bytes| bytes.len()))
    };
    let failed = |length| (Some(ErrorKind::Other), true, length);
    let expected =
        [failed(None), failed(None), failed(Some(2)), failed(Some(4)), failed(Some(4)), (None, false, Some(4))];
    assert_eq!([0, 1, 2, 3, 4, 5].map(outcome), expected);
}

#[test]
fn a_handler_that_lacks_an_operation_says_so() {
    struct Released;

    #[handler]
    impl FileWriteHandler for Released {
        fn create(&mut self, path: &Path) -> io::Result<Writer> {
            Ok(Writer::new(path, io::sink()))
        }

        fn append(&mut self, path: &Path) -> io::Result<Writer> {
            self.create(path).perform()
        }

        fn write(&mut self, _: &mut Writer, _: &[u8]) -> io::Result<()> {
            Ok(())
        }

        fn remove(&mut self, _: &Path) -> io::Result<()> {
            Ok(())
        }

        fn create_dir_all(&mut self, _: &Path) -> io::Result<()> {
            Ok(())
        }
    }

    let unsupported = Some(ErrorKind::Unsupported);
    assert_eq!(kind(FileWrite::rename("a", "b").handle(FileWrite, Released).run()), unsupported);
    assert_eq!(kind(OpenOptions::new().open("a").handle(FileWrite, Released).run()), unsupported);
    assert_eq!(
        kind(FileWrite::sync_all(&Writer::new("a".as_ref(), io::sink())).with_io(Real::new()).run()),
        unsupported
    );
}

#[test]
fn a_command_has_a_directory_and_an_environment() -> io::Result<()> {
    let shell = || Command::new("/bin/sh").arg("-c").arg("echo $PWD $KEPT $GONE $CARGO").current_dir("/");
    let command = shell().env("GONE", "1").env_clear().env("KEPT", "yes").env("CARGO", "x").env_remove("CARGO");
    assert_eq!(Process::run(&command).with_io(Real::new()).run()?.stdout, b"/ yes\n");

    let memory = || Memory::new().with_program("/bin/sh", |_| unreachable!("it cannot start"));
    for (command, expected) in
        [(shell().current_dir("/no/such"), ErrorKind::NotFound), (shell().env("A", "\0"), ErrorKind::InvalidInput)]
    {
        let kinds = [Process::run(&command).with_io(Real::new()).run(), Process::run(&command).with_io(memory()).run()];
        assert_eq!(kinds.map(kind), [Some(expected); 2]);
    }
    Ok(())
}

#[test]
fn clones_of_the_real_world_draw_different_numbers() {
    let real = Real::new();
    assert_ne!(Random::next_u64().with_io(real.clone()).run(), Random::next_u64().with_io(real).run());
}

#[test]
fn a_world_in_memory_holds_a_hundred_thousand_files_and_a_deep_tree() -> io::Result<()> {
    let work = eff!({
        FileWrite::create_dir_all("d/".repeat(2000).as_ref()).perform()?;
        for n in 0..100_000 {
            FileWrite::create_new(format!("d/{n}")).perform()?;
        }
        let entries = FileRead::read_dir("d").perform()?;
        assert_eq!(entries.iter().filter(|entry| entry.file_type() == FileType::File).count(), 100_000);
        FileWrite::remove_dir_all("d").perform()?;
        FileRead::exists("d").perform()
    });
    work.with_io(Memory::new()).run().map(|exists| assert!(!exists))
}

#[test]
fn an_operation_of_your_own_can_take_as_ref() {
    #[effect(shared)]
    trait Measure {
        fn of(&self, bytes: impl AsRef<[u8]>, more: usize) -> usize;
    }

    let measure = graded::effects::from_fn(|bytes: &[u8], more: usize| bytes.len() + more);
    let both = Measure::of("tea", 1).bind(|n| Measure::of(vec![0; 5], n));
    assert_eq!(both.handle(Measure, measure).run(), 9);
}

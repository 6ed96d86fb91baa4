//! The whole program, in memory.

use super::counts::CHUNK;
use super::program::wc;
use graded::os::{Memory, WithIo};
use graded::prelude::*;
use std::io::ErrorKind;

/// Whether all was read, and the two output streams.
fn run(mut world: Memory) -> (bool, String, String) {
    let all_read = wc().with_io(&mut world).run().unwrap();
    (all_read, String::from_utf8_lossy(world.stdout()).into(), String::from_utf8_lossy(world.stderr()).into())
}

#[test]
fn counts_files_and_their_total() {
    let world =
        Memory::new().with_file("a", "one two\r\n\x0bthree").with_file("b", b"\xff\x00 \n\n").with_file("empty", "");
    let expected = " 1  3 15 a\n 2  1  5 b\n 0  0  0 empty\n 3  4 20 total\n";
    assert_eq!(run(world.with_args(["a", "b", "empty"])), (true, expected.into(), String::new()));
}

#[test]
fn reads_standard_input() {
    let world = || Memory::new().with_stdin("a b\n");
    assert_eq!(run(world()).1, "      1       2       4\n");
    assert_eq!(run(world().with_args(["-"])).1, "      1       2       4 -\n");
}

#[test]
fn a_word_may_span_two_reads() {
    let world = Memory::new().with_file("long", "x".repeat(CHUNK + 1)).with_args(["long"]);
    assert_eq!(run(world).1, "    0     1 65537 long\n");
}

#[test]
fn names_what_it_cannot_read_and_counts_the_rest() {
    let world = Memory::new().with_file("dir/a", "x\n").with_args(["missing", "dir", "dir/a"]);
    let (all_read, stdout, stderr) = run(world);
    assert!(!all_read);
    assert_eq!(stdout, "      0       0       0 dir\n      1       1       2 dir/a\n      1       1       2 total\n");
    assert_eq!(stderr, "wc: missing: entity not found\nwc: dir: is a directory\n");
}

#[test]
fn stops_at_a_closed_pipe() {
    let world = Memory::new().with_file("a", "x").with_args(["a", "a"]).with_stdout_closing_after(3);
    assert_eq!(wc().with_io(world).run().unwrap_err().kind(), ErrorKind::BrokenPipe);
}

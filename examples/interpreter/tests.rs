use crate::evaluate::MAX_CALLS;
use crate::parser::MAX_NESTING;
use graded::os::{Memory, WithIo};
use graded::prelude::*;

/// What the script prints, and then what is said about it.
fn output(script: impl Into<Vec<u8>>) -> String {
    let mut world = Memory::new().with_file("s", script.into());
    let has_ended = crate::on_a_large_stack(|| crate::run("s".as_ref()).with_io(&mut world).run());
    let text = String::from_utf8([world.stdout(), world.stderr()].concat()).unwrap();
    assert_eq!(has_ended, !text.contains("error"));
    text
}

#[test]
fn the_sample_runs_however_its_lines_end() {
    let sample = include_str!("sample.script");
    let expected = "fibonacci 1 = 1\nfibonacci 2 = 1\nfibonacci 3 = 2\nfibonacci 4 = 3\nfibonacci 5 = 5\n";
    for script in [sample.into(), format!("\u{feff}{}", sample.replace('\n', "\r\n")), sample.replace('\n', "\r")] {
        assert_eq!(output(script), expected);
    }
}

#[test]
fn a_bad_script_gets_an_error_with_its_line() {
    for (script, expected) in [
        (&b"print 1;\nprint 1 / 0;"[..], "1\ns:2: error: 1 / 0 is not a 64-bit number\n"),
        (b"\nprint (fn(a) {})(x);", "s:2: error: `x` is not defined\n"),
        (b"while 1 { fn() { break; }; }", "s:1: error: there is nothing here for `break` to leave\n"),
        (b"if 1 {\nprint 1;", "s:2: error: expected a name or a value, and found the end of the file\n"),
        (b"\n\nprint \"caf\xe9\";", "s:3: error: this is not UTF-8 text: save the file as UTF-8\n"),
        (b"\xff\xfep\0", "s:1: error: this is not UTF-8 text: save the file as UTF-8\n"),
        (b"while 1 { break;\nprint 2; }", "s:2: warning: this statement is never run\n"),
    ] {
        assert_eq!(output(script), expected);
    }
}

#[test]
fn no_depth_overflows_the_stack() {
    for opening in ["(", "if 1 {", "fn() {", "f("] {
        assert_eq!(output(opening.repeat(100_000)), "s:1: error: this is nested too deeply\n");
    }
    assert_eq!(output(format!("print 0{};", " + 1".repeat(100_000))), "100000\n");
    let (open, close) = ("1 < 1 + 1 * f(".repeat(MAX_NESTING - 2), ")".repeat(MAX_NESTING - 2));
    let deepest = format!("let f = fn(n) {{ return {open}1{close}; }}; f({MAX_CALLS});");
    assert_eq!(output(deepest), "s:1: error: calls are nested too deeply\n");
    let chain = "let link = fn(rest) { return fn() { return rest; }; }; let list = 0; let n = 0;
        while n < 100000 { list = link(list); n = n + 1; } list = 0; print n;";
    assert_eq!(output(chain), "100000\n");
}

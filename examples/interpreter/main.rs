//! A small language with closures: `cargo run --example interpreter -- examples/interpreter/sample.script`
//!
//! `return`, `break` and errors are effects, warnings go to a list, and the console is tracked.

mod evaluate;
mod lexer;
mod parser;
mod syntax;
#[cfg(test)]
mod tests;
mod value;

use graded::os::{Console, FileRead, Real, WithIo};
use graded::prelude::*;
use std::path::Path;
use std::process::ExitCode;
use syntax::{Diagnostic, Failure, Warnings};

/// Enough for the deepest evaluation that is allowed, in a debug build.
const STACK_BYTES: usize = 256 << 20;

#[effectful(Console, Tell<Warnings>, Raise<Failure>)]
fn interpret(bytes: &[u8]) {
    let tokens = lexer::tokens(lexer::decode(bytes).perform()).perform();
    evaluate::program(&parser::program(tokens).perform()).perform();
}

/// Runs a script and reports its diagnostics. Says whether it ran to its end.
#[effectful(Console, FileRead)]
fn run(path: &Path) -> bool {
    let report = |text: String| _ = Console::eprintln(&format!("{}{text}", path.display())).perform();
    let Ok(bytes) = FileRead::read_all(path).perform().map_err(|error| report(format!(": {error}"))) else {
        return false;
    };
    let (result, warnings) = interpret(&bytes).catch(Failure).listen(Warnings).perform();
    warnings.iter().for_each(|Diagnostic { line, message }| report(format!(":{line}: warning: {message}")));
    result.map_err(|Diagnostic { line, message }| report(format!(":{line}: error: {message}"))).is_ok()
}

fn on_a_large_stack<A: Send>(work: impl FnOnce() -> A + Send) -> A {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        thread.expect("a thread can be started").join().expect("the interpreter does not panic")
    })
}

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: interpreter SCRIPT");
        return ExitCode::from(2);
    };
    if on_a_large_stack(|| run(path.as_ref()).with_io(Real::new()).run()) {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}

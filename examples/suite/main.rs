//! The eleven programs of the `effect-handlers-bench` suite:
//! `cargo run --release --all-features --example suite -- NAME N`

mod common;
mod direct;
mod multi_shot;
mod one_shot;

use std::process::ExitCode;

const PROGRAMS: [(&str, fn(u64) -> u64); 11] = [
    ("countdown", direct::countdown),
    ("fibonacci_recursive", direct::fibonacci_recursive),
    ("product_early", direct::product_early),
    ("iterator", direct::iterator),
    ("parsing_dollars", direct::parsing_dollars),
    ("handler_sieve", direct::handler_sieve),
    ("generator", one_shot::generator),
    ("resume_nontail", one_shot::resume_nontail),
    ("nqueens", multi_shot::nqueens),
    ("triples", multi_shot::triples),
    ("tree_explore", multi_shot::tree_explore),
];

/// Several programs recurse in proportion to `N`. Pages are used only when touched.
const STACK_SIZE: usize = 1 << 30;

fn parse(arguments: &[String]) -> Option<(fn(u64) -> u64, u64)> {
    let [name, number] = arguments else { return None };
    let (_, program) = PROGRAMS.iter().find(|(known, _)| known == name)?;
    Some((*program, number.parse().ok()?))
}

fn main() -> std::io::Result<ExitCode> {
    let arguments: Vec<String> =
        std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into()).collect();
    let Some((program, n)) = parse(&arguments) else {
        eprintln!("usage: suite NAME N\n  N is a whole number from 0, and NAME is one of:");
        eprintln!("  {}", PROGRAMS.map(|(name, _)| name).join(", "));
        return Ok(ExitCode::from(2));
    };
    let printer = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(move || println!("{}", program(n)))?;
    Ok(if printer.join().is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

#[test]
fn the_small_inputs_give_the_published_answers() {
    let inputs = [5, 5, 5, 5, 10, 10, 5, 5, 5, 10, 5];
    let answers: Vec<u64> = PROGRAMS.iter().zip(inputs).map(|((_, program), n)| program(n)).collect();
    assert_eq!(answers, [0, 8, 0, 15, 55, 17, 57, 37, 10, 779_312, 946]);
}

#[test]
fn zero_is_an_input_like_any_other() {
    assert_eq!(PROGRAMS.map(|(_, program)| program(0)), [0, 1, 0, 0, 0, 0, 0, 0, 1, 0, 0]);
}

#[test]
fn bad_arguments_are_refused() {
    let accepts = |line: &str| parse(&line.split(' ').map(String::from).collect::<Vec<_>>()).is_some();
    assert_eq!(
        ["triples 3", "triples", "triples -1", "triples 3 4", "tuples 3"].map(accepts),
        [true, false, false, false, false]
    );
}

//! Whole crates, built with cargo: what they print, and what rustc says about them.

#[path = "../shared/crates.rs"]
mod crates;

use std::collections::BTreeSet;

/// What a crate printed, and each diagnostic as `line: level: headline`.
struct Built {
    printed: String,
    diagnostics: BTreeSet<String>,
}

fn build(name: &str, profile: &str, source: &str) -> Built {
    let output =
        crates::cargo("run", name, profile, &[("src/main.rs", source)]).arg("--message-format=short").output().unwrap();
    let diagnostic = |line: &str| {
        let (number, rest) = line.strip_prefix("src/main.rs:")?.split_once(':')?;
        Some(format!("{number}:{}", rest.split_once(':')?.1))
    };
    let diagnostics = String::from_utf8_lossy(&output.stderr).lines().filter_map(diagnostic).collect();
    Built { printed: String::from_utf8(output.stdout).unwrap(), diagnostics }
}

fn corpus(marks: [&str; 5]) -> String {
    let source = include_str!("functions.txt").replace("pub @fn", &marks[1].replace("fn", "pub fn"));
    ["@prelude", "@fn", "@step;", ".@perform", ".@run"]
        .iter()
        .zip(marks)
        .fold(source, |source, (mark, text)| source.replace(mark, text))
}

#[test]
fn plain_functions_give_the_same_results_and_warnings_once_they_are_effectful() {
    let plain = build("plain", "", &corpus(["", "fn", "", "", ""]));
    let prelude = "use graded::prelude::*;";
    let effectful =
        build("effectful", "", &corpus([prelude, "#[effectful] fn", "pure(()).perform();", ".perform()", ".run()"]));
    // A dropped value that is `#[must_use]` has another name.
    let warnings = |built: &Built| -> Vec<String> {
        let is_dropped = |line: &String| line.contains("PerformedValue") || line.contains("return value of");
        built
            .diagnostics
            .iter()
            .map(|line| if is_dropped(line) { line.split(' ').take(3).collect() } else { line.clone() })
            .collect()
    };
    assert_eq!(warnings(&effectful), warnings(&plain));
    assert_eq!(effectful.printed, plain.printed);
    assert!(plain.printed.ends_with("macro\n") && plain.diagnostics.len() > 10, "{:#?}", plain.diagnostics);
}

#[test]
fn what_cannot_work_as_written_warns_at_its_line() {
    let source = "use graded::prelude::*; label!(Failed: u8);
        #[effect] trait Db { #[deprecated] fn old(); #[must_use] fn size() -> u8; #[expect(non_snake_case)] fn New(); }
        #[handler] impl DbHandler for () { fn old(&mut self) {} fn size(&mut self) -> u8 { 0 } fn New(&mut self) {} }
        #[track_caller] #[effectful(Db)] fn located() {
            Db::old().perform();
            Db::size().perform(); }
        #[effectful(..E)] fn guarded<E>(body: impl Eff<E, ()>) -> bool {
            body.catch(Failed).perform().is_ok() }
        #[effectful(..E)] fn named<E>(body: impl Eff<Effects![Raise<Failed>, ..E], ()>) -> bool { body.catch(Failed).perform().is_ok() }
        fn main() { print!(\"{}\", guarded(located().then(Db::New())).then(named(pure(()))).handle(Db, ()).run()) }";
    let built = build("warnings", "", source);
    let expected = [("4:", "cannot reach"), ("5:", "deprecated"), ("6:", "must be used"), ("8:", "passes it")];
    assert_eq!((built.diagnostics.len(), &*built.printed), (expected.len(), "true"), "{:#?}", built.diagnostics);
    for (found, (line, text)) in built.diagnostics.iter().zip(expected) {
        assert!(found.starts_with(line) && found.contains(text), "{found}");
    }
}

#[test]
fn a_computation_that_is_thrown_away_warns_at_its_line() {
    let source = "use graded::{instances::cost::tick, prelude::*}; label!(N: u8);
        #[effectful(Put<N>)] fn work() {
            let _ = put(N, 1);
            _ = eff!({ put(N, 2).perform() });
            let _guard = put(N, 3).map(|()| 3);
            Some(4).inspect(|n| { _ = put(N, *n); });
        }
        fn main() { drop(do_! {
            let _ = tick(1);
            _ = tick(2);
            let _ = u8::try_from(300);
            tick(3) }); print!(\"{}\", work().with_state(N, 0).run().1) }";
    let built = build("thrown_away", "", source);
    let lines = built
        .diagnostics
        .iter()
        .filter_map(|line| line.split_once(": warning: unused").filter(|(_, rest)| rest.contains("Unperformed")));
    assert_eq!(
        Vec::from_iter(lines.map(|(number, _)| number)),
        ["10", "3", "4", "5", "6", "9"],
        "{:#?}",
        built.diagnostics
    );
    assert_eq!((built.diagnostics.len(), &*built.printed), (6, "0"));
}

#[test]
fn a_step_that_a_plain_loop_throws_away_is_an_error() {
    let source = "use graded::{instances::cost::tick, prelude::*};
        fn main() { drop(do_! { for n in 0..2 { if n > 0 { let _ = tick(n); } } tick(3) }) }";
    let errors = Vec::from_iter(build("looped", "", source).diagnostics);
    assert!(errors.len() == 1 && errors[0].starts_with("2: error") && errors[0].contains("Unperformed"), "{errors:?}");
}

#[test]
fn coverage_has_a_region_for_a_branch_in_every_kind_of_body() {
    let bodies = [
        "#[effectful(Put<N>)] pub fn f(n: u8) { BRANCH }",
        "#[effectful(Put<N>)] pub fn f(n: u8) { println!(); BRANCH }",
        "#[effectful(Put<N>)] pub fn f(n: u8) { Some(n).map(|n| put(N, n).perform()); BRANCH }",
        "#[effectful(Put<N>)] pub fn f(n: u8) { Some(n).map(|n| { BRANCH }); }",
        "#[effectful(Put<N>)] pub async fn f(n: u8) { BRANCH }",
        "#[effectful(Put<N>, ..E)] pub fn f<E>(n: u8, m: impl Eff<E, ()>) { m.perform(); BRANCH }",
        "#[effect] pub trait X { fn x(n: u8); } #[handler(Put<N>)] impl XHandler for () { fn x(&mut self, n: u8) { BRANCH } }",
        "pub fn f(n: u8) { drop(eff!({ BRANCH })) }",
        "pub fn f(n: u8) { drop(eff! { BRANCH }) }",
        "pub fn f(n: u8) { drop(eff!(async { BRANCH })) }",
    ];
    let module = |(number, body): (usize, &&str)| {
        let body = body.replace("BRANCH", "if n > 9 {\nput(N, n / 2).perform();\n}");
        format!("pub mod m{number} {{ use super::*; {body} }}\n")
    };
    let source = format!(
        "use graded::prelude::*; label!(pub N: u8);\n{}",
        String::from_iter(bodies.iter().enumerate().map(module))
    );
    let mut rustc = crates::cargo("rustc", "covered", "features = ['async']", &[("src/lib.rs", &source)]);
    let output = rustc.args(["--", "-Cinstrument-coverage", "--emit=mir=-"]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let mir = String::from_utf8(output.stdout).unwrap();
    let regions = Vec::from_iter(mir.lines().filter_map(|line| line.trim().strip_prefix("coverage Code")));
    for (number, body) in bodies.iter().enumerate() {
        let start = format!("src/lib.rs:{}:", 3 * number + 3);
        assert!(regions.iter().any(|region| region.contains(&start)), "{body}");
    }
}

#[test]
fn without_unwinding_a_closure_takes_only_steps_that_cannot_abort() {
    let program = |step: &str| {
        let source = format!(
            "use graded::prelude::*; label!(N: u8);
            #[effectful(Tell<N>, Raise<N>)] fn work() {{ [1, 2].map(|n| {step}(N, n).perform()); }}
            fn main() {{ print!(\"{{}}\", work().catch(N).listen(N).run().1) }}"
        );
        build("aborting", "[profile.dev]\npanic = \"abort\"", &source)
    };
    assert_eq!(program("tell").printed, "3");
    let errors = Vec::from_iter(program("raise").diagnostics);
    assert!(errors.len() == 1 && errors[0].contains("Raise<N>` may abort"), "{errors:?}");
}

#[test]
fn rustdoc_shows_signatures_as_they_were_written() {
    let source = "use graded::prelude::*; label!(pub N: u8);
        #[effectful(Tell<N>, Ask<N>)] pub fn closed((a, _): (u8, u8)) -> u8 { a }
        #[effectful(..E)] pub fn open<E>(f: impl Fn(&str) -> impl Eff<Effects![Raise<N>, ..E], u8>) {}
        pub trait Job { #[effectful] fn work(); }
        impl Job for () { fn work() -> impl graded::Performs<(), Output = ()> { <u8 as Job>::work() } }
        impl Job for u8 { #[effectful] fn work() {} }
        pub const CHECKED: fn() -> u8 = || closed((1, 2)).provide(N, 0).listen(N).run().0;
        pub const OPEN: fn() = || open(|_: &str| raise(N, 1).map(|_| 0).sub::<Effects![Raise<N>]>()).run();
        pub static GIVES: fn() -> u8 = || Dice::roll(6).handle(Dice, graded::effects::from_fn(|n: u8| n)).run();
        #[effect] pub trait Dice { /** Rolls. */ fn roll(&self, sides: u8) -> u8; }
        fn main() {}";
    let output = crates::cargo("rustdoc", "documented", "", &[("src/main.rs", source)]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    for (page, expected) in [
        ("fn.closed", "#[effectful(Tell<N>, Ask<N>)]\nfn closed((a, _): (u8, u8)) -> u8"),
        ("fn.open", "#[effectful(..E)]\nfn open<E>(f: impl Fn(&str) -> impl Eff<Effects![Raise<N>, ..E], u8>)"),
        ("trait.Job", "#[effectful]\nfn work()"),
        ("struct.Dice", "#[effectful(Dice)]\nfn roll(sides: u8) -> u8"),
    ] {
        let page = std::fs::read_to_string(crates::target().join(format!("doc/documented/{page}.html"))).unwrap();
        let text: String = page.split('<').filter_map(|tag| Some(tag.split_once('>')?.1)).collect();
        let text = text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
        assert!(text.contains(expected), "{text}");
    }
}

#[test]
fn a_process_that_dies_of_an_abort_says_why() {
    let source = r#"use graded::prelude::*; label!(Full: u8);
        struct Flushes<F: Fn()>(F);
        impl<F: Fn()> Drop for Flushes<F> { fn drop(&mut self) { (self.0)() } }
        extern "C" fn call_back(f: &&dyn Fn()) { f() }
        #[effectful(Raise<Full>)] fn work(how: &str) {
            let write = || -> () { raise(Full, 0).perform() };
            match how { "twice" => Flushes(write).0(), "foreign" => call_back(&(&write as &dyn Fn())), _ => write() }
        }
        fn main() {
            let how = std::env::args().nth(1).unwrap();
            let in_a_destructor = Flushes(|| print!("{:?}", work("once").catch(Full).run()));
            let outer = eff!({ let _guard = in_a_destructor; Some(()).map(|()| work(&how).perform()) });
            print!(" {:?}", outer.catch(Full).run());
        }"#;
    let run = |how| crates::cargo("run", "dying", "", &[("src/main.rs", source)]).args(["--", how]).output().unwrap();
    for (how, cause) in [("twice", "If a `Drop` called the closure"), ("foreign", "through an `extern \"C\"`")] {
        let died = run(how);
        let said = String::from_utf8_lossy(&died.stderr);
        assert!(!died.status.success() && said.contains(cause), "{said}");
    }
    let lived = run("once");
    assert_eq!((&*lived.stdout, &*lived.stderr), (&b"Err(0) Err(0)"[..], &b""[..]));
}

//! `#[effect]` and `#[handler]`.

use crate::support::{Count, Events, Failure, Lines, Log, Say, SayHandler, Unique};
use graded::effects::{Finish, finish};
use graded::prelude::*;
use std::collections::HashMap;
use std::fmt::Write;
use std::hash::Hash;

/// Numbers each line, passes it to the handler outside, and fails on the third.
struct Numbered;

#[handler(Say, State<Count>, Raise<Failure>)]
impl SayHandler for Numbered {
    fn line(&mut self, text: &str) {
        modify(Count, |n| *n += 1).perform();
        let n = get(Count).perform();
        if n == 3 {
            raise(Failure, text.to_string()).perform();
        }
        Say::line(&format!("{n} {text}")).perform();
    }
}

#[effectful(Say)]
fn talk() -> u8 {
    for word in ["a", "b", "c", "d"] {
        Say::line(word).perform();
    }
    7
}

#[test]
fn what_a_handler_performs_goes_outward() {
    let numbered = talk().handle(Say, Numbered);
    assert_effects!(numbered, [Say, State<Count>, Raise<Failure>]);
    let mut lines = Lines::default();
    assert_eq!(numbered.handle(Say, &mut lines).catch(Failure).with_state(Count, 0).run(), (Err("c".into()), 3));
    assert_eq!(lines.0, ["1 a", "2 b"]);
}

#[test]
fn handlers_inside_do_not_see_what_a_handler_performs() {
    let inside = talk().catch(Failure).with_state(Count, 100);
    let outside = inside.handle(Say, Numbered).handle(Say, Lines::default()).catch(Failure).with_state(Count, 0);
    assert_eq!(outside.run(), (Err("c".into()), 3));
}

#[test]
fn one_program_runs_under_two_handlers() {
    struct Logged;

    #[handler(Tell<Log>)]
    impl SayHandler for Logged {
        fn line(&mut self, text: &str) {
            tell(Log, text.to_uppercase()).perform();
        }
    }

    let mut lines = Lines::default();
    assert_eq!(talk().handle(Say, &mut lines).run(), 7);
    assert_eq!(lines.0.concat(), "abcd");
    assert_eq!(talk().handle(Say, Logged).listen(Log).run(), (7, "ABCD".into()));
}

#[effect]
trait Store<K: Eq + Hash, V> {
    fn save(key: K, value: V);
    fn take(key: &K) -> Option<V>;
    #[cfg(any())]
    fn absent();
}

#[handler]
impl<K: Eq + Hash, V> StoreHandler<K, V> for HashMap<K, V> {
    fn save(&mut self, key: K, value: V) {
        self.insert(key, value);
    }

    fn take(&mut self, key: &K) -> Option<V> {
        self.remove(key)
    }
}

#[test]
fn effects_may_be_generic() {
    #[effectful(Store<&'a str, V>)]
    fn rename<'a, V>(from: &'a str, to: &'a str) -> Option<()> {
        let value: V = Store::take(&from).perform()?;
        Store::save(to, value).perform();
        Some(())
    }

    let key = String::from("old");
    let mut map = HashMap::from([(key.as_str(), Unique(1))]);
    assert_eq!(rename::<Unique>("old", "new").handle(Store, &mut map).run(), Some(()));
    assert_eq!(map, HashMap::from([("new", Unique(1))]));
}

#[effect]
trait Text {
    fn trim(text: &str) -> &str;
    fn longer<'a>(left: &'a str, right: &'a str) -> &'a str;
    fn render(out: &mut dyn Write, words: &[&str], _: std::fmt::Arguments<'_>);
    fn ready(&self) -> bool;
}

#[test]
fn operations_may_borrow() {
    struct Plain;

    #[handler]
    impl TextHandler for Plain {
        fn trim(&mut self, text: &str) -> &str {
            text.trim()
        }

        fn longer<'a>(&mut self, left: &'a str, right: &'a str) -> &'a str {
            let [left, right] = [self.trim(left).perform(), self.trim(right).perform()];
            if left.len() < right.len() { right } else { left }
        }

        fn render(&mut self, out: &mut dyn Write, words: &[&str], end: std::fmt::Arguments<'_>) {
            write!(out, "{}{end}", words.join(" ")).unwrap();
        }

        fn ready(&self) -> bool {
            true
        }
    }

    let (left, mut out) = (String::from(" a  "), String::new());
    let program = eff! {
        let words = [Text::trim(&left).perform(), Text::longer(&left, "bc").perform()];
        Text::render(&mut out, &words, format_args!("{}", Text::ready().perform())).perform();
    };
    program.handle(Text, Plain).run();
    assert_eq!(out, "a bctrue");
}

#[effect]
trait Exit {
    fn exit(code: i32) -> !;
}

struct Exiting;

#[handler(Finish<i32>)]
impl ExitHandler for Exiting {
    fn exit(&mut self, code: i32) -> ! {
        finish(code).perform()
    }
}

#[test]
fn a_handler_may_answer_for_the_computation() {
    let events = Events::default();
    let run = |fails: bool| {
        let program = eff! {
            let _local = events.guard("local");
            if fails { Exit::exit(3).perform() } else { "done" }
        };
        program.handle_with(Exit, Exiting, |_, text| -i32::try_from(text.len()).unwrap()).run()
    };
    assert_eq!([run(true), run(false)], [3, -4]);
    assert_eq!(events.take(), ["local", "local"]);
}

#[test]
fn a_return_clause_gets_the_handler() {
    let answer = talk().handle_with(Say, Lines::default(), |lines, n| format!("{}{n}", lines.0.concat()));
    assert_eq!(answer.run(), "abcd7");
}

#[test]
fn each_answer_goes_to_its_own_handler() {
    struct Fatal;

    #[handler(Exit, Finish<i32>)]
    impl SayHandler for Fatal {
        fn line(&mut self, text: &str) {
            if text == "inner" { finish(1).perform() } else { Exit::exit(2).perform() }
        }
    }

    let run = |text| Say::line(text).handle_with(Say, Fatal, |_, ()| 0).handle_with(Exit, Exiting, |_, n| n * 10).run();
    assert_eq!([run("inner"), run("outer")], [10, 2]);
}

#[test]
fn handlers_nest_to_a_depth_known_at_run_time() {
    struct Indent;

    #[handler(Say)]
    impl SayHandler for Indent {
        fn line(&mut self, text: &str) {
            Say::line(&format!(">{text}")).perform();
        }
    }

    #[effectful(Say)]
    fn nested(depth: usize) {
        match depth {
            0 => Say::line("x").perform(),
            _ => nested(depth - 1).handle(Say, Indent).perform(),
        }
    }

    let mut lines = Lines::default();
    nested(std::hint::black_box(200)).handle(Say, &mut lines).run();
    assert_eq!(lines.0, [">".repeat(200) + "x"]);
}

#[test]
fn a_handler_may_be_polymorphic() {
    struct Calling<E>(graded::BoxFn<'static, String, E, ()>);

    #[handler(..E, State<Count>)]
    impl<E> SayHandler for Calling<E> {
        fn line(&mut self, text: &str) {
            modify(Count, |n| *n += 1).perform();
            self.0.call(text.into()).perform();
        }
    }

    let handled = talk().handle(Say, Calling::<Effects![Tell<Log>]>(graded::BoxFn::new(|text| tell(Log, text))));
    assert_eq!(handled.listen(Log).with_state(Count, 0).run(), ((7, "abcd".into()), 4));
}

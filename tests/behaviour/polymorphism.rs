//! Effect variables. No function here has a where-clause about effects.

use crate::support::{Count, Failure, Limit, Lines, Log, Say, Unique};
use graded::prelude::*;

#[effectful(..E)]
fn map_all<E, T, U>(items: Vec<T>, f: impl Fn(T) -> impl Eff<E, U>) -> Vec<U> {
    let mut out = Vec::new();
    for item in items {
        out.push(f(item).perform());
    }
    out
}

#[effectful(..E, Tell<Log>)]
fn map_logged<E, T, U>(items: Vec<T>, f: impl Fn(T) -> impl Eff<E, U>) -> Vec<U> {
    tell(Log, "[".into()).perform();
    let out = map_all(items, f).perform();
    tell(Log, "]".into()).perform();
    out
}

#[test]
fn the_result_has_the_normalised_union() {
    assert_eq!(map_all(vec![1, 2], |x| pure(x * 2)).run(), [2, 4]);
    assert_eq!(map_all::<_, u8, _>(vec![255], |x| pure(x.checked_add(1))).run(), [None]);

    let logged = map_logged(vec![1, 2], |x| tell(Log, format!("{x}")).then(modify(Count, move |n| *n += x)));
    assert_effects!(logged, [State<Count>, Tell<Log>]);
    assert_eq!(logged.listen(Log).with_state(Count, 0).run(), ((vec![(), ()], "[12]".into()), 3));
}

type Reporting = Effects![Say, Ask<Limit>];

#[effectful(..E, Tell<Log>, ..F, ..Reporting, ..G)]
fn three<E, F, G>(a: impl Eff<E, u64>, b: impl FnOnce() -> impl Eff<F, ()>, c: impl Eff<G, u64>) -> u64 {
    let steps = do_! {
        x <- a;
        b();
        y <- c;
        limit <- ask(Limit);
        pure(x + y + limit)
    };
    Say::line("three").perform();
    map_logged(vec![()], pure).then(steps).perform()
}

#[test]
fn several_variables_mix_with_effects_and_groups() {
    let program = three(get(Count), || put(Count, 10), get(Count));
    assert_effects!(program, [State<Count>, Tell<Log>, Say, Ask<Limit>]);
    let handled = program.handle(Say, Lines::default()).provide(Limit, 100).listen(Log).with_state(Count, 1);
    assert_eq!(handled.run(), ((111, "[]".into()), 10));
}

#[test]
fn a_handler_inside_does_not_take_the_callbacks_effects() {
    #[effectful(..E)]
    fn guarded<E>(f: impl Fn() -> impl Eff<E, i32>) -> i32 {
        let body = eff! {
            let n = f().perform();
            if n < 0 {
                raise(Failure, "own".into()).perform();
            }
            n
        };
        body.catch(Failure).perform().unwrap_or(0)
    }

    assert_eq!(guarded(|| pure(-5)).run(), 0);
    assert_eq!(
        guarded(|| raise(Failure, "theirs".into()).map(|never| never)).catch(Failure).run(),
        Err("theirs".into())
    );
}

#[effectful(Tell<Log>)]
fn shout(text: &str) -> usize {
    tell(Log, text.to_uppercase()).perform();
    text.len()
}

#[test]
fn callbacks_of_every_kind() {
    #[effectful(..E, State<Count>)]
    fn by_mut<E>(mut f: impl FnMut(u64) -> impl Eff<E, ()>) {
        f(get(Count).perform()).perform();
        by_mut_ref(&mut f).perform();
    }

    #[effectful(..E)]
    fn by_mut_ref<E>(f: &mut impl FnMut(u64) -> impl Eff<E, ()>) {
        f(2).perform();
    }

    #[effectful(..E)]
    fn by_ref<E>(f: &impl Fn(u8, u8) -> impl Eff<E, u8>) -> u8 {
        f(1, 2).bind(|n| f(n, n)).perform()
    }

    #[expect(deprecated, reason = "the handler is meant to be passed")]
    #[effectful(..E)]
    fn once<E, F>(f: F) -> Unique
    where
        F: FnOnce() -> impl Eff<E, Unique>,
    {
        f().catch(Failure).perform().unwrap()
    }

    #[effectful(..E)]
    fn named<E, M: Eff<E, u8>, F: Fn(&str) -> M>(f: F) -> u8 {
        f("a").then(f("bc")).perform()
    }

    let mut seen = Vec::new();
    by_mut(|n| {
        seen.push(n);
        pure(())
    })
    .with_state(Count, 1)
    .run();
    assert_eq!(seen, [1, 2]);
    assert_eq!(by_ref(&|a, b| pure(a + b)).run(), 6);
    let token = Unique(1);
    assert_eq!(once(|| pure(token)).run(), Unique(1));
    assert_eq!(named(|text| tell(Log, text.into()).map(|()| 1)).listen(Log).run(), (1, "abc".into()));
    let double = |n: u8| pure(n * 2);
    assert_eq!(map_all(vec![1], &double).then(map_all(vec![2], &double)).run(), [4]);
}

#[test]
fn callbacks_may_borrow_their_arguments() {
    #[effectful(..E)]
    fn each_word<E>(text: &str, f: impl Fn(&str) -> impl Eff<E, usize>) -> usize {
        let mut total = 0;
        for word in text.split(' ') {
            total += f(&format!("{word}.")).perform();
        }
        total
    }

    #[effectful(..E, State<Count>)]
    fn passing_on<E>(f: impl Fn(&str) -> impl Eff<E, usize>) -> usize {
        put(Count, 1).perform();
        each_word("a b", &f).perform() + map_all(vec!["c"], f).perform()[0]
    }

    #[effectful(..E)]
    fn part<E>(text: &str, f: impl FnOnce(&str) -> impl Eff<E, &str>) -> String {
        f(&text.repeat(2)).perform().into()
    }

    #[effectful]
    fn tail(text: &str) -> &str {
        &text[1..]
    }

    assert_eq!(passing_on(shout).listen(Log).with_state(Count, 0).run(), ((5, "A.B.C".into()), 1));
    assert_eq!(each_word("ab c", |word: &str| pure(word.len())).run(), 5);
    assert_eq!(part("ab", tail).run(), "bab");
}

struct Tree(u64, Vec<Tree>);

fn tree() -> Tree {
    Tree(1, vec![Tree(2, vec![Tree(3, vec![])]), Tree(4, vec![])])
}

impl Tree {
    #[effectful(..E, Tell<Log>)]
    fn walk<E>(&self, visit: &mut impl FnMut(&u64) -> impl Eff<E, ()>) {
        visit(&self.0).perform();
        for child in &self.1 {
            tell(Log, "(".into()).perform();
            child.walk(visit).perform();
        }
        map_all(vec![()], pure).perform();
        visit(&0).perform();
    }
}

#[test]
fn a_method_calls_itself_with_its_callback() {
    let walked = tree();
    let mut visit = |n: &u64| tell(Log, n.to_string());
    assert_eq!(walked.walk(&mut visit).listen(Log).run().1, "1(2(300(400");
}

/// The next trait solver does not know the type of the recursive call, as `docs/limits.md` says.
#[test]
#[cfg(believes_trait_objects)]
fn a_handler_around_a_recursive_call_takes_only_the_functions_own_effect() {
    #[effectful(..E, Raise<Failure>)]
    fn descend<E>(depth: u8, f: &impl Fn(u8) -> impl Eff<E, ()>) -> String {
        map_all(vec![depth], f).perform();
        if depth == 0 {
            raise(Failure, "bottom".into()).perform();
        }
        descend(depth - 1, f).catch(Failure).perform().unwrap_or_else(|error| format!("{error} at {depth}"))
    }

    let failing_at =
        |bad: u8| move |depth: u8| graded::combinators::when(depth == bad, raise(Failure, "callback".into()));
    assert_eq!(descend(3, &failing_at(9)).catch(Failure).run(), Ok("bottom at 1".into()));
    assert_eq!(descend(3, &failing_at(1)).catch(Failure).run(), Err("callback".into()));
}

#[test]
fn polymorphic_functions_call_each_other() {
    #[effectful(..E, State<Count>, recursive(pong))]
    fn ping<E>(n: u8, f: impl Fn(u8) -> impl Eff<E, ()>) {
        f(n).perform();
        if n > 0 {
            pong(n - 1, f).perform();
        }
    }

    #[effectful(..E, State<Count>, recursive(ping))]
    fn pong<E>(n: u8, f: impl Fn(u8) -> impl Eff<E, ()>) {
        modify(Count, |pongs| *pongs += 1).perform();
        ping(n, f).perform();
    }

    assert_eq!(ping(3, |n| tell(Log, n.to_string())).listen(Log).with_state(Count, 0).run(), (((), "3210".into()), 3));
}

type Stage<E> = Box<dyn Fn(u64) -> BoxEff<'static, E, u64>>;

struct Pipeline<E> {
    stages: Vec<Stage<E>>,
}

impl<E> Pipeline<E> {
    #[expect(deprecated, reason = "the handler is meant to be passed")]
    #[effectful(..E, Tell<Log>)]
    fn apply(&self, mut value: u64) -> u64 {
        for stage in &self.stages {
            let guarded = eff! { stage(value).perform() }.catch(Failure);
            value = guarded.perform().unwrap_or(0);
            tell(Log, format!("{value} ")).perform();
        }
        value
    }

    #[effectful(..E, Tell<Log>)]
    fn twice(&self, value: u64) -> u64 {
        self.apply(self.apply(value).perform()).perform()
    }
}

#[test]
fn fields_and_aliases_carry_an_effect_parameter() {
    let add: Stage<Effects![Ask<Limit>]> = Box::new(|n| asks(Limit, move |limit| n + limit).boxed());
    let pipeline = Pipeline { stages: vec![add, Box::new(|n| pure(n * 2).sub().boxed())] };
    assert_effects!(pipeline.twice(1), [Ask<Limit>, Tell<Log>]);
    assert_eq!(pipeline.twice(1).provide(Limit, 1).listen(Log).run(), (10, "2 4 5 10 ".into()));
}

#[test]
fn traits_have_polymorphic_methods_and_associated_indices() {
    trait Source {
        type Needs: graded::EffectSet;

        #[effectful(..Self::Needs)]
        fn next(&self) -> u64;

        #[effectful(..E, Tell<Log>)]
        fn each<E>(&self, f: impl Fn(u64) -> impl Eff<E, ()>);
    }

    struct Counter;

    impl Source for Counter {
        type Needs = Effects![Get<Count>];

        #[effectful(Get<Count>)]
        fn next(&self) -> u64 {
            get(Count).perform()
        }

        #[effectful(..E, Tell<Log>)]
        fn each<E>(&self, f: impl Fn(u64) -> impl Eff<E, ()>) {
            f(5).perform();
        }
    }

    #[effectful(..S::Needs, Tell<Log>)]
    fn show<S: Source>(source: &S) {
        let n = source.next().perform();
        tell(Log, n.to_string()).perform();
    }

    let program = Counter.each(|n| put(Count, n)).then(show(&Counter));
    assert_eq!(program.listen(Log).with_state(Count, 0).run(), (((), "5".into()), 5));
}

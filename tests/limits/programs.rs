//! Generates programs of a given size. Each checks its own answer when it runs.

/// A way to grow a program, and the size that must build at the default recursion limit.
pub struct Scale {
    pub name: &'static str,
    pub size: usize,
    pub source: fn(usize) -> String,
}

pub const SCALES: [Scale; 22] = [
    Scale { name: "effects in one set", size: 64, source: effects },
    Scale { name: "effects in an async function's list", size: 64, source: async_effects },
    Scale { name: "binds in one `do_!`", size: 100, source: binds },
    Scale {
        name: "performs in one function",
        size: 500,
        source: |size| performs(size, "#[effectful(..All)] fn work() {", "}"),
    },
    Scale {
        name: "performs in one `eff!`",
        size: 500,
        source: |size| performs(size, "fn work() -> impl Eff<All, ()> { eff! {", "} }"),
    },
    Scale { name: "stacked handlers", size: 32, source: handlers },
    Scale { name: "stacked handlers of your own", size: 32, source: |size| own_handlers(size, 0, "") },
    Scale {
        name: "handlers around a spawned async chain of 28",
        size: 40,
        source: |size| own_handlers(size, 27, "async"),
    },
    Scale {
        name: "nested combinators",
        size: 16,
        source: |size| nested(size, "", "combinators::finally(@, pure(()))"),
    },
    Scale {
        name: "nested async combinators",
        size: 16,
        source: |size| nested(size, "async", "task::finally(@, pure(()))"),
    },
    Scale { name: "`..E` functions in a call chain", size: 32, source: |size| generic_chain(size, "", "Eff") },
    Scale {
        name: "async `..E` functions in a spawned chain",
        size: 8,
        source: |size| generic_chain(size, "async", "graded::task::AsyncEff"),
    },
    Scale { name: "functions in a call chain", size: 100, source: chain },
    Scale { name: "async functions in a spawned chain", size: 28, source: async_chain },
    Scale {
        name: "async functions in a chain, callers first",
        size: 24,
        source: |size| wrapped(size, "@.perform()", Order::Callers),
    },
    Scale { name: "generic async functions in a chain", size: 24, source: async_generic_chain },
    Scale {
        name: "async calls, each in a block",
        size: 14,
        source: |size| wrapped(size, "async { @.perform() }.await", Order::Callers),
    },
    Scale {
        name: "async calls, each in a block, callees first",
        size: 19,
        source: |size| wrapped(size, "async { @.perform() }.await", Order::Callees),
    },
    Scale {
        name: "async calls, each under `finally`",
        size: 12,
        source: |size| wrapped(size, "graded::task::finally(@, pure(())).perform()", Order::Callers),
    },
    Scale {
        name: "async calls, each under `timeout`",
        size: 16,
        source: |size| wrapped(size, "Timer::timeout(Duration::MAX, @).perform().unwrap()", Order::Callers),
    },
    Scale { name: "async default methods in a chain", size: 20, source: default_methods },
    Scale { name: "async steps with a grade in one `do_!`", size: 20, source: async_binds },
];

pub fn each(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

/// The links of a chain, callers first. Rustc then meets the whole chain at once, and has remembered no part of it.
fn top_down(count: usize, link: impl Fn(usize) -> String) -> String {
    each(count, "\n", |n| link(count - 1 - n))
}

/// `count` labels, and the set `All` of their states.
fn header(count: usize) -> String {
    let labels = each(count, "\n", |n| format!("label!(L{n}: u64);"));
    format!(
        "use graded::prelude::*;\n{labels}\ntype All = Effects![{}];\n",
        each(count, ", ", |n| format!("State<L{n}>"))
    )
}

/// Runs `work()` over `count` states that start at zero, and checks their sum.
fn main(count: usize, sum: usize) -> String {
    let variables = each(count, " ", |n| format!("let mut v{n} = 0;"));
    let handlers = each(count, "", |n| format!(".with_state_mut(L{n}, &mut v{n})"));
    format!(
        "fn main() {{ {variables} work(){handlers}.run(); assert_eq!({}, {sum}); }}\n",
        each(count, " + ", |n| format!("v{n}"))
    )
}

fn increments(count: usize, labels: usize, suffix: &str) -> String {
    each(count, "\n", |n| format!("modify(L{}, |n| *n += 1){suffix};", n % labels))
}

/// Stacked handlers have a scale of their own, so this one boxes the computation after every eight.
fn effects(size: usize) -> String {
    let handle = |n: usize| {
        let (so_far, boxed) =
            (if n == 0 { "((), n)| n" } else { "(sum, n)| sum + n" }, if n % 8 == 7 { ".boxed()" } else { "" });
        format!("let work = work.with_state(L{n}, 0).map(|{so_far}){boxed};")
    };
    let reversed = each(size, ", ", |n| format!("State<L{}>", size - 1 - n));
    format!(
        "{}#[effectful(..All)] fn inner() {{ {} }}\n\
         #[effectful({reversed})] fn work() {{ inner().then(inner()).perform() }}\n\
         fn main() {{ let work = work(); assert_effects!(work, [..All]); {} assert_eq!(work.run(), {}); }}\n",
        header(size),
        increments(size, size, ".perform()"),
        each(size, " ", handle),
        2 * size
    )
}

/// One function has the effects as a group, in the order of their keys, and the next has them in the order of their text.
fn async_effects(size: usize) -> String {
    format!(
        "{}#[effectful(..All)] async fn inner() {{ put(L0, 1).perform() }}\n\
         #[effectful({})] async fn middle() {{ inner().perform() }}\n\
         #[effectful(..All)] async fn work() {{ middle().perform(); inner().map(drop).perform() }}\n\
         fn main() {{ let work = work(); assert_effects!(work, [..All]); drop(work); }}\n",
        header(size),
        each(size, ", ", |n| format!("State<L{n}>"))
    )
}

fn binds(size: usize) -> String {
    let steps = each(size / 2, "\n", |n| format!("n <- get(L{0}); put(L{0}, n + 1);", n % 4));
    format!("{}fn work() -> impl Eff<All, ()> {{ do_! {{ {steps} }} }}\n{}", header(4), main(4, size / 2))
}

fn performs(size: usize, open: &str, close: &str) -> String {
    format!("{}{open} {} {close}\n{}", header(4), increments(size, 4, ".perform()"), main(4, size))
}

fn handlers(size: usize) -> String {
    format!(
        "{}#[effectful(..All)] fn work() {{ {} }}\n{}",
        header(size),
        increments(size, size, ".perform()"),
        main(size, size)
    )
}

fn chain(size: usize) -> String {
    let links = top_down(size, |n| {
        format!("#[effectful(..All)] fn f{}() {{ modify(L{}, |n| *n += 1).perform(); f{n}().perform() }}", n + 1, n % 4)
    });
    format!("{}#[effectful] fn f0() {{}}\n{links}\nuse f{size} as work;\n{}", header(4), main(4, size))
}

/// Every other link is a method, whose signature is the kind that a trait has.
fn async_chain(size: usize) -> String {
    let link = |n: usize| {
        let (name, call) = (format!("f{}", n + 1), if n % 2 == 1 { format!("S.f{n}") } else { format!("f{n}") });
        let (open, receiver, close) = if n.is_multiple_of(2) { ("impl S {", "&self,", "}") } else { ("", "", "") };
        format!(
            "{open} #[effectful(Op0)] async fn {name}({receiver} k: u8) -> u64 {{ {call}(k).perform() + 1 }} {close}"
        )
    };
    let last = format!("{}f{}", if size.is_multiple_of(2) { "S." } else { "" }, size - 1);
    format!(
        "{}struct S; #[effectful(Op0)] async fn f0(_: u8) -> u64 {{ Op0::one(\"\").perform() }}\n{}\n{}",
        own_effects(1, "async"),
        each(size - 1, "\n", link),
        checked("async", &format!("{last}(0).handle(Op0, One)"), size)
    )
}

fn async_generic_chain(size: usize) -> String {
    let link = |n: usize| {
        let inner = if n == 0 { "Op0::one(\"\")".into() } else { format!("f{}(_key)", n - 1) };
        format!("#[effectful(Op0)] async fn f{n}<K>(_key: K) -> u64 {{ {inner}.perform() }}")
    };
    let main = checked("async", &format!("f{}(0).handle(Op0, One)", size - 1), 1);
    own_effects(1, "async") + &top_down(size, link) + &main
}

/// Which end of a chain is written first. One order tests the depth of the `Send` proof, and the other that of the layout too.
enum Order {
    Callees,
    Callers,
}

/// A spawned chain, in which `step` goes around each call at its `@`.
fn wrapped(size: usize, step: &str, order: Order) -> String {
    let link = |n: usize| {
        let inner =
            if n == 0 { "Op0::one(\"\").perform()".into() } else { step.replace('@', &format!("f{}()", n - 1)) };
        format!("#[effectful(Op0, Timer)] async fn f{n}() -> u64 {{ {inner} }}")
    };
    let work = format!("f{}().handle(Op0, One).handle(Timer, VirtualTime::new())", size - 1);
    let imports = "#[allow(unused_imports)] use {graded::task::{Timer, VirtualTime}, std::time::Duration};";
    let links = match order {
        Order::Callees => each(size, "\n", link),
        Order::Callers => top_down(size, link),
    };
    own_effects(1, "async") + imports + &links + &checked("async", &work, 1)
}

fn default_methods(size: usize) -> String {
    let link = |n: usize| {
        let inner = if n == 0 { "Op0::one(\"\")".into() } else { format!("self.f{}()", n - 1) };
        format!("#[effectful(Op0)] async fn f{n}(&self) -> u64 {{ {inner}.perform() }}")
    };
    let main = checked("async", &format!("().f{}().handle(Op0, One)", size - 1), 1);
    format!("{}trait Chain {{ {} }} impl Chain for () {{}}\n{main}", own_effects(1, "async"), top_down(size, link))
}

/// The effects `Op0` and so on, whose operation `one` the handler `One` answers with 1.
fn own_effects(count: usize, asyncness: &str) -> String {
    let effect = |n| {
        format!(
            "#[effect] trait Op{n} {{ {asyncness} fn one(key: &str) -> u64; }}\n\
             #[handler] impl Op{n}Handler for One {{ {asyncness} fn one(&mut self, _: &str) -> u64 {{ 1 }} }}"
        )
    };
    format!("use graded::prelude::*;\nstruct One;\n{}\n", each(count, "\n", effect))
}

/// A `main` that checks the output of `work`. Async work must be fit to spawn.
pub fn checked(asyncness: &str, work: &str, output: usize) -> String {
    if asyncness.is_empty() {
        return format!("fn main() {{ assert_eq!({work}.run(), {output}); }}\n");
    }
    format!(
        "fn spawn<F: Future<Output: Send> + Send + 'static>(future: F) -> std::task::Poll<F::Output> {{\n\
         let (mut future, mut cx) = (std::pin::pin!(future), std::task::Context::from_waker(std::task::Waker::noop()));\n\
         (0..9).map(|_| future.as_mut().poll(&mut cx)).find(|polled| polled.is_ready()).unwrap() }}\n\
         fn main() {{ assert_eq!(spawn({work}), std::task::Poll::Ready({output})); }}\n"
    )
}

/// `size` effects, performed at the top of `depth` calls, with a handler for each.
fn own_handlers(size: usize, depth: usize, asyncness: &str) -> String {
    let link = |n: usize| {
        let inner = if n == 0 { "0".into() } else { format!("f{}(key).perform()", n - 1) };
        format!("#[effectful(Op0)] {asyncness} fn f{n}(key: &str) -> u64 {{ {inner} + Op0::one(key).perform() }}")
    };
    let call = if depth == 0 { String::new() } else { format!("+ f{}(key).perform()", depth - 1) };
    format!(
        "{}{}\n#[effectful({})] {asyncness} fn work(key: &str) -> u64 {{ {} {call} }}\n{}",
        own_effects(size, asyncness),
        each(depth, "\n", link),
        each(size, ", ", |n| format!("Op{n}")),
        each(size, " + ", |n| format!("Op{n}::one(key).perform()")),
        checked(asyncness, &format!("work(\"\"){}", each(size, "", |n| format!(".handle(Op{n}, One)"))), size + depth)
    )
}

/// One expression, in which `wrapper` goes `size` times around its `@`.
fn nested(size: usize, asyncness: &str, wrapper: &str) -> String {
    let work =
        (0..size).fold("Op0::one(\"\")".to_owned(), |inner, _| format!("graded::{wrapper}").replace('@', &inner));
    own_effects(1, asyncness) + &checked(asyncness, &format!("{work}.handle(Op0, One)"), 1)
}

fn generic_chain(size: usize, asyncness: &str, bound: &str) -> String {
    let link = |n: usize| {
        let inner = if n == 0 { "work".into() } else { format!("f{}(work)", n - 1) };
        format!(
            "#[effectful(Op0, ..E)] {asyncness} fn f{n}<E>(work: impl {bound}<E, u64>) -> u64 {{\n\
             {inner}.perform() + Op0::one(\"\").perform() }}"
        )
    };
    let work = format!("f{}(Op1::one(\"\")).handle(Op0, One).handle(Op1, One)", size - 1);
    own_effects(2, asyncness) + &top_down(size, link) + &checked(asyncness, &work, size + 1)
}

/// Each step borrows, which is the worst case for a type that grows with each bind.
fn async_binds(size: usize) -> String {
    format!(
        "use graded::{{instances::{{cost::Cost, grade::WithGrade}}, prelude::*, task::*, typenum::*}};
        label!(Total: usize);
        #[effectful(Tell<Total>)] async fn add(text: &str) {{ tell(Total, text.len()).perform() }}
        fn step(text: &str) -> WithGrade<Cost, U1, Async<impl Task<Effects = Effects![Tell<Total>], Output = ()>>> {{
            WithGrade::new(Cost(()), add(text))
        }}
        async fn work(text: &str) -> usize {{ do_! {{ {} }}.release::<U{size}>(Cost(())).listen(Total).await.1 }}
        fn sent<T: Send>(future: T) -> T {{ future }}
        fn main() {{
            let mut cx = std::task::Context::from_waker(std::task::Waker::noop());
            assert_eq!(std::pin::pin!(sent(work(\"a\"))).poll(&mut cx), std::task::Poll::Ready({size}));
        }}",
        "step(text);".repeat(size)
    )
}

//! Generates programs of a given size. Each checks its own answer when it runs.

/// A way to grow a program, and the size that must build at the default recursion limit.
pub struct Scale {
    pub name: &'static str,
    pub size: usize,
    pub source: fn(usize) -> String,
}

pub const SCALES: [Scale; 7] = [
    Scale { name: "effects in one set", size: 64, source: effects },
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
    Scale { name: "functions in a call chain", size: 100, source: chain },
    Scale { name: "async functions in a spawned chain", size: 28, source: async_chain },
];

pub fn each(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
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
    let links = each(size, "\n", |n| {
        format!("#[effectful(..All)] fn f{}() {{ modify(L{}, |n| *n += 1).perform(); f{n}().perform() }}", n + 1, n % 4)
    });
    format!("{}#[effectful] fn f0() {{}}\n{links}\nuse f{size} as work;\n{}", header(4), main(4, size))
}

fn async_chain(size: usize) -> String {
    let link = |n| format!("#[effectful(..All)] async fn f{}() -> u64 {{ f{n}().perform() + 1 }}", n + 1);
    format!(
        "{}#[effectful(..All)] async fn f0() -> u64 {{ get(L0).perform() }}\n{}\n\
         fn spawn<F: Future<Output: Send> + Send + 'static>(future: F) -> std::task::Poll<F::Output> {{\n\
         std::pin::pin!(future).poll(&mut std::task::Context::from_waker(std::task::Waker::noop())) }}\n\
         fn main() {{ assert_eq!(spawn(f{size}().with_state(L0, 0)), ({size}, 0).into()); }}\n",
        header(1),
        each(size, "\n", link)
    )
}

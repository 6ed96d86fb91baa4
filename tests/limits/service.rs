//! An async service of a given size, which is spawned whole.
//!
//! Each of its parts is an effect with four operations and a handler, and every third has a middleware too. There are
//! eight functions for each part. A function calls two parts and one function of the layer below, and may raise.

use crate::programs::{checked, each};
use std::collections::BTreeSet;

const LAYERS: usize = 8;

/// How one style spells the service.
pub struct Style {
    /// What comes first, for this many parts.
    pub prelude: fn(usize) -> String,
    /// A part and its handler.
    pub part: fn(usize) -> String,
    pub middleware: fn(usize) -> String,
    /// The signature of the function with this name, which reaches these parts.
    pub signature: fn(&str, &BTreeSet<usize>) -> String,
    /// A call of a part's operation.
    pub operation: fn(usize, usize) -> String,
    pub call: fn(&str) -> String,
    pub raise: &'static str,
    /// What goes in front of a function's result, in parentheses.
    pub success: &'static str,
    /// The future of `top()`, with the handlers of this many parts.
    pub wired: fn(usize) -> String,
}

pub fn has_middleware(part: usize) -> bool {
    part.is_multiple_of(3)
}

/// The four operations, each with its ending.
pub fn operations(ending: impl Fn(usize) -> String) -> String {
    each(4, " ", |n| format!("async fn op{n}(&self, key: &str) -> usize {}", ending(n)))
}

pub const GRADED: Style = Style {
    prelude: |_| "use graded::prelude::*; label!(Failure: String); struct Real; struct Around;".into(),
    part: |part| {
        let (declared, served) = (operations(|_| ";".into()), operations(|_| "{ key.len() }".into()));
        format!("#[effect] trait Part{part} {{ {declared} }} #[handler] impl Part{part}Handler for Real {{ {served} }}")
    },
    middleware: |part| {
        let passed_on = operations(|n| format!("{{ Part{part}::op{n}(key).perform() }}"));
        format!("#[handler(Part{part})] impl Part{part}Handler for Around {{ {passed_on} }}")
    },
    signature: |name, parts| {
        let list: Vec<String> = parts.iter().map(|part| format!("Part{part}")).collect();
        format!("#[effectful(Raise<Failure>, {})] async fn {name}(key: &str) -> usize", list.join(", "))
    },
    operation: |part, n| format!("Part{part}::op{n}(key).perform()"),
    call: |name| format!("{name}(key).perform()"),
    raise: "raise(Failure, n.to_string()).perform()",
    success: "",
    wired: |size| {
        let around = |part| if has_middleware(part) { format!(".handle(Part{part}, Around)") } else { String::new() };
        let handlers = each(size, "", |part| format!("{}.handle(Part{part}, Real)", around(part)));
        format!("top(\"k\"){handlers}.catch(Failure).map(Result::unwrap)")
    },
};

/// The same with shared effects. All of it runs as a child, which inherits each handler.
pub const SHARED: Style = Style {
    part: |part| (GRADED.part)(part).replace("#[effect]", "#[effect(shared)]"),
    wired: |size| {
        let parent = "eff!(async { graded::task::spawn(top(\"k\").catch(Failure)).perform().await })";
        let runtime = ".with_runtime(graded::task::VirtualTime::new())";
        (GRADED.wired)(size).replace(".catch(Failure)", runtime).replace("top(\"k\")", parent)
    },
    ..GRADED
};

/// What the service with `size` parts gives.
pub fn answer(size: usize) -> usize {
    2 * LAYERS * size
}

/// The service with `size` parts. Each value of `edit` changes one function, and not the answer.
pub fn source(style: &Style, size: usize, edit: usize) -> String {
    without_main(style, size, edit) + &checked("async", &(style.wired)(size), answer(size))
}

/// The same, with nothing that runs it.
pub fn without_main(style: &Style, size: usize, edit: usize) -> String {
    let mut items = vec![(style.prelude)(size)];
    items.extend((0..size).map(style.part));
    items.extend((0..size).filter(|part| has_middleware(*part)).map(style.middleware));
    let (raise, success, mut reached) = (style.raise, style.success, vec![BTreeSet::new(); size]);
    for layer in 0..LAYERS {
        let below = reached.clone();
        for (column, reached) in reached.iter_mut().enumerate() {
            let (own, next) =
                ([(column + 5 * layer) % size, (7 * column + 11 * layer + 3) % size], (column + 1) % size);
            *reached = &below[next] | &BTreeSet::from(own);
            let signature = (style.signature)(&format!("f{layer}_{column}"), reached);
            let [first, second] = [0, 1].map(|n| (style.operation)(own[n], n));
            let rest = if layer == 0 { "0".into() } else { (style.call)(&format!("f{}_{next}", layer - 1)) };
            let most = 99 + if (layer, column) == (LAYERS / 2, 0) { edit } else { 0 };
            items.push(format!(
                "{signature} {{ let n = {first}; if n > {most} {{ {raise}; }} {success}(n + {second} + {rest}) }}"
            ));
        }
    }
    let calls = each(size, " + ", |column| (style.call)(&format!("f{}_{column}", LAYERS - 1)));
    items.push(format!("{} {{ {success}({calls}) }}", (style.signature)("top", &(0..size).collect())));
    format!("#![allow(dead_code, unused_parens)]\n{}\n", items.join("\n"))
}

//! One application in three styles: 300 functions over 20 effects.
//!
//! Each function has four effects, performs one operation of each.

use crate::programs::each;

const FUNCTIONS: usize = 300;
const EFFECTS: usize = 20;

/// How one style spells each part.
pub struct Style {
    prelude: &'static str,
    effect: fn(usize, &str) -> String,
    signature: fn(usize, [usize; 4]) -> String,
    operation: fn(usize) -> String,
    call: fn(usize, [usize; 4]) -> String,
}

fn list(effects: [usize; 4], item: impl Fn(usize) -> String) -> String {
    effects.map(item).join(", ")
}

fn attribute(function: usize, effects: [usize; 4]) -> String {
    format!("#[effectful({})] pub fn f{function}(n: u64)", list(effects, |effect| format!("E{effect}")))
}

pub const GRADED: Style = Style {
    prelude: "use graded::prelude::*;",
    effect: |effect, output| format!("#[effect] pub trait E{effect} {{ fn op(n: u64) -> {output}; }}"),
    signature: attribute,
    operation: |effect| format!("E{effect}::op(n).perform()"),
    call: |function, _| format!("f{function}(n).perform()"),
};

pub const BY_HAND: Style = Style {
    prelude: "",
    effect: |effect, output| format!("pub trait E{effect} {{ fn op(&mut self, n: u64) -> {output}; }}"),
    signature: |function, effects| {
        format!("pub fn f{function}({}, n: u64)", list(effects, |e| format!("e{e}: &mut impl E{e}")))
    },
    operation: |effect| format!("e{effect}.op(n)"),
    call: |function, effects| format!("f{function}({}, n)", list(effects, |effect| format!("e{effect}"))),
};

pub const COROPHAGE: Style = Style {
    prelude: "use corophage::prelude::*;",
    effect: |effect, output| format!("#[effect({output})] pub struct E{effect}(pub u64);"),
    signature: attribute,
    operation: |effect| format!("yield_!(E{effect}(n))"),
    call: |function, _| format!("invoke!(f{function}(n))"),
};

/// What every operation and function returns.
#[derive(Clone, Copy)]
pub enum Returns {
    Number,
    /// A `Result`, with a `?` at each use.
    Result,
}

/// Which effects the functions have.
#[derive(Clone, Copy)]
pub enum Lists {
    /// There are 20 lists, and a function calls an earlier one that has its own.
    Shared,
    /// No two have the same list, and none calls another.
    Distinct,
}

pub fn source(style: &Style, lists: Lists, returns: Returns) -> String {
    let (output, check, [whole, half]) = match returns {
        Returns::Number => ("u64", "", ["n", "n / 2"]),
        Returns::Result => ("Result<u64, u8>", "?", ["Ok(n)", "Ok(n / 2)"]),
    };
    let functions = each(FUNCTIONS, "\n", |function| {
        let (offsets, earlier) = match lists {
            Lists::Shared => ([0, 3, 7, 12], function.checked_sub(EFFECTS)),
            Lists::Distinct => ([0, 1, 2, 3 + function / EFFECTS], None),
        };
        let effects = offsets.map(|offset| (function + offset) % EFFECTS);
        let steps = effects.map(|effect| format!("let n = n + {}{check};", (style.operation)(effect))).concat();
        let last = earlier.map_or(whole.into(), |earlier| (style.call)(earlier, effects));
        let signature = (style.signature)(function, effects);
        format!("{signature} -> {output} {{ {steps} if n % 2 == 0 {{ {last} }} else {{ {half} }} }}")
    });
    let effects = each(EFFECTS, "\n", |effect| (style.effect)(effect, output));
    format!("#![allow(dead_code)]\n{}\n{effects}\n{functions}\nfn main() {{}}\n", style.prelude)
}

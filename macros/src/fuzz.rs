//! Feeds each macro mangled copies of valid inputs. It may reject them, but must return.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use std::panic::{AssertUnwindSafe, catch_unwind};

const ROUNDS: usize = 1500;

const SPARE: &str = r#"<- -> => .. ... :: < > , ; : . = ! ? & | # $ + * _ 'a '_ 0 1.5 "s" r#fn self Self mut ref dyn impl fn
    async await move let if else match for in while loop return break where pub const unsafe type trait perform boxed
    send forward eff do_ expose conceal explicit recursive Fn Eff E F () [] {} (,) [..] {;} #[cfg(x)]"#;

type Expand = fn(TokenStream, TokenStream) -> syn::Result<TokenStream>;

fn tokens(source: &str) -> Vec<TokenTree> {
    source.parse::<TokenStream>().unwrap().into_iter().collect()
}

/// Makes one random edit, at any depth.
fn mangle(trees: &mut Vec<TokenTree>, spare: &[TokenTree], random: &mut fastrand::Rng) {
    let Some(at) = random.choice(0..trees.len()) else { return trees.push(spare[random.usize(..spare.len())].clone()) };
    if let TokenTree::Group(group) = &trees[at]
        && random.u8(..5) > 0
    {
        let mut inner = group.stream().into_iter().collect();
        mangle(&mut inner, spare, random);
        trees[at] = Group::new(group.delimiter(), inner.into_iter().collect()).into();
        return;
    }
    let (other, new) = (random.usize(..trees.len()), random.usize(..spare.len() - 1));
    match random.u8(..7) {
        0 => drop(trees.remove(at)),
        1 => trees.truncate(at),
        2 => trees.swap(at, other),
        3 => trees.insert(at, trees[other].clone()),
        4 => trees[at] = spare[new].clone(),
        5 => drop(trees.splice(at..at, spare[new..new + 2].iter().cloned())),
        _ => {
            let delimiters = [Delimiter::None, Delimiter::Brace, Delimiter::Bracket, Delimiter::Parenthesis];
            let start = at.min(other);
            let inner = trees.drain(start..=at.max(other)).collect();
            trees.insert(start, Group::new(delimiters[random.usize(..4)], inner).into());
        }
    }
}

fn survives(expand: Expand, arguments: &str, input: &str) {
    let (spare, mut random) = (tokens(SPARE), fastrand::Rng::with_seed(7));
    let run = |[arguments, input]: [Vec<TokenTree>; 2]| {
        let (arguments, input) = (TokenStream::from_iter(arguments), TokenStream::from_iter(input));
        let outcome = catch_unwind(AssertUnwindSafe(|| expand(arguments.clone(), input.clone())));
        outcome.unwrap_or_else(|_| panic!("the macro panicked on ({arguments}) {input}"))
    };
    let valid = [tokens(arguments), tokens(input)];
    run(valid.clone()).unwrap();
    for _ in 0..ROUNDS {
        let mut mangled = valid.clone();
        for _ in 0..random.u8(1..=4) {
            mangle(&mut mangled[usize::from(arguments.is_empty() || random.u8(..5) > 0)], &spare, &mut random);
        }
        let _rejected_or_not = run(mangled);
    }
}

#[test]
fn sets() {
    survives(|_, input| crate::set::expand(input), "", "State<A<'a, T>>, ..E, a::B, ..Union<X, Y>");
}

#[test]
fn labels() {
    survives(|_, input| crate::label::expand(input), "", "#[doc = \"\"] pub(crate) Stack<'a, T: Clone>: &'a [T]");
}

#[test]
fn categories() {
    for input in ["pub Network: Os", "conceal Gc", "concealable Quiet = [Gc, Hlt]"] {
        survives(|_, input| crate::category::expand(input), "", input);
    }
}

#[test]
fn do_blocks() {
    let block = "(a, mut b): (u8, u8) <- f(); let c = a < -b; g(c); x <- if c { y <- h(); pure(y) } else if d { i() } else { j() };
        match x { A(n) if n > 1 => { k(); l() } _ => raise(E, 1), }";
    survives(|_, input| crate::do_block::expand(input), "", block);
}

const BODY: &str = "let Some(x) = a::<u8, _>(|n| n + 1)?.b.0[1].perform() else { return 0 };
    'l: for i in 0..x { if let P { q } = r().perform() { println!(\"{}\", s(&q).perform()); break 'l } }
    match t { U => -v().boxed().perform() as u8, _ => expose!([Hlt], { eff! { w().perform() }.perform() }) }";

#[test]
fn eff_blocks() {
    survives(|_, input| crate::eff::expand(input), "", BODY);
    survives(|_, input| crate::eff::expand(input), "", "move { a().perform() }");
}

#[test]
fn functions() {
    survives(
        crate::effectful::expand,
        "State<A>, explicit(Hlt)",
        &format!("pub fn f(&self, (a, _): (&u8, u8)) -> u8 {{ {BODY} }}"),
    );
    let polymorphic = "fn f<'a, E, T: Clone>(n: &'a T, mut g: impl FnMut(&T, u8) -> impl Eff<Effects![A, ..E], T>,
        m: impl Eff<E, ()>) -> impl Sized where E: Lacks<X> { g(n, 1).perform(); f(n, g, m).perform() }";
    survives(crate::effectful::expand, "..E, Tell<L>, recursive(h)", polymorphic);
    survives(
        crate::effectful::expand,
        "boxed, Raise<L>?",
        "fn f<'a, T>(&self, m: impl Sized) -> &'a T { g(|| h().perform())? }",
    );
    survives(crate::effectful::expand, "", "#[must_use] fn f() -> impl Fn(&u8) { m!(a <- b; c.perform()); |n| () }");
    survives(crate::effectful::expand, "A", "fn f(#[cfg(x)] n: &str) -> &str;");
}

#[test]
fn effects() {
    let effect = "pub trait Db<T: Keyed> where T: Send { #[cfg(x)] fn get(&self, key: &str) -> Option<T>; fn put(k: &mut [u8], _: T) { f() } }";
    survives(crate::effect::expand, "category = Os", effect);
    #[cfg(feature = "continuations")]
    survives(
        crate::effect::expand,
        "resumable",
        "trait Say<T> { fn line(text: &str, into: &mut T) -> u8; fn r#end(); }",
    );
}

#[test]
fn handlers() {
    let handler = "impl<T> a::DbHandler<T> for Table<T> { fn get(&mut self, key: &str) -> T { ask(L).perform() } }";
    survives(crate::handler::expand, "Ask<L>?, ..Group, forward, #[cfg(x)] Y", handler);
}

#[test]
fn derives() {
    survives(|_, item| crate::keyed::expand(item), "", "struct S<'a, T: Clone, const N: usize>(&'a T);");
    survives(
        |_, item| crate::immutable::expand(item),
        "",
        "enum E<'a, T, const N: usize> { A(&'a T), B { b: [u8; N] } }",
    );
}

#[test]
#[cfg(feature = "async")]
fn async_forms() {
    survives(|_, input| crate::eff::expand(input), "", "async move { a().await; b().perform() }");
    survives(
        crate::effectful::expand,
        "..E",
        "async fn f<E>(g: impl Fn(u8) -> impl AsyncEff<E, u8>) { g(a.await).perform(); }",
    );
    survives(crate::effect::expand, "", "trait Db { async fn get(&self, key: &str) -> u8; fn size() -> usize; }");
    survives(
        crate::handler::expand,
        "A",
        "impl DbHandler for T { async fn get(&self, key: &str) -> u8 { a().await } }",
    );
}

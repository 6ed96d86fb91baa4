//! The procedural macros, documented here so that their examples can use this crate.

/// The type of a set of effects.
///
/// Entries are effects, or `..Set` to splice a group. Any order or repetition gives the same type.
///
/// ```
/// use graded::prelude::*;
///
/// label!(Count: u64);
/// type Reads = Effects![Get<Count>];
/// static_assertions::assert_type_eq_all!(Effects![Put<Count>, ..Reads], Effects![State<Count>]);
/// ```
///
pub use graded_macros::Effects;

/// Declares an effect that has no operations, or a concealable group.
///
/// | Form | Declares |
/// | --- | --- |
/// | `category!(pub Audit)` | an effect that [`mark`](crate::category::mark) performs |
/// | `category!(Network: Os)` | one that belongs to another category |
/// | `category!(conceal Gc)`, `category!(expose Trace)` | a concealable one, with its default |
/// | `category!(concealable Quiet = [Gc, Hlt])` | a group whose members must all be concealable |
///
/// ```
/// use graded::category::{Allow, Os, mark};
/// use graded::prelude::*;
///
/// graded::category!(Network: Os);
///
/// #[effectful(Os)]
/// fn ping() {
///     mark(Network).perform();
/// }
///
/// ping().allow::<Effects![Os]>().run();
/// ```
///
pub use graded_macros::category;

/// Do-notation for every graded monad.
///
/// A statement is `pattern <- m;`, `pattern: Type <- m;`, `m;`, a `let`, or plain Rust of type `()`. The
/// block ends with a computation. The branches of an `if` or a `match` are blocks too, and may differ
/// in their indices. What follows a bind is a `move` closure, and so is the body of a `for` that binds.
///
/// ```
/// use graded::prelude::*;
///
/// label!(Count: u64);
///
/// let next = do_! {
///     n <- get(Count);
///     if n < 9 { put(Count, n + 1) };
///     pure(n)
/// };
/// assert_eq!(next.with_state(Count, 4).run(), (4, 5));
/// ```
///
pub use graded_macros::do_;

/// A direct-style block with an inferred index.
///
/// The index is the union of all that the block performs. It captures as an `async` block does, and has
/// the forms `eff!({ .. })`, `eff!(move { .. })`, `eff!(async { .. })` and `eff!(async move { .. })`. With a mark in front,
/// as in `eff!(Raise<L>?, { .. })`, its `?`s raise `L`.
///
/// ```
/// use graded::prelude::*;
///
/// label!(Total: u64);
///
/// let sum = eff!({ (1..=4).for_each(|n| tell(Total, n).perform()) });
/// assert_effects!(sum, [Tell<Total>]);
/// assert_eq!(sum.listen(Total).run(), ((), 10));
/// ```
///
pub use graded_macros::eff;

/// Turns a trait of operations into an effect.
///
/// `trait X` becomes the effect `X`, a function `X::op(..)` for each operation, and the trait `XHandler`.
/// An operation may be `async`. If it is declared with `&self`, its handlers take that and not `&mut self`. It may have
/// a default body, which may perform this effect and no other. It cannot be generic, but an ordinary one may take an
/// `impl AsRef<T>`, which its handlers and its default body get as a `&T`.
///
/// | Option | Meaning |
/// | --- | --- |
/// | `category = Os` | `Lacks<Os>` rejects the effect |
/// | `resumable` | `pause_on` can capture its continuations, in the enum `XCall` |
/// | `send` | its handlers and their futures are `Send`, so generic code can spawn its work |
/// | `shared` | any thread can use its handlers, which have no lock, so children and `par_map` can perform it |
///
/// Every operation of a shared effect takes `&self`. Its handlers and its type parameters are `Send + Sync + 'static`, and
/// the handlers perform only [`Inheritable`](crate::Inheritable) effects. It implies `send`, and needs the `std` feature.
///
/// See [`macro@handler`] for an example.
///
pub use graded_macros::effect;

/// A direct-style function with a declared index.
///
/// `fn f(..) -> A` becomes `fn f(..) -> impl Eff<Effects![..], A>`, and each `.perform()` in its body is
/// checked against that index. It goes on functions, methods and a trait's declarations, `async` or not.
/// Rustdoc shows most such results as [`Performs`](crate::Performs).
///
/// | Entry | Meaning |
/// | --- | --- |
/// | `X`, `..Group` | an effect, or a set of them |
/// | `..E` | an effect variable: a type parameter of the function, or one of its impl whose name is a letter and digits |
/// | `..impl Name` | an effect variable with any other name |
/// | `Raise<L>?` | the body's own `?`s raise `L`, converting with `From` |
/// | `#[cfg(..)] X` | an effect of some builds only |
/// | `boxed`, `boxed_local` | it returns the boxed form, so its trait can be `dyn` |
/// | `send` | its async computation is `Send`, also for generic callers |
/// | `explicit(Hlt, ..)` | the only concealed effects that it and its callees may have |
/// | `recursive(g, ..)` | the polymorphic functions that call this one back |
///
/// ```
/// use graded::prelude::*;
///
/// label!(Calls: u32);
///
/// #[effectful(..E, Tell<Calls>)]
/// fn counted<E, A>(f: impl FnOnce() -> impl Eff<E, A>) -> A {
///     tell(Calls, 1).perform();
///     f().perform()
/// }
///
/// assert_eq!(counted(|| pure('a')).listen(Calls).run(), ('a', 1));
/// ```
///
pub use graded_macros::effectful;

/// Implements an effect's handler trait with direct-style methods.
///
/// The arguments are the effects that the methods perform, which go to the handlers outside this one. With
/// `forward` among them, so do the operations that the impl leaves out.
///
/// ```
/// use graded::prelude::*;
///
/// label!(Issued: u32);
///
/// #[effect]
/// trait Fresh {
///     fn name(prefix: &str) -> String;
/// }
///
/// struct Numbered;
///
/// #[handler(State<Issued>)]
/// impl FreshHandler for Numbered {
///     fn name(&mut self, prefix: &str) -> String {
///         modify(Issued, |n| *n += 1).perform();
///         format!("{prefix}{}", get(Issued).perform())
///     }
/// }
///
/// assert_eq!(Fresh::name("x").handle(Fresh, Numbered).with_state(Issued, 0).run(), ("x1".into(), 1));
/// ```
///
pub use graded_macros::handler;

/// Declares a named, typed variable.
///
/// The name is both a type and a value. It takes attributes, a visibility and generic parameters.
///
/// ```
/// use graded::prelude::*;
///
/// label!(pub Stack<T>: Vec<T>);
///
/// assert_eq!(modify(Stack, Vec::pop).with_state(Stack, vec![1, 2]).run(), (Some(2), vec![1]));
/// ```
///
pub use graded_macros::label;

/// A step, for the text of a macro that is defined outside the body that uses it.
///
/// `perform!(m)` is `m.perform()`. A body cannot find the latter there, since it sees only the macro's call.
///
/// ```
/// use graded::prelude::*;
///
/// label!(Failure: String);
///
/// macro_rules! bail {
///     ($($text:tt)*) => { graded::perform!(raise(Failure, format!($($text)*))) };
/// }
///
/// #[effectful(Raise<Failure>)]
/// fn halve(n: u32) -> u32 {
///     if n % 2 == 1 {
///         bail!("{n} is odd");
///     }
///     n / 2
/// }
///
/// assert_eq!(halve(3).catch(Failure).run(), Err("3 is odd".into()));
/// ```
#[macro_export]
macro_rules! perform {
    ($computation:expr $(,)?) => {
        _perform_needs_an_effectful_body!($computation)
    };
}

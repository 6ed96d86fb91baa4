//! Errors of their own for the built-in effects, which spell the effect without a path and name its handler.
//!
//! None of these impls ever applies: their bounds, which carry the messages, have no impls. They are
//! written out because rustc would quote a macro's invocation in every message.

use super::custom::Finish;
use super::raise::Raise;
use super::reader::Ask;
use super::state::{Get, Put, State};
use super::writer::Tell;
use crate::index::diagnostics::{SpelledDeclared, SpelledHandled, built_in};

built_in!(Ask<L>, Finish<L>, Get<L>, Put<L>, Raise<L>, State<L>, Tell<L>);

macro_rules! messages {
    ($($name:ident: $message:literal, $fix:literal;)*) => {$(
        #[diagnostic::on_unimplemented(message = $message, label = "this has that effect", note = $fix)]
        pub trait $name<L> {}
    )*};
}

messages! {
    DeclaresGet: "effect `Get<{L}>` is not declared", "add `Get<{L}>` to the declared effects, or handle it here";
    HandlesGet: "effect `Get<{L}>` is not handled", "add `.with_state({L}, initial)` before running it; in an async body, give an adapter `async {{ work.perform() }}`";
}
impl<L> SpelledDeclared for Get<L> where (): DeclaresGet<L> {}
impl<L> SpelledHandled for Get<L> where (): HandlesGet<L> {}

messages! {
    DeclaresPut: "effect `Put<{L}>` is not declared", "add `Put<{L}>` to the declared effects, or handle it here";
    HandlesPut: "effect `Put<{L}>` is not handled", "add `.with_state({L}, initial)` before running it; in an async body, give an adapter `async {{ work.perform() }}`";
}
impl<L> SpelledDeclared for Put<L> where (): DeclaresPut<L> {}
impl<L> SpelledHandled for Put<L> where (): HandlesPut<L> {}

messages! {
    DeclaresState: "effect `State<{L}>` is not declared", "add `State<{L}>` to the declared effects, or handle it here";
    HandlesState: "effect `State<{L}>` is not handled", "add `.with_state({L}, initial)` before running it; in an async body, give an adapter `async {{ work.perform() }}`";
}
impl<L> SpelledDeclared for State<L> where (): DeclaresState<L> {}
impl<L> SpelledHandled for State<L> where (): HandlesState<L> {}

messages! {
    DeclaresAsk: "effect `Ask<{L}>` is not declared", "add `Ask<{L}>` to the declared effects, or handle it here";
    HandlesAsk: "effect `Ask<{L}>` is not handled", "add `.provide({L}, value)` before running it; in an async body, give an adapter `async {{ work.perform() }}`";
}
impl<L> SpelledDeclared for Ask<L> where (): DeclaresAsk<L> {}
impl<L> SpelledHandled for Ask<L> where (): HandlesAsk<L> {}

messages! {
    DeclaresTell: "effect `Tell<{L}>` is not declared", "add `Tell<{L}>` to the declared effects, or handle it here";
    HandlesTell: "effect `Tell<{L}>` is not handled", "add `.listen({L})` before running it; in an async body, give an adapter `async {{ work.perform() }}`";
}
impl<L> SpelledDeclared for Tell<L> where (): DeclaresTell<L> {}
impl<L> SpelledHandled for Tell<L> where (): HandlesTell<L> {}

messages! {
    DeclaresRaise: "effect `Raise<{L}>` is not declared", "add `Raise<{L}>` to the declared effects, or handle it here";
    HandlesRaise: "effect `Raise<{L}>` is not handled", "add `.catch({L})` before running it; in an async body, give an adapter `async {{ work.perform() }}`";
}
impl<L> SpelledDeclared for Raise<L> where (): DeclaresRaise<L> {}
impl<L> SpelledHandled for Raise<L> where (): HandlesRaise<L> {}

messages! {
    DeclaresFinish: "effect `Finish<{L}>` is not declared", "add `Finish<{L}>` to the effects in `#[handler(..)]`";
    HandlesFinish: "effect `Finish<{L}>` is not handled", "install the handler with `.handle_with(effect, handler, on_return)`";
}
impl<L> SpelledDeclared for Finish<L> where (): DeclaresFinish<L> {}
impl<L> SpelledHandled for Finish<L> where (): HandlesFinish<L> {}

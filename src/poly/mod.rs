//! Effect polymorphism: what `#[effectful(..E)]` expands to, and constraints on a variable.

pub(crate) mod callback;
pub(crate) mod constraint;
pub(crate) mod open;
pub(crate) mod protect;
pub(crate) mod variable;

//! Effect polymorphism: what `#[effectful(..E)]` expands to, and constraints on a variable.

pub(crate) mod callback;
pub(crate) mod guessed;
pub(crate) mod includes;
pub(crate) mod lacks;
pub(crate) mod open;
pub(crate) mod passed;
pub(crate) mod protect;
pub(crate) mod read_only;
pub(crate) mod regroup;
pub(crate) mod variable;

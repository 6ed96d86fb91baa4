//! Async computations in `do_!`, and under a grade.

pub(super) mod bind;
pub(super) mod sequel;
pub(super) mod with_grade;

//! Any grade, together with an effect set.
//!
//! A [`Grade`] is a monoid of indices with no monad of its own. [`WithGrade`] pairs it with the effects of an ordinary
//! computation, so a `do_!` block can mix graded steps with any others. Steps may be async, and [`loops`](super::loops) repeats them. The grade is only a type: at run time there is
//! just the computation. [`Cost`](super::cost::Cost) and [`Moves`](super::protocol::Moves) are grades, and so is a pair of grades.
//!
//! Giving a step an index, and taking the index off again, each need a value of the grade. An author who keeps that value
//! private decides which steps exist.
//!
//! ```
//! use graded::instances::grade::{AtMost, Grade, Sequenced, WithGrade};
//! use graded::prelude::*;
//! use graded::typenum::{B0 as Public, B1 as Secret, Or};
//!
//! struct Secrecy;
//!
//! impl Grade for Secrecy {
//!     type Unit = Public;
//! }
//! impl<F: std::ops::BitOr<G>, G> Sequenced<F, G> for Secrecy {
//!     type Out = Or<F, G>;
//! }
//! impl<F> AtMost<F, Secret> for Secrecy {}
//!
//! label!(Salary: u32);
//!
//! let salary = WithGrade::<_, Secret, _>::new(Secrecy, ask(Salary));
//! let doubled = do_! { n <- salary; pure(n * 2) };
//! assert_eq!(doubled.release::<Secret>(Secrecy).provide(Salary, 4).run(), 8);
//! ```

mod fork;
mod monad;
pub(crate) mod repetition;
pub(crate) mod rules;
pub(crate) mod steps;

pub use fork::Fork;
pub use rules::{AtMost, Grade, Joined, Repeated, Sequenced, Skippable, Unbounded};
pub use steps::{Grading, WithGrade};

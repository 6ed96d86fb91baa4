//! Pre- and post-conditions as a [grade](super::grade) (section 11 of the paper).
//!
//! A protocol's author gives each operation a [`Move`]. Steps then compose only where one ends in the state that the next
//! needs, and `release` checks both ends.
//!
//! ```
//! use graded::instances::grade::WithGrade;
//! use graded::instances::protocol::{Move, Moves};
//! use graded::prelude::*;
//!
//! enum Locked {}
//! enum Unlocked {}
//! label!(Log: String);
//!
//! let unlock = WithGrade::<_, Move<Locked, Unlocked>, _>::new(Moves(()), tell(Log, "unlock ".into()));
//! let lock = WithGrade::<_, Move<Unlocked, Locked>, _>::new(Moves(()), tell(Log, "lock".into()));
//! let session = do_! { unlock; tell(Log, "wait ".into()); lock };
//! assert_eq!(session.release::<Move<Locked, Locked>>(Moves(())).listen(Log).run().1, "unlock wait lock");
//! ```

mod keyless;
mod moves;

pub use keyless::{Protocol, step};
pub use moves::{Agrees, Leads, Meets, Move, Moves, Protocols, Stay};

//! How the operations of a user's effect take their handler. That decides whether the handler needs a lock.

/// How a method takes its handler.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    /// As `&self`.
    Shared,
    /// As `&mut self`.
    Exclusive,
}

/// The most that the operations of one or more effects ask of their handler.
#[derive(Clone, Copy)]
pub struct Usage {
    /// The most that an ordinary operation asks, if there is one.
    pub ordinary: Option<Sharing>,
    /// The most that an async operation asks, if there is one.
    pub waiting: Option<Sharing>,
}

impl Usage {
    /// The usage of a handler that serves both.
    pub(crate) const fn and(self, other: Self) -> Self {
        const fn most(left: Option<Sharing>, right: Option<Sharing>) -> Option<Sharing> {
            match (left, right) {
                (None, most) | (Some(Sharing::Shared), most @ Some(_)) | (most, _) => most,
            }
        }
        Self { ordinary: most(self.ordinary, other.ordinary), waiting: most(self.waiting, other.waiting) }
    }
}

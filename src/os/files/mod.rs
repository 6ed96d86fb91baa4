//! The types that [`FileRead`](super::FileRead) and [`FileWrite`](super::FileWrite) take and give.
//!
//! They mirror those of `std::fs`, which a handler can neither make nor look into.

pub(super) mod info;
pub(super) mod options;

pub use info::{DirEntry, FileInfo, FileType, Permissions};
pub use options::OpenOptions;

//! How to open a file.

macro_rules! options {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// How to open a file, as in `std::fs::OpenOptions`. A handler reads the fields.
        ///
        /// ```
        /// # use graded::{os::*, prelude::*}; eff!({
        /// let private = files::OpenOptions::new().write(true).create_new(true).mode(0o600);
        /// private.open("key").perform()?;
        /// assert_eq!(FileRead::full_metadata("key").perform()?.permissions.mode() & 0o777, 0o600);
        /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        #[must_use]
        pub struct OpenOptions {
            $($(#[$doc])* pub $name: bool,)*
            /// The permissions of a new file on Unix, before the umask.
            pub mode: u32,
        }

        impl OpenOptions {
            /// With every option off, and the mode `0o666`.
            #[inline]
            pub fn new() -> Self {
                Self { $($name: false,)* mode: 0o666 }
            }

            $(
                $(#[$doc])*
                #[inline]
                pub fn $name(self, $name: bool) -> Self {
                    Self { $name, ..self }
                }
            )*

            /// Sets the permissions of a new file.
            #[inline]
            pub fn mode(self, mode: u32) -> Self {
                Self { mode, ..self }
            }
        }
    };
}

options! {
    /// Whether it can be read, through [`Writer::reader`](crate::os::Writer::reader).
    read,
    /// Whether it can be written.
    write,
    /// Whether each write goes to its end.
    append,
    /// Whether it is emptied.
    truncate,
    /// Whether it is created if it is missing.
    create,
    /// Whether it is created, and anything that is there already is an error of kind `AlreadyExists`.
    create_new,
}

impl Default for OpenOptions {
    fn default() -> Self {
        Self::new()
    }
}

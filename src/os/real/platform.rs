//! What `std::fs` has for some systems only.

pub(super) use this::{describe, open_for_times, set_mode, set_permissions, symlink};

#[cfg(unix)]
mod this {
    use crate::os::files::{FileInfo, Permissions};
    use std::fs::{self, File};
    use std::io;
    use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt};
    use std::path::Path;

    pub use std::os::unix::fs::symlink;

    pub fn describe(found: &fs::Metadata, info: &mut FileInfo) {
        info.permissions = Permissions::from_mode(found.mode());
        (info.hard_links, info.id) = (found.nlink(), Some((found.dev(), found.ino())));
    }

    pub fn set_mode(options: &mut fs::OpenOptions, mode: u32) {
        options.mode(mode);
    }

    pub fn set_permissions(path: &Path, permissions: Permissions) -> io::Result<()> {
        fs::set_permissions(path, fs::Permissions::from_mode(permissions.mode()))
    }

    pub fn open_for_times(path: &Path) -> io::Result<File> {
        File::open(path)
    }
}

#[cfg(not(unix))]
mod this {
    use crate::os::files::{FileInfo, Permissions};
    use std::fs::{self, File};
    use std::io;
    use std::path::Path;

    pub fn describe(found: &fs::Metadata, info: &mut FileInfo) {
        info.permissions = Permissions::from_mode(if found.is_dir() { 0o755 } else { 0o644 });
        info.permissions.set_readonly(found.permissions().readonly());
    }

    pub fn set_mode(_: &mut fs::OpenOptions, _: u32) {}

    pub fn set_permissions(path: &Path, permissions: Permissions) -> io::Result<()> {
        let mut changed = fs::metadata(path)?.permissions();
        changed.set_readonly(permissions.readonly());
        fs::set_permissions(path, changed)
    }

    /// Windows has one kind of link for directories, and one for the rest.
    #[cfg(windows)]
    pub fn symlink(original: &Path, link: &Path) -> io::Result<()> {
        if link.parent().unwrap_or(link).join(original).is_dir() {
            std::os::windows::fs::symlink_dir(original, link)
        } else {
            std::os::windows::fs::symlink_file(original, link)
        }
    }

    #[cfg(windows)]
    pub fn open_for_times(path: &Path) -> io::Result<File> {
        use std::os::windows::fs::OpenOptionsExt;

        const FILE_WRITE_ATTRIBUTES: u32 = 0x100;
        /// It lets a directory be opened.
        const FILE_FLAG_BACKUP_SEMANTICS: u32 = 0x0200_0000;
        File::options().access_mode(FILE_WRITE_ATTRIBUTES).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(path)
    }

    #[cfg(not(windows))]
    pub fn symlink(_: &Path, _: &Path) -> io::Result<()> {
        crate::os::handle::unsupported()
    }

    #[cfg(not(windows))]
    pub fn open_for_times(path: &Path) -> io::Result<File> {
        File::open(path)
    }
}

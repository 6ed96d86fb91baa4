//! A dry run is only this handler. It does not `forward`, so an operation that it leaves out changes nothing either.

use crate::places::OWN;
use graded::os::files::{OpenOptions, Permissions};
use graded::os::{Console, FileWriteHandler, Writer};
use graded::prelude::*;
use std::io::{Result, sink};
use std::path::Path;
use std::time::SystemTime;

pub struct DryRun;

/// Says nothing of the draft.
#[effectful(Console)]
fn would(action: &str, path: &Path) -> Result<()> {
    if path.ends_with(Path::new(OWN).join("draft")) {
        Ok(())
    } else {
        Console::println(&format!("would {action} {path:?}")).perform()
    }
}

#[handler(Console)]
impl FileWriteHandler for DryRun {
    fn rename(&mut self, _: &Path, to: &Path) -> Result<()> {
        would("write", to).perform()
    }

    fn create_dir(&mut self, path: &Path) -> Result<()> {
        would("create", path).perform()
    }

    fn remove(&mut self, path: &Path) -> Result<()> {
        would("remove", path).perform()
    }

    fn remove_dir(&mut self, path: &Path) -> Result<()> {
        would("remove", path).perform()
    }

    fn set_times(&mut self, path: &Path, _: Option<SystemTime>, _: Option<SystemTime>) -> Result<()> {
        would("set the time and permissions of", path).perform()
    }

    fn create(&mut self, path: &Path) -> Result<Writer> {
        Ok(Writer::new(path, sink()))
    }

    fn append(&mut self, path: &Path) -> Result<Writer> {
        self.create(path).perform()
    }

    fn open_with(&mut self, path: &Path, _: OpenOptions) -> Result<Writer> {
        self.create(path).perform()
    }

    fn write(&mut self, _: &mut Writer, _: &[u8]) -> Result<()> {
        Ok(())
    }

    fn take_lock(&mut self, _: &Writer, _: bool) -> Result<()> {
        Ok(())
    }

    fn sync_all(&mut self, _: &Writer) -> Result<()> {
        Ok(())
    }

    fn sync_dir(&mut self, _: &Path) -> Result<()> {
        Ok(())
    }

    fn create_dir_all(&mut self, _: &Path) -> Result<()> {
        Ok(())
    }

    fn hard_link(&mut self, _: &Path, _: &Path) -> Result<()> {
        Ok(())
    }

    fn symlink(&mut self, _: &Path, _: &Path) -> Result<()> {
        Ok(())
    }

    fn set_permissions(&mut self, _: &Path, _: Permissions) -> Result<()> {
        Ok(())
    }
}

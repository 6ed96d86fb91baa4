//! The operation that replaces a call of the standard library.

use super::kind::Kind;

/// Those that `FileRead` has under the same name.
const READS: [&str; 8] = [
    "canonicalize",
    "exists",
    "lock_shared",
    "read_dir",
    "read_link",
    "read_to_string",
    "symlink_metadata",
    "try_lock_shared",
];

/// The same, for `FileWrite`.
const WRITES: [&str; 19] = [
    "copy",
    "create",
    "create_dir",
    "create_dir_all",
    "create_new",
    "hard_link",
    "lock",
    "remove_dir",
    "remove_dir_all",
    "remove_file",
    "rename",
    "set_len",
    "set_modified",
    "set_permissions",
    "set_times",
    "symlink",
    "sync_all",
    "try_lock",
    "unlock",
];

/// `call` is a path by its type, such as `std::fs::File::open`, and reaches `kind`. Gives the effect and the operation.
pub fn replacement(kind: Kind, call: &str) -> Option<(&'static str, &str)> {
    let (owner, name) = call.rsplit_once("::")?;
    let on = |ty: &str| owner.ends_with(ty);
    Some(match (kind, name) {
        (Kind::Files, _)
            if !["std::fs", "std::path", "std::os::unix::fs"].iter().any(|module| owner.starts_with(module)) =>
        {
            return None;
        }
        (Kind::Files, "open") if on("OpenOptions") => ("FileWrite", "open_with"),
        (Kind::Files, "open") => ("FileRead", "open"),
        (Kind::Files, "read") if on("fs") => ("FileRead", "read_all"),
        (Kind::Files, "write") if on("fs") => ("FileWrite", "write_all"),
        (Kind::Files, "sync_data") => ("FileWrite", "sync_all"),
        (Kind::Files, "metadata") if on("File") => ("FileRead", "file_metadata"),
        (Kind::Files, "metadata" | "is_dir" | "is_file") => ("FileRead", "full_metadata"),
        (Kind::Files, "is_symlink") => ("FileRead", "symlink_metadata"),
        (Kind::Files, "try_exists") => ("FileRead", "exists"),
        (Kind::Files, _) if on("ReadDir") || on("DirEntry") => ("FileRead", "read_dir"),
        (Kind::Files, _) if READS.contains(&name) && !on("File") => ("FileRead", name),
        (Kind::Files, _) if WRITES.contains(&name) => ("FileWrite", name),
        (Kind::Files, _) if name.starts_with("read") || name == "seek" => ("FileRead", "with_std"),
        (Kind::Files, _) if name.starts_with("write") || name == "flush" => ("FileWrite", "with_std"),
        (Kind::Console, "_print") => ("Console", "print"),
        (Kind::Console, "_eprint" | "stderr") => ("Console", "write_error"),
        (Kind::Console | Kind::System, "is_terminal") => ("Console", name),
        (Kind::Console, "read_line") => ("Console", name),
        (Kind::Console, _) if owner.starts_with("std::io::stdio") => ("Console", "with_std"),
        (Kind::Environment, "args" | "args_os") => ("Environment", "args"),
        (Kind::Environment, _) if on("Args") || on("ArgsOs") => ("Environment", "args"),
        (Kind::Environment, "var" | "var_os" | "current_dir") if on("std::env") => ("Environment", name),
        (Kind::Clock, "now" | "elapsed") if on("std::time::SystemTime") => ("Clock", "now"),
        (Kind::Clock, "now" | "elapsed") if on("std::time::Instant") => ("Clock", "elapsed"),
        (Kind::Clock, "sleep" | "timeout") if owner.starts_with("tokio::") => ("Timer", name),
        (Kind::Clock, "now" | "elapsed") if owner.starts_with("tokio::") => ("Timer", "elapsed"),
        (Kind::Threads, "spawn") if owner.starts_with("tokio::") => ("Spawn", "spawn"),
        (Kind::Clock, "poll" | "sleep_until") if on("Sleep") || on("sleep") => ("Timer", "sleep"),
        (Kind::Clock, "poll") if on("Timeout") => ("Timer", "timeout"),
        (Kind::Clock, "sleep") => ("Clock", "sleep"),
        (Kind::Processes, "output" | "status") if on("std::process::Command") => ("Process", "run"),
        _ => return None,
    })
}

//! What is known by name, about code that has no IR and about a few caches.
//!
//! In the standard library's system modules, what is pure is listed and the rest is suspected.

use super::kind::{Kind, Kinds};
use crate::program::symbol::is_within;

pub const STANDARD_CRATES: [&str; 7] =
    ["core", "alloc", "std", "std_detect", "hashbrown", "__rustc", "compiler_builtins"];

/// The crates through which the library runs a user's code.
pub const RUNTIME_CRATES: [&str; 10] = [
    "crossbeam_deque",
    "crossbeam_epoch",
    "crossbeam_utils",
    "either",
    "frunk_core",
    "libc",
    "pin_project_lite",
    "rayon",
    "rayon_core",
    "scopeguard",
];

/// The parts of the library that do a user's work, and are judged as any dependency is.
pub const LIBRARY_WORK: [&str; 3] = ["graded::effects::monoid", "graded::os", "graded::task::timer"];

/// The first entry that a path is within decides. `None` means pure.
const SYSTEM: &[(Option<Kind>, &[&str])] = &[
    (
        None,
        &[
            "std::env::JoinPathsError",
            "std::env::VarError",
            "std::env::SplitPaths",
            "std::env::split_paths",
            "std::fs::DirBuilder::new",
            "std::fs::DirEntry::file_name",
            "std::fs::DirEntry::path",
            "std::fs::FileType",
            "std::fs::Metadata",
            "std::fs::Permissions",
            "std::fs::OpenOptions::new",
            "std::fs::OpenOptions::read",
            "std::fs::OpenOptions::write",
            "std::fs::OpenOptions::append",
            "std::fs::OpenOptions::create",
            "std::fs::OpenOptions::create_new",
            "std::fs::OpenOptions::truncate",
            "std::process::ExitCode",
            "std::process::ExitStatus",
            "std::process::Output",
            "std::process::abort",
            "std::sys::abort_internal",
            "std::sys::alloc",
            "std::sys::backtrace",
            "std::sys::cmath",
            "std::sys::io::error",
            "std::sys::os::error_string",
            "std::sys::os_str",
            "std::sys::pal::unix::decode_error_kind",
            "std::sys::pal::unix::futex",
            "std::sys::pal::unix::os::error_string",
            "std::sys::pal::unix::abort_internal",
            "std::sys::path::unix::is_absolute",
            "std::sys::sync",
            "std::sys::thread_local",
            "std::thread::current",
            "std::thread::functions::park",
            "std::thread::functions::yield_now",
            "std::thread::id",
            "std::thread::local",
            "std::thread::park",
            "std::thread::thread::Thread",
            "std::thread::yield_now",
            "std::time::SystemTimeError",
        ],
    ),
    (
        Some(Kind::Clock),
        &[
            "std::time::Instant::now",
            "std::time::Instant::elapsed",
            "std::time::SystemTime::now",
            "std::time::SystemTime::elapsed",
            "std::thread::sleep",
            "std::thread::functions::sleep",
            "std::sys::thread::unix::sleep",
            "std::sys::pal::unix::time::Timespec::now",
        ],
    ),
    (None, &["std::time", "std::sys::time", "std::sys::pal::unix::time"]),
    (
        Some(Kind::Files),
        &[
            "std::fs",
            "std::sys::fs",
            "std::sys::fd",
            "std::os::fd",
            "std::os::unix::fs",
            "std::io::pipe",
            "std::path::absolute",
            "std::path::Path::canonicalize",
            "std::path::Path::exists",
            "std::path::Path::is_dir",
            "std::path::Path::is_file",
            "std::path::Path::is_symlink",
            "std::path::Path::metadata",
            "std::path::Path::read_dir",
            "std::path::Path::read_link",
            "std::path::Path::symlink_metadata",
            "std::path::Path::try_exists",
        ],
    ),
    (Some(Kind::Console), &["std::io::stdio", "std::sys::stdio"]),
    (Some(Kind::Network), &["std::net", "std::sys::net", "std::os::unix::net"]),
    (Some(Kind::Environment), &["std::env", "std::sys::env", "std::sys::args"]),
    (Some(Kind::Processes), &["std::process", "std::sys::process", "std::sys::exit"]),
    (
        Some(Kind::System),
        &[
            "std::thread::available_parallelism",
            "std::thread::functions::available_parallelism",
            "std::sys::thread::unix::available_parallelism",
        ],
    ),
    (Some(Kind::Threads), &["std::thread", "std::sys::thread"]),
    (Some(Kind::System), &["std::os", "std::random", "std::sys", "std::sys_common"]),
];

/// The compiled functions that cannot panic, beyond a failure to allocate.
const TOTAL: &[&str] = &[
    "alloc::alloc",
    "alloc::fmt",
    "alloc::raw_vec",
    "alloc::str",
    "alloc::string",
    "core::ascii",
    "core::char",
    "core::fmt",
    "core::hash",
    "core::net",
    "core::num",
    "core::panic::location",
    "core::ptr",
    "core::slice::ascii",
    "core::slice::memchr",
    "core::str::converts",
    "core::str::count",
    "core::str::lossy",
    "core::str::pattern",
    "core::str::validations",
    "core::time",
    "core::unicode",
    "hashbrown",
    "std::hash",
    "std_detect",
    "__rustc",
];

/// The compiler's own checks, which no safe program can fail or catch.
const COMPILER_CHECKS: &[&str] = &[
    "panic_cannot_unwind",
    "panic_in_cleanup",
    "panic_invalid_enum_construction",
    "panic_misaligned_pointer_dereference",
    "panic_nounwind",
    "panic_null_pointer_dereference",
    "panic_const_async_fn_resumed",
];

/// The C functions that only compute. Those of libm also come with an `f` at the end.
const PURE_C: &[&str] = &[
    "abort",
    "acos",
    "acosh",
    "asin",
    "asinh",
    "atan",
    "atan2",
    "atanh",
    "bcmp",
    "cbrt",
    "ceil",
    "cos",
    "cosh",
    "erf",
    "erfc",
    "exp",
    "exp2",
    "expm1",
    "fdim",
    "floor",
    "fma",
    "fmod",
    "hypot",
    "ldexp",
    "lgamma",
    "lgamma_r",
    "log",
    "log10",
    "log1p",
    "log2",
    "memchr",
    "memcmp",
    "memcpy",
    "memmove",
    "memrchr",
    "memset",
    "pow",
    "rint",
    "round",
    "rust_eh_personality",
    "sin",
    "sinh",
    "sqrt",
    "strlen",
    "tan",
    "tanh",
    "tgamma",
    "trunc",
    "__errno_location",
    "_Unwind_Resume",
];

/// What is inside these paths is a cache, a hash seed or a diagnostic, and changes no result.
const HARMLESS: &[&str] = &[
    "ahash::random_state",
    "cpufeatures",
    "foldhash::seed",
    "memchr",
    "std::backtrace",
    "std::hash::random",
    "std_detect",
];

fn is_in(path: &str, prefixes: &[&str]) -> bool {
    prefixes.iter().any(|prefix| is_within(path, prefix))
}

fn kind_of(path: &str) -> Option<Option<Kind>> {
    SYSTEM.iter().find(|(_, prefixes)| is_in(path, prefixes)).map(|(kind, _)| *kind)
}

/// What it is for a function of the standard library at `home` to call C.
pub fn system_module(home: &str) -> Option<Kind> {
    kind_of(home).flatten()
}

/// What a compiled function of the standard library does. `path` starts at its type, and `home` at its impl.
pub fn compiled(path: &str, home: &str) -> Kinds {
    let name = path.rsplit("::").next().unwrap_or(path);
    if COMPILER_CHECKS.iter().any(|check| name.starts_with(check)) || name.contains("no_alloc_shim") {
        return Kinds::default();
    }
    let system = kind_of(path).or_else(|| kind_of(home)).flatten().filter(|_| !["fmt", "clone", "eq"].contains(&name));
    let only_frees = name.contains("dealloc") || name.starts_with("drop") || name == "fmt";
    let is_failure =
        name.contains("panic") || name.contains("fail") || name.contains("error") || name.contains("overflow");
    let is_core = is_within(home, "core") || is_within(home, "std_detect");
    let allocates = !(is_core || only_frees || is_failure);
    let is_total = only_frees || (is_in(home, TOTAL) && !(is_core && is_failure));
    [system, allocates.then_some(Kind::Allocation), (!is_total).then_some(Kind::Panic)].into_iter().flatten().collect()
}

/// What a symbol that is not Rust's does.
pub fn foreign(symbol: &str) -> Option<Kind> {
    if let Some(intrinsic) = symbol.strip_prefix("llvm.") {
        return ["rdtsc", "rdrand", "rdseed"].iter().any(|name| intrinsic.contains(name)).then_some(Kind::System);
    }
    match symbol {
        "__rust_alloc" | "__rust_alloc_zeroed" | "__rust_realloc" | "calloc" | "malloc" | "realloc" => {
            Some(Kind::Allocation)
        }
        "close" => Some(Kind::Files),
        _ if symbol == "free" || symbol.starts_with("__rust") || symbol.starts_with("__CxxFrameHandler") => None,
        _ if PURE_C.contains(&symbol) || PURE_C.contains(&symbol.trim_end_matches('f')) => None,
        _ => Some(Kind::Foreign),
    }
}

/// The kinds that do not count when they are reached through a function at `home`.
pub fn shield(home: &str, symbol: &str) -> Kinds {
    Kinds::matching(|kind| match kind {
        _ if symbol.contains("precondition_check") => true,
        _ if is_within(home, "__rustc") => kind != Kind::Allocation || symbol.contains("dealloc"),
        // What the library allocates to carry an abort is not the body's doing.
        Kind::Allocation => {
            is_in(home, &["graded::index::visit", "graded::computation::leaving"])
                || (is_within(home, "graded::computation::clean_up") && symbol.contains("6Parked"))
        }
        // Running out of memory is a part of allocating.
        Kind::Panic => is_in(home, &["alloc::alloc", "alloc::raw_vec"]),
        // A channel reads the clock only if it is given a deadline.
        Kind::Clock if is_within(home, "std::sync::mpmc") => true,
        // Starting a thread is reported as that alone.
        Kind::Console | Kind::Environment if is_within(home, "std::thread::lifecycle") => true,
        // Closing a descriptor twice aborts with a message.
        Kind::Console if is_within(home, "std::sys::fs") => true,
        _ => is_in(home, HARMLESS),
    })
}

/// Whether a static that is used through `path` is written once.
pub fn is_once(path: &str) -> bool {
    is_in(
        path,
        &[
            "core::cell::lazy",
            "core::cell::once",
            "lazy_static",
            "once_cell",
            "std::sync::lazy_lock",
            "std::sync::once",
            "std::sync::once_lock",
            "std::sync::poison::once",
        ],
    )
}

/// Whether a type of this name lets its contents change behind `&`.
pub fn is_mutable(name: &str) -> bool {
    ["Mutex", "RwLock", "Cell", "RefCell", "UnsafeCell", "ArcSwap", "DashMap", "DashSet", "Sender", "SyncSender"]
        .contains(&name)
        || name.starts_with("Atomic")
}

/// Whether a type of this name is, or holds, a pointer to code.
pub fn is_pointer(name: &str) -> bool {
    ["dyn", "fn", "BoxFn", "BoxFuture", "LocalBoxFuture", "BoxStream", "BoxHandler", "LocalBoxHandler"].contains(&name)
}

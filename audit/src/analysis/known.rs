//! What is known by name, about code that has no IR and about a few caches.
//!
//! In the standard library's system modules, what is pure is listed and the rest is suspected.

use super::kind::{Kind, Kinds};
use crate::program::symbol::{self, is_within};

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
pub const LIBRARY_WORK: [&str; 3] = ["graded::effects::monoid", "graded::os", "graded::task::time::timer"];

/// The parts of the library that use the system for their own ends: for threads, for stacks, and to say why it aborts.
pub const LIBRARY_SYSTEM: [&str; 4] =
    ["corosensei", "graded::computation::last_words", "graded::control::fiber", "graded::parallel"];

/// The crates that [`Kind::Logging`] stands for.
pub const LOGGING: [&str; 3] = ["log", "tracing", "tracing_core"];

/// Tokio does its I/O and keeps its time in its runtime, which every part of it can reach. So the runtime does not
/// count, and each module that puts it to use has a kind. The first entry that a path is within decides.
const TOKIO: &[(Option<Kind>, &[&str])] = &[
    (None, &["tokio::time::error", "tokio::time::instant", "tokio::time::clock", "tokio::net::addr"]),
    (Some(Kind::Files), &["tokio::fs"]),
    (Some(Kind::Network), &["tokio::net"]),
    (Some(Kind::Clock), &["tokio::time"]),
    (Some(Kind::Processes), &["tokio::process"]),
    (Some(Kind::System), &["tokio::signal", "tokio::io::async_fd"]),
    (Some(Kind::Console), &["tokio::io::stdin", "tokio::io::stdout", "tokio::io::stderr"]),
    (
        Some(Kind::Threads),
        &[
            "tokio::runtime::builder",
            "tokio::runtime::handle",
            "tokio::runtime::runtime",
            "tokio::task::blocking",
            "tokio::task::local",
            "tokio::task::spawn",
        ],
    ),
];

/// What a function of tokio's at `home` stands for.
pub fn of_tokio(home: &str) -> Option<Kind> {
    TOKIO.iter().find(|(_, prefixes)| is_in(home, prefixes)).and_then(|(kind, _)| *kind)
}

/// Whether nothing counts below `home` until it calls the workspace back: tokio's runtime, the drop of what is registered with it, and what is run when a
/// thread ends.
pub fn is_machinery(home: &str, symbol: &str) -> bool {
    let drops_part = || {
        let full = symbol::full(symbol);
        let ty = full.strip_prefix("core::ptr::drop_in_place::<").and_then(|ty| symbol::paths(ty).next());
        ty.is_some_and(|ty| is_within(ty, "tokio::runtime") || (of_tokio(ty).is_some() && !full.contains("{closure")))
    };
    (is_within(home, "tokio::runtime") && of_tokio(home).is_none())
        || (is_within(home, "core::ptr") && symbol.contains("5tokio") && drops_part())
        || (is_within(home, "std::sys::thread_local") && home.ends_with("::destroy"))
}

/// How a function of the standard library treats what is behind a shared reference.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    /// It is a store only if the cell is not a cache.
    Fills,
    Loads,
    Stores,
}

/// That, for the function at `home`.
pub fn access(home: &str, path: impl FnOnce() -> String) -> Option<Access> {
    if !is_in(home, &["core::cell", "core::sync::atomic", "std::sync", "std::thread::local"]) || is_lazy(home) {
        return None;
    }
    let path = path();
    let name = path.rsplit("::").next().unwrap_or_default();
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    match name {
        _ if is_once(home) && has(&["_init", "call_once"]) => Some(Access::Fills),
        // Its iterators receive.
        _ if is_within(home, "std::sync::mpsc") && name.ends_with("iter") => Some(Access::Stores),
        "get" | "raw_get" if path.contains("UnsafeCell") => Some(Access::Stores),
        "set" | "take" | "replace" | "as_ptr" | "deref_mut" | "try_insert" => Some(Access::Stores),
        _ if has(&["store", "swap", "fetch_", "compare_", "update", "borrow_mut", "send", "recv"]) => {
            Some(Access::Stores)
        }
        "get" | "read" | "write" | "try_read" | "try_write" => Some(Access::Loads),
        _ => has(&["load", "lock", "borrow"]).then_some(Access::Loads),
    }
}

/// Whether the function at `home` is a wait with a deadline.
pub fn has_deadline(home: &str, symbol: &str) -> bool {
    is_within(home, "std::sync")
        && ["recv_timeout", "recv_deadline", "send_timeout", "wait_timeout"].iter().any(|name| symbol.contains(name))
}

/// Whether a function asks the processor what it supports.
pub fn detects_features(home: &str) -> bool {
    is_in(home, &["std_detect", "core::core_arch::x86::cpuid"])
}

/// The first entry that a path is within decides. `None` means pure.
const SYSTEM: &[(Option<Kind>, &[&str])] = &[
    (
        Some(Kind::Processes),
        &[
            "std::process::Command::exec",
            "std::process::Command::output",
            "std::process::Command::spawn",
            "std::process::Command::status",
            "std::sys::process::unix::common::Command::exec",
            "std::sys::process::unix::common::Command::spawn",
        ],
    ),
    // What only describes a process or a thread.
    (
        None,
        &[
            "std::process::Command",
            "std::process::CommandArgs",
            "std::process::CommandEnvs",
            "std::process::Stdio",
            "std::sys::process::env",
            "std::sys::process::unix::common",
            "std::thread::builder::Builder::name",
            "std::thread::builder::Builder::new",
        ],
    ),
    // A program's own output goes through `std::io::stdio`. Only the message before an abort comes here directly.
    (None, &["std::sys::stdio"]),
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
    (Some(Kind::Console), &["std::io::stdio"]),
    (Some(Kind::Network), &["std::net", "std::sys::net", "std::os::unix::net"]),
    (Some(Kind::Environment), &["std::env", "std::sys::env", "std::sys::args"]),
    (Some(Kind::Processes), &["std::process", "std::sys::process", "std::sys::exit"]),
    (
        Some(Kind::System),
        &[
            "std::panicking::set_hook",
            "std::panicking::take_hook",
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
    "futures_util::async_await::random",
    "memchr",
    "parking_lot_core",
    "regex_automata::util::pool",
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
    let system = kind_of(path)
        .or_else(|| kind_of(home))
        .flatten()
        .filter(|_| !["fmt", "clone", "eq", "drop", "as_fd", "as_raw_fd"].contains(&name));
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
        // Whatever is closed was opened by code that counts, or is an argument.
        _ if symbol == "free"
            || symbol == "close"
            || symbol.starts_with("__rust")
            || symbol.starts_with("__CxxFrameHandler") =>
        {
            None
        }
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
        // That is the check before a descriptor is closed.
        Kind::Files | Kind::Foreign if is_within(home, "std::os::fd::owned") && symbol.contains("4Drop4drop") => true,
        // A world in memory uses the same handles as the real one.
        Kind::Files if is_within(home, "graded::os::memory") => true,
        // An operation of a shared effect calls its handler.
        Kind::Pointer if is_within(home, "graded::task::loan::call") && symbol.contains("12start_shared") => true,
        Kind::Pointer if is_within(home, "graded::effects::shared") && symbol.contains("6Access") => true,
        // Its atomics only count references.
        Kind::Store | Kind::Interior if is_within(home, "bytes") => true,
        Kind::Hardware if is_within(home, "std::sys") || detects_features(home) => true,
        Kind::Threads if is_within(home, "tokio::time") => true,
        // Tokio's timers and `block_on` take any future, and its other modules are all that they are said to be.
        _ if of_tokio(home).is_some_and(|own| own != kind && own != Kind::Clock)
            && !is_within(home, "tokio::runtime") =>
        {
            kind.is_system() || kind == Kind::DependencyStatic
        }
        _ => is_in(home, HARMLESS),
    })
}

/// Whether a static that is used through `home` has its initialiser in its own definition.
pub fn is_lazy(home: &str) -> bool {
    is_in(home, &["core::cell::lazy", "lazy_static", "std::sync::lazy_lock"])
}

/// Whether one that is used through `home` is written once, by whoever comes first.
pub fn is_once(home: &str) -> bool {
    is_in(
        home,
        &["core::cell::once", "once_cell", "std::sync::once", "std::sync::once_lock", "std::sync::poison::once"],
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

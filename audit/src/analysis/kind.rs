//! The things that code can reach, and what is said about each.

/// Declares the enum and the list of its variants, which [`Reach`](super::Reach) indexes by discriminant.
macro_rules! kinds {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Kind {
            $($(#[$doc])* $name,)*
        }

        impl Kind {
            pub const ALL: [Self; [$(Kind::$name),*].len()] = [$(Self::$name),*];
        }
    };
}

kinds! {
    Files,
    Console,
    Network,
    Environment,
    Clock,
    Processes,
    Threads,
    /// Any other way into the system.
    System,
    /// Assembly, or a volatile access.
    Hardware,
    Foreign,
    OwnStatic,
    DependencyStatic,
    AllowsOs,
    AllowsMut,
    AllowsLd,
    Allocation,
    Panic,
    /// A call whose callee is not known where it is made.
    Pointer,
    /// The rest are no finding by themselves. This is a mutable static of the workspace that holds such a callee.
    StaticWithPointer,
    /// A write-once static of the workspace around a type that may be mutable inside.
    OwnCache,
    /// The same, of a dependency.
    DependencyCache,
    /// A change through a shared reference, or to a `static mut`.
    Store,
    /// Any use of a cell, an atomic or a lock.
    Interior,
    Logging,
}

/// The words for one kind.
pub struct Wording {
    /// In JSON, and in lists.
    pub key: &'static str,
    /// Completes "this function ..".
    pub does: &'static str,
    /// A function that declares one of these categories may do it.
    pub categories: &'static [&'static str],
    pub fix: &'static str,
}

impl Kind {
    pub fn is_system(self) -> bool {
        self <= Self::Foreign
    }

    /// Whether it only bears on the verdict about another kind.
    pub fn is_evidence(self) -> bool {
        self > Self::Pointer
    }

    #[rustfmt::skip]
    pub fn wording(self) -> Wording {
        const OWN_EFFECT: &str = "make the call in a handler of an effect of your own, or declare `Os`";
        const DECLARE: &str = "declare the category, and keep `.allow` for the edge of the program";
        let (key, does, categories, fix): (_, _, &[&str], _) = match self {
            Self::Files => ("files", "reaches the file system", &["Os"], "perform an operation of `FileRead` or `FileWrite`, or declare `Os`"),
            Self::Console => ("console", "reaches the console", &["Os"], "perform an operation of `Console`, such as `Console::println`, or declare `Os`"),
            Self::Network => ("network", "reaches the network", &["Os"], OWN_EFFECT),
            Self::Environment => ("environment", "reaches the environment", &["Os"], "perform an operation of `Environment`, or declare `Os`"),
            Self::Clock => ("clock", "reaches the clock", &["Os"], "perform an operation of `Clock` or `Timer`, or declare `Os`"),
            Self::Processes => ("processes", "starts or ends a process", &["Os"], "perform an operation of `Process`, or declare `Os`"),
            Self::Threads => ("threads", "starts a thread or a task", &["Os"], "use `task::spawn`, `par` or `par_map`, or declare `Os`"),
            Self::System => ("system", "makes a system call", &["Os"], OWN_EFFECT),
            Self::Hardware => ("hardware", "uses assembly or a volatile access", &["Os"], "declare `Os`, or vouch for it if it only computes"),
            Self::Foreign => ("foreign", "calls foreign code", &["Os"], "declare `Os`, or vouch for the call if it is pure"),
            Self::OwnStatic => ("static", "uses a mutable static", &["Mut", "Ld"], "keep the value in a `State<..>`, or declare `Mut`, or `Ld` if it only reads"),
            Self::DependencyStatic => ("dependency-static", "uses a dependency's mutable static", &["Mut", "Ld", "Os"], "declare `Mut`, or vouch for the crate if the static cannot change a result"),
            Self::AllowsOs => ("allow-os", "hides `Os` with `.allow`", &["Os"], DECLARE),
            Self::AllowsMut => ("allow-mut", "hides `Mut` with `.allow`", &["Mut"], DECLARE),
            Self::AllowsLd => ("allow-ld", "hides `Ld` with `.allow`", &["Mut", "Ld"], DECLARE),
            Self::Allocation => ("allocation", "may allocate", &["Alloc"], "add `Alloc` to `explicit(..)`"),
            Self::Panic => ("panic", "may panic", &["Hlt"], "add `Hlt` to `explicit(..)`, or use a form that cannot panic, such as `get` or `wrapping_add`"),
            Self::Pointer => ("pointer", "calls a pointer that may come from outside", &[], "take a generic callback, which is audited at each of its types"),
            Self::StaticWithPointer | Self::OwnCache | Self::DependencyCache | Self::Store | Self::Interior | Self::Logging => ("", "", &[], ""),
        };
        Wording { key, does, categories, fix }
    }
}

/// A set of kinds.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Kinds(u32);

impl Kinds {
    pub fn matching(keep: impl Fn(Kind) -> bool) -> Self {
        Kind::ALL.into_iter().filter(|kind| keep(*kind)).collect()
    }

    pub fn with(self, kind: Kind) -> Self {
        Self(self.0 | 1 << kind as u32)
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn has(self, kind: Kind) -> bool {
        self.0 & 1 << kind as u32 != 0
    }
}

impl FromIterator<Kind> for Kinds {
    fn from_iter<I: IntoIterator<Item = Kind>>(kinds: I) -> Self {
        kinds.into_iter().fold(Self::default(), Self::with)
    }
}

//! What is wrong with one body, or unknown about it.

use crate::analysis::bodies::Body;
use crate::analysis::kind::Kind;
use crate::analysis::{Facts, Owner, Reach, is_pointer};
use crate::program::graph::{Edge, Id, Place};
use crate::program::{Program, symbol};
use crate::report::Level;
use std::collections::{BTreeMap, BTreeSet};

/// One kind of thing that a function should not reach.
pub struct Fault {
    pub level: Level,
    /// Whether it says that the tool cannot tell.
    pub is_doubt: bool,
    pub message: String,
    pub fix: &'static str,
    /// Each way to it, with its place in the function. The shortest of an instance comes first.
    pub ways: Vec<(Option<Place>, Vec<Edge>)>,
}

/// What is known of one function, over all its instances.
#[derive(Default)]
pub struct Verdict {
    pub code: BTreeSet<Id>,
    pub faults: BTreeMap<Kind, Fault>,
    /// The effects that no instance performs.
    pub unperformed: Option<BTreeSet<String>>,
}

pub struct Judge<'a> {
    pub program: &'a Program,
    pub facts: &'a [Facts],
    /// The level of a finding that says that a function could not be audited.
    pub unaudited: Level,
}

/// What a body is told about one kind: the level, unless it is a doubt; what it does; the category that it lacks; the fix.
type Charge = (Option<Level>, &'static str, Option<&'static str>, &'static str);

impl Judge<'_> {
    /// The signature of a function that a macro wrote cannot be read, so it may.
    fn takes_pointer(&self, body: &Body<'_>) -> bool {
        body.instance.source(self.program).is_none_or(|function| {
            let written = function.inputs.iter().map(String::as_str);
            self.program.sources.leads_to(written.chain(symbol::last_names(&body.instance.name)), is_pointer)
        })
    }

    /// Whether it is wrong for `body` to reach `kind`, which it does.
    fn charge(&self, body: &Body<'_>, kind: Kind, reach: &Reach<'_>) -> Option<Charge> {
        let (wording, reaches) = (kind.wording(), |kind| reach.reaches(&body.code, kind));
        let plain = |level| Some((level, wording.does, wording.categories.first().copied(), wording.fix));
        let is_declared = wording.categories.iter().any(|category| body.declares(category));
        let stores = || !body.declares("Mut") && reaches(Kind::Store);
        match kind {
            Kind::OwnStatic if is_declared && stores() => Some((
                Some(Level::Error),
                "uses a mutable static and may store to it",
                Some("Mut"),
                "declare `Mut` in place of `Ld`",
            )),
            Kind::OwnCache
                if reaches(Kind::Interior) && (stores() || !(body.declares("Mut") || body.declares("Ld"))) =>
            {
                Some((
                    Some(Level::Error),
                    "uses a static that may change inside",
                    Some("Mut"),
                    "pass the value as an argument, or declare `Mut`",
                ))
            }
            Kind::DependencyCache if reaches(Kind::Interior) => self.charge(body, Kind::DependencyStatic, reach),
            _ if is_declared || kind.is_evidence() => None,
            Kind::Allocation | Kind::Panic if body.explicit.is_none() => None,
            Kind::Pointer if reaches(Kind::StaticWithPointer) => {
                Some((None, "may call a pointer that a static holds", None, "make the call an operation of an effect"))
            }
            Kind::Pointer => plain(None).filter(|_| self.takes_pointer(body)),
            Kind::DependencyStatic => plain(Some(Level::Warning)),
            _ => plain(Some(Level::Error)),
        }
    }

    /// The last call of the chain that is written in the body itself.
    fn place(&self, body: &Body<'_>, chain: &[Edge]) -> Option<Place> {
        chain.windows(2).filter(|link| body.code.contains(&link[0].to)).filter_map(|link| link[1].place).next_back()
    }

    pub fn judge(&self, body: &Body<'_>, reach: &Reach<'_>, verdict: &mut Verdict) {
        let function = body.instance.path();
        let subject =
            if body.is_declared { format!("`{function}`") } else { format!("an `eff!` block in `{function}`") };
        let reached: Vec<Kind> = Kind::ALL.into_iter().filter(|kind| reach.reaches(&body.code, *kind)).collect();
        for &kind in &reached {
            let Some((mut level, does, category, fix)) = self.charge(body, kind, reach) else { continue };
            let chains = reach.every_chain(&body.code, kind);
            // Dependencies use both to compute, as in cryptography.
            let is_foreign =
                |chain: &Vec<Edge>| chain.iter().any(|edge| self.facts[edge.to].owner == Owner::Dependency);
            if kind == Kind::Hardware && chains.iter().all(is_foreign) {
                level = None;
            }
            let message = match category.filter(|_| level.is_some()) {
                Some(category) => format!("{subject} {does}, and does not declare `{category}`"),
                None => format!("{subject} is not audited: it {does}"),
            };
            let (is_doubt, level) = (level.is_none(), level.unwrap_or(self.unaudited));
            let kind = match kind {
                Kind::OwnCache => Kind::OwnStatic,
                Kind::DependencyCache => Kind::DependencyStatic,
                other => other,
            };
            let new = || Fault { level, is_doubt, message: message.clone(), fix, ways: Vec::new() };
            let fault = verdict.faults.entry(kind).or_insert_with(new);
            if fault.is_doubt && !is_doubt {
                *fault = new();
            }
            fault.ways.extend(chains.into_iter().map(|chain| (self.place(body, &chain), chain)));
        }
        verdict.code.extend(&body.code);
        let is_default = body.instance.name.contains("::__default_");
        let is_in_trait = body.instance.source(self.program).is_some_and(|function| function.is_in_trait);
        if body.is_declared && !is_default && !is_in_trait {
            let reaches_anything = reached.iter().any(|kind| !matches!(kind, Kind::Allocation | Kind::Panic));
            let is_idle =
                |effect: &String| !(reaches_anything && symbol::is_within(effect, "graded::index::categories"));
            let idle =
                body.unperformed(self.program, self.facts).into_iter().filter(is_idle).map(|effect| short(&effect));
            let is_everywhere =
                |effect: &String| verdict.unperformed.as_ref().is_none_or(|others| others.contains(effect));
            verdict.unperformed = Some(idle.filter(is_everywhere).collect());
        }
    }
}

/// A type with only the last name of each path.
fn short(ty: &str) -> String {
    symbol::paths(ty).fold(ty.into(), |text, path| text.replacen(path, path.rsplit("::").next().unwrap_or(path), 1))
}

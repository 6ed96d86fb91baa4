//! `cargo graded check`

use crate::analysis::bodies::{self, Body};
use crate::analysis::kind::Kind;
use crate::analysis::{Callbacks, Facts, Reach, is_pointer};
use crate::arguments::Options;
use crate::program::graph::{Edge, Place};
use crate::program::source::Function;
use crate::program::{Program, symbol};
use crate::report::{self, Finding, Level};
use anyhow::Result;
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet, HashSet};

const NO_CODE: &str = "run it from a test or an example, and pass `--all-targets`";

/// What is known of one function, over all its instances.
#[derive(Default)]
struct Verdict {
    has_code: bool,
    /// The first finding of each kind.
    findings: BTreeMap<Kind, Finding>,
    /// The effects that no instance performs.
    unperformed: Option<BTreeSet<String>>,
}

struct Audit<'a> {
    program: &'a Program,
    facts: &'a [Facts],
    /// The level of a finding that says that a function could not be audited.
    unaudited: Level,
}

impl Audit<'_> {
    fn source(&self, body: &Body<'_>) -> Option<&Function> {
        self.program.sources.function_at(body.instance.place?)
    }

    /// The level at which it is wrong for `body` to reach `kind`.
    fn level(&self, body: &Body<'_>, kind: Kind) -> Option<Level> {
        let takes_pointer = || {
            let written = self.source(body).into_iter().flat_map(|function| &function.inputs).map(String::as_str);
            let instantiated = symbol::last_names(&body.instance.name);
            self.program.sources.leads_to(written.chain(instantiated), is_pointer)
        };
        match kind {
            _ if kind.wording().categories.iter().any(|category| body.declares(category)) => None,
            Kind::Allocation | Kind::Panic if body.explicit.is_none() => None,
            Kind::Pointer => takes_pointer().then_some(self.unaudited),
            Kind::DependencyStatic => Some(Level::Warning),
            _ => Some(Level::Error),
        }
    }

    /// The last call of the chain that is written in the body itself.
    fn place(&self, body: &Body<'_>, chain: &[Edge]) -> Option<Place> {
        let mut own = chain.windows(2).filter(|link| body.code.contains(&link[0].to)).filter_map(|link| link[1].place);
        own.next_back().or_else(|| self.source(body).map(|function| function.place)).or(body.instance.place)
    }

    fn judge(&self, body: &Body<'_>, reach: &Reach<'_>, verdict: &mut Verdict) {
        let (function, mut reaches_anything) = (body.instance.path(), false);
        let subject =
            if body.is_declared { format!("`{function}`") } else { format!("an `eff!` block in `{function}`") };
        for (kind, chain) in reach.chains(&body.code) {
            reaches_anything |= !matches!(kind, Kind::Allocation | Kind::Panic);
            let (Some(level), wording) = (self.level(body, kind), kind.wording()) else { continue };
            let message = match wording.categories.first() {
                Some(category) => format!("{subject} {}, and does not declare `{category}`", wording.does),
                None => format!("{subject} is not audited: it {}", wording.does),
            };
            let (place, chain) = (self.place(body, &chain), report::names(self.program, &chain));
            let finding = Finding {
                place,
                function: function.clone(),
                level,
                kind: wording.key,
                message,
                chain,
                fix: wording.fix,
            };
            verdict.findings.entry(kind).or_insert(finding);
        }
        verdict.has_code = true;
        if body.is_declared && !self.source(body).is_some_and(|function| function.is_in_trait) {
            let is_idle =
                |effect: &String| !(reaches_anything && symbol::is_within(effect, "graded::index::categories"));
            let idle =
                body.unperformed(self.program, self.facts).into_iter().filter(is_idle).map(|effect| short(&effect));
            let is_everywhere =
                |effect: &String| verdict.unperformed.as_ref().is_none_or(|others| others.contains(effect));
            verdict.unperformed = Some(idle.filter(is_everywhere).collect());
        }
    }

    /// All that there is to say about one function.
    fn findings(&self, function: String, place: Option<Place>, verdict: Verdict) -> Vec<Finding> {
        let finding = |level, kind, message, fix| Finding {
            place,
            function: function.clone(),
            level,
            kind,
            message,
            chain: Vec::new(),
            fix,
        };
        let idle = verdict.unperformed.iter().flatten().map(|effect| {
            finding(
                Level::Warning,
                "unperformed",
                format!("`{function}` declares `{effect}`, and never performs it"),
                "remove it from the list",
            )
        });
        let message = format!("`{function}` is not audited: it is generic, and nothing runs it");
        let missing = (!verdict.has_code).then(|| finding(self.unaudited, "generic", message, NO_CODE));
        idle.chain(missing).chain(verdict.findings.into_values()).collect()
    }
}

/// A type with only the last name of each path.
fn short(ty: &str) -> String {
    symbol::paths(ty).fold(ty.into(), |text, path| text.replacen(path, path.rsplit("::").next().unwrap_or(path), 1))
}

/// Prints the findings, and says whether there is no error.
pub fn run(options: &Options, deny_unaudited: bool) -> Result<bool> {
    let program = &Program::load(options)?;
    let facts = &Facts::of_all(program);
    let audit = Audit { program, facts, unaudited: if deny_unaudited { Level::Error } else { Level::Note } };
    let instances = bodies::instances(program, facts);
    let bodies: Vec<Body<'_>> = instances.iter().flat_map(|instance| instance.bodies(program, facts)).collect();

    let (mut verdicts, mut used_vouches) = (BTreeMap::<(Option<Place>, String), Verdict>::new(), BTreeSet::new());
    for callbacks in [Callbacks::Followed, Callbacks::Skipped] {
        let bodies = bodies.iter().filter(|body| body.is_polymorphic() == (callbacks == Callbacks::Skipped));
        let reach = Reach::new(program, facts, bodies.clone().flat_map(|body| body.code.iter().copied()), callbacks);
        for body in bodies {
            let place = audit.source(body).map(|function| function.place).or(body.instance.place);
            let verdict = verdicts.entry((place, body.instance.path())).or_default();
            if !body.code.is_empty() {
                audit.judge(body, &reach, verdict);
            }
        }
        used_vouches.extend(reach.used_vouches);
    }
    let seen: HashSet<Option<Place>> = verdicts.keys().map(|(place, _)| *place).collect();
    for function in program.sources.files.iter().flat_map(|file| &file.functions) {
        if function.is_effectful && function.is_generic && function.is_expected && !seen.contains(&Some(function.place))
        {
            verdicts.insert((Some(function.place), function.path.clone()), Verdict::default());
        }
    }

    let (mut proved, mut failed, mut unaudited) = (0, 0, 0);
    for ((place, function), verdict) in verdicts {
        let is_wrong =
            verdict.findings.iter().any(|(kind, finding)| *kind != Kind::Pointer && finding.level == Level::Error);
        let is_seen = verdict.has_code && !verdict.findings.contains_key(&Kind::Pointer);
        *(if is_wrong {
            &mut failed
        } else if is_seen {
            &mut proved
        } else {
            &mut unaudited
        }) += 1;
        for finding in audit.findings(function, place, verdict) {
            finding.print(program, options.message_format)?;
        }
    }
    for (number, vouch) in program.vouches.iter().enumerate() {
        let is_used = used_vouches.contains(&number);
        let human = format!(
            "vouched for {}: {}{}",
            vouch.name,
            vouch.reason,
            if is_used { "" } else { " (no body reaches it)" }
        );
        let object = json!({ "level": "vouched", "function": vouch.name, "reason": vouch.reason, "used": is_used });
        report::print(options.message_format, &human, &object)?;
    }
    let human = format!("{proved} proved, {failed} failed, {unaudited} not audited");
    let object =
        json!({ "level": "summary", "function": "", "proved": proved, "failed": failed, "not_audited": unaudited });
    report::print(options.message_format, &human, &object)?;
    Ok(failed == 0 && !(deny_unaudited && unaudited > 0))
}

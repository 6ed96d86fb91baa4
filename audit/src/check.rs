//! `cargo graded check`

use crate::analysis::bodies::{self, Body};
use crate::analysis::kind::Kind;
use crate::analysis::{Callbacks, Facts, Reach};
use crate::arguments::Options;
use crate::program::Program;
use crate::program::graph::{Id, Place};
use crate::report::{self, Finding, Level};
use crate::verdict::{Judge, Verdict};
use anyhow::Result;
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

const NO_CODE: &str = "run it from a test or an example, and pass `--all-targets`";
const LOGGING: &str = "logging through `log` and `tracing` changes no result";

/// By the function's place and its name.
type Verdicts = BTreeMap<(Option<Place>, String), Verdict>;

/// Each fault once, at the function that is nearest to it.
fn faults(program: &Program, verdicts: &Verdicts) -> Vec<Finding> {
    let all: Vec<_> = verdicts.iter().collect();
    let owners: HashMap<Id, usize> = all
        .iter()
        .enumerate()
        .flat_map(|(number, (_, verdict))| verdict.code.iter().map(move |id| (*id, number)))
        .collect();
    let (mut findings, mut callers) = (BTreeMap::new(), BTreeMap::<(usize, Kind), BTreeSet<String>>::new());
    for (number, ((place, function), verdict)) in all.iter().enumerate() {
        for (kind, fault) in &verdict.faults {
            let is_reported =
                |other: &usize| all[*other].1.faults.get(kind).is_some_and(|its| its.level == fault.level);
            let mut own = Vec::new();
            for (place, chain) in &fault.ways {
                match chain.iter().filter_map(|edge| owners.get(&edge.to).copied()).rfind(is_reported) {
                    Some(nearer) if nearer != number => {
                        _ = callers.entry((nearer, *kind)).or_default().insert(function.clone())
                    }
                    _ => own.push((*place, chain)),
                }
            }
            let Some((_, chain)) = own.first() else { continue };
            let mut places: Vec<Place> = own.iter().filter_map(|(place, _)| *place).collect();
            places.sort_unstable();
            places.dedup_by_key(|place| (place.file, place.line));
            let finding = Finding {
                places: if places.is_empty() { Vec::from_iter(*place) } else { places },
                function: function.clone(),
                level: fault.level,
                kind: kind.wording().key,
                message: fault.message.clone(),
                chain: report::names(program, chain),
                fix: fault.fix,
                callers: BTreeSet::new(),
            };
            findings.insert((number, *kind), finding);
        }
    }
    let with_callers = |(key, finding)| Finding { callers: callers.remove(&key).unwrap_or_default(), ..finding };
    findings.into_iter().map(with_callers).collect()
}

/// What else there is to say about one function.
fn remarks((place, function): &(Option<Place>, String), verdict: &Verdict, unaudited: Level) -> Vec<Finding> {
    let finding = |level, kind, message, fix| {
        let (places, function) = (Vec::from_iter(*place), function.clone());
        Finding { places, function, level, kind, message, chain: Vec::new(), fix, callers: BTreeSet::new() }
    };
    let idle = verdict.unperformed.iter().flatten().map(|effect| {
        let message = format!("`{function}` declares `{effect}`, and never performs it");
        finding(Level::Warning, "unperformed", message, "remove it from the list")
    });
    let message = format!("`{function}` is not audited: it is generic, and nothing runs it");
    idle.chain(verdict.code.is_empty().then(|| finding(unaudited, "generic", message, NO_CODE))).collect()
}

/// Prints the findings, and says whether there is no error.
pub fn run(options: &Options, deny_unaudited: bool) -> Result<bool> {
    let mut program = Program::load(options)?;
    let facts = &Facts::of_all(&program);
    let instances = bodies::instances(&program, facts);
    bodies::link_polymorphic(&mut program, facts, &instances);
    let program = &program;
    let judge = Judge { program, facts, unaudited: if deny_unaudited { Level::Error } else { Level::Note } };
    let bodies: Vec<Body<'_>> = instances.iter().flat_map(|instance| instance.bodies(program, facts)).collect();

    let (mut verdicts, mut used_vouches, mut logs) = (Verdicts::new(), BTreeSet::new(), false);
    for callbacks in [Callbacks::Followed, Callbacks::Skipped] {
        let bodies = bodies.iter().filter(|body| body.is_polymorphic() == (callbacks == Callbacks::Skipped));
        let reach = Reach::new(program, facts, bodies.clone().flat_map(|body| body.code.iter().copied()), callbacks);
        for body in bodies {
            let place = body.instance.source(program).map(|function| function.place).or(body.instance.place);
            let verdict = verdicts.entry((place, body.instance.path())).or_default();
            if !body.code.is_empty() {
                judge.judge(body, &reach, verdict);
                logs |= reach.reaches(&body.code, Kind::Logging);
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

    let (mut findings, [mut proved, mut failed, mut unaudited]) = (faults(program, &verdicts), [0; 3]);
    for (function, verdict) in &verdicts {
        let remarks = remarks(function, verdict, judge.unaudited);
        if verdict.faults.values().any(|fault| fault.level == Level::Error && !fault.is_doubt) {
            failed += 1;
        } else if verdict.faults.is_empty() && remarks.is_empty() {
            proved += 1;
        } else {
            unaudited += 1;
        }
        findings.extend(remarks);
    }
    findings.sort();
    findings.iter().try_for_each(|finding| finding.print(program, options.message_format))?;
    if logs {
        let human = format!("assumed: {LOGGING}; `--audit-logging` turns that off");
        report::print(
            options.message_format,
            &human,
            &json!({ "level": "assumed", "function": "", "reason": LOGGING }),
        )?;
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

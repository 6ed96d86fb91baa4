//! The shortest way from every symbol to each kind of thing.
//!
//! One search runs backwards from all the symbols of a kind at once, so the work is linear in the size of the program,
//! however many functions ask.

use super::facts::{Facts, Owner};
use super::kind::Kind;
use crate::program::Program;
use crate::program::graph::{Edge, Id};
use crate::program::symbol;
use std::collections::{BTreeSet, VecDeque};

/// On whose behalf code runs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Behalf {
    User,
    /// The library's own checks and locks are not the user's effects. But it calls whatever it is given, and has no use
    /// for the system itself.
    Library,
    /// Nor are its threads and stacks.
    Runtime,
    /// Nothing counts until the workspace's code is called back.
    Vouched,
}

const BEHALVES: [Behalf; 4] = [Behalf::User, Behalf::Library, Behalf::Runtime, Behalf::Vouched];

/// Whether to follow the computations that a polymorphic function is given. Their effects are their own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Callbacks {
    Followed,
    Skipped,
    /// Nothing of the workspace's is followed.
    Outside,
}

/// A symbol, and on whose behalf it is entered.
type State = usize;

fn state(id: Id, behalf: Behalf) -> State {
    id * BEHALVES.len() + behalf as usize
}

fn parts(state: State) -> (Id, Behalf) {
    (state / BEHALVES.len(), BEHALVES[state % BEHALVES.len()])
}

const UNREACHED: u32 = u32::MAX;

pub struct Reach<'a> {
    program: &'a Program,
    facts: &'a [Facts],
    callbacks: Callbacks,
    /// For each kind and state, the number of calls to the nearest symbol of that kind.
    distances: Vec<Vec<u32>>,
    /// The vouches that some start can reach.
    pub used_vouches: BTreeSet<usize>,
}

impl<'a> Reach<'a> {
    /// Searches what `starts` can reach.
    pub fn new(
        program: &'a Program,
        facts: &'a [Facts],
        starts: impl IntoIterator<Item = Id>,
        callbacks: Callbacks,
    ) -> Self {
        let mut reach = Self { program, facts, callbacks, distances: Vec::new(), used_vouches: BTreeSet::new() };
        let mut callers: Vec<Option<Vec<State>>> = vec![None; facts.len() * BEHALVES.len()];
        let mut states: Vec<State> = starts.into_iter().map(|id| state(id, Behalf::User)).collect();
        states.iter().for_each(|start| callers[*start] = Some(Vec::new()));
        let mut used_vouches = BTreeSet::new();
        for next in 0.. {
            let Some(&from) = states.get(next) else { break };
            let (id, _) = parts(from);
            used_vouches.extend(facts[id].vouch);
            used_vouches.extend(program.graph.nodes[id].edges.iter().filter_map(|edge| reach.vouch_of(edge)));
            for (_, to) in reach.successors(from) {
                if callers[to].is_none() {
                    states.push(to);
                }
                callers[to].get_or_insert_default().push(from);
            }
        }
        reach.distances = Kind::ALL.map(|kind| reach.search(kind, &states, &callers)).into();
        Self { used_vouches, ..reach }
    }

    fn vouch_of(&self, edge: &Edge) -> Option<usize> {
        edge.place.and_then(|place| self.program.vouches.iter().position(|vouch| vouch.covers(place)))
    }

    /// On whose behalf the symbol's own code runs.
    fn inside(&self, state: State) -> Behalf {
        let (id, caller) = parts(state);
        match (self.facts[id].owner, caller) {
            _ if self.facts[id].vouch.is_some() || self.facts[id].is_machinery => Behalf::Vouched,
            (Owner::Workspace, _) => Behalf::User,
            (Owner::Neutral, _) | (_, Behalf::Vouched) => caller,
            (Owner::Dependency, _) => Behalf::User,
            (Owner::Library, _) => Behalf::Library,
            (Owner::Runtime, _) => Behalf::Runtime,
        }
    }

    fn successors(&self, from: State) -> impl Iterator<Item = (&'a Edge, State)> {
        let (id, behalf) = (parts(from).0, self.inside(from));
        let (node, facts) = (&self.program.graph.nodes[id], &self.facts[id]);
        let enters_callback = || {
            facts.is_in("graded::poly") && node.symbol.contains("AsVariable") && {
                let path = symbol::by_type(&symbol::path(&node.symbol));
                path.ends_with("AsVariable::enter")
            }
        };
        let is_end = ((facts.vouch.is_some() || self.callbacks == Callbacks::Outside)
            && facts.owner == Owner::Workspace)
            || (self.callbacks == Callbacks::Skipped && enters_callback());
        let edges = node.edges.iter().filter(move |edge| !is_end && self.vouch_of(edge).is_none());
        edges.map(move |edge| (edge, state(edge.to, behalf)))
    }

    fn is_goal(&self, kind: Kind, state: State) -> bool {
        let ((id, caller), inside) = (parts(state), self.inside(state));
        let is_entry = matches!(kind, Kind::AllowsOs | Kind::AllowsMut | Kind::AllowsLd | Kind::Logging);
        let is_skipped = self.callbacks == Callbacks::Outside && self.facts[id].owner == Owner::Workspace;
        self.facts[id].does.has(kind)
            && !is_skipped
            && match inside {
                Behalf::User => true,
                Behalf::Library
                    if self.facts[id].owner == Owner::Neutral && (kind.is_system() || kind == Kind::Pointer) =>
                {
                    true
                }
                Behalf::Library | Behalf::Runtime => kind == Kind::Allocation || (is_entry && caller == Behalf::User),
                Behalf::Vouched => false,
            }
    }

    fn search(&self, kind: Kind, states: &[State], callers: &[Option<Vec<State>>]) -> Vec<u32> {
        let passes = |state: &State| !self.facts[parts(*state).0].shield.has(kind);
        let mut distances = vec![UNREACHED; callers.len()];
        let mut queue: VecDeque<State> =
            states.iter().copied().filter(|state| self.is_goal(kind, *state) && passes(state)).collect();
        queue.iter().for_each(|goal| distances[*goal] = 0);
        while let Some(at) = queue.pop_front() {
            for &caller in callers[at].iter().flatten().filter(|caller| passes(caller)) {
                if distances[caller] == UNREACHED {
                    distances[caller] = distances[at] + 1;
                    queue.push_back(caller);
                }
            }
        }
        distances
    }

    /// Each kind that one of `starts` reaches, with its shortest chain.
    pub fn chains(&self, starts: &[Id]) -> impl Iterator<Item = (Kind, Vec<Edge>)> {
        Kind::ALL
            .into_iter()
            .filter(|kind| !kind.is_evidence())
            .filter_map(move |kind| Some((kind, self.chain(starts, kind)?)))
    }

    /// The symbols of dependencies that the workspace's functions use, directly or through the standard library.
    pub fn entries_into_dependencies(program: &Program, facts: &[Facts], mut pending: Vec<Id>) -> BTreeSet<Id> {
        let (mut seen, mut entries) = (vec![false; facts.len()], BTreeSet::new());
        while let Some(id) = pending.pop() {
            if facts[id].owner == Owner::Dependency {
                entries.insert(id);
            } else if !std::mem::replace(&mut seen[id], true) {
                pending.extend(program.graph.nodes[id].edges.iter().map(|edge| edge.to));
            }
        }
        entries
    }

    /// Whether one of `starts` reaches `kind`.
    pub fn reaches(&self, starts: &[Id], kind: Kind) -> bool {
        starts.iter().any(|id| self.distances[kind as usize][state(*id, Behalf::User)] != UNREACHED)
    }

    /// The shortest chain to `kind` through each thing that `starts` mention, and from each that is of the kind itself.
    pub fn every_chain(&self, starts: &[Id], kind: Kind) -> Vec<Vec<Edge>> {
        let (distances, mut chains) = (&self.distances[kind as usize], Vec::new());
        for start in starts.iter().filter(|start| self.reaches(&[**start], kind)) {
            let (first, from) = (Edge { to: *start, place: None }, state(*start, Behalf::User));
            chains.extend((distances[from] == 0).then(|| vec![first]));
            let onward = self.successors(from).filter(|(_, to)| distances[*to] != UNREACHED);
            chains.extend(onward.filter_map(|(edge, to)| self.continued(vec![first, *edge], to, kind)));
        }
        // The rest of a chain that comes back is a chain of its own.
        chains.retain(|chain| !chain[1..].iter().any(|edge| starts.contains(&edge.to)));
        chains.sort_by_key(Vec::len);
        chains
    }

    /// The shortest chain from one of `starts` to `kind`. It begins with that start, as an edge without a place.
    fn chain(&self, starts: &[Id], kind: Kind) -> Option<Vec<Edge>> {
        let distances = &self.distances[kind as usize];
        let nearest = starts.iter().map(|id| state(*id, Behalf::User)).min_by_key(|start| distances[*start]);
        let at = nearest.filter(|start| distances[*start] != UNREACHED)?;
        self.continued(vec![Edge { to: parts(at).0, place: None }], at, kind)
    }

    fn continued(&self, mut chain: Vec<Edge>, mut at: State, kind: Kind) -> Option<Vec<Edge>> {
        let distances = &self.distances[kind as usize];
        while distances[at] > 0 {
            let closer = self.successors(at).filter(|(_, to)| distances[*to] == distances[at] - 1);
            let (edge, to) = closer.min_by_key(|(edge, _)| (edge.place.is_none(), edge.place))?;
            chain.push(*edge);
            at = to;
        }
        Some(chain)
    }
}

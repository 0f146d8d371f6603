//! The role of each file, from the graph of loads and from what the file lacks.
//!
//! What a directive shows comes first. The rest are guesses, each from the file and from those that
//! name it or have what it calls. No statistic of the whole project counts.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::indicator;
use super::sicstus_libraries::sicstus_exports;
use super::undefined::is_misspelling;
use crate::builtins::{Dialect, exporters};
use crate::diagnostic::{Basis, DefinerReach, Finding};
use crate::program::loads::{LoadEvidence, LoadGraph, LoadNode};
use crate::program::{FileId, Key, Program, Role};

/// A file that nothing loads is a draft from so many syntax errors, if they are a tenth of its terms.
const DRAFT_ERRORS: usize = 3;
const MANY_ERRORS: usize = 10;
/// Such a file is not understood from so many unknown names, if they are a third of its calls.
const UNPLACED_NAMES: usize = 3;
const MANY_NAMES: usize = 6;

const FIXTURE_FOLDERS: [&str; 4] = ["fixtures", "fixture", "testdata", "test_data"];
/// These hold fixtures if they lie below a folder of tests.
const INPUT_FOLDERS: [&str; 8] = [
    "examples",
    "inputs",
    "input",
    "invalid",
    "samples",
    "resources",
    "files",
    "expected",
];
/// The last word in the name of a fixture there.
const INPUT_ENDINGS: [&str; 5] = ["example", "expected", "fixture", "input", "sample"];
const DRAFT_FOLDERS: [&str; 14] = [
    "archive",
    "attic",
    "backup",
    "deprecated",
    "draft",
    "drafts",
    "junk",
    "obsolete",
    "old",
    "scrap",
    "scraps",
    "scratch",
    "trash",
    "unused",
];

/// The last word in the name of a file that is put aside.
const DRAFT_ENDINGS: [&str; 8] = [
    "backup",
    "bak",
    "deprecated",
    "draft",
    "old",
    "scraps",
    "scratch",
    "tmp",
];

#[derive(Debug)]
pub(super) struct Placement {
    pub role: Role,
    pub reason: String,
    pub ground: Ground,
    /// The files that are guessed to be loaded with it.
    pub company: Vec<usize>,
    /// It calls so much that is defined nowhere that it has been misunderstood.
    pub lacks_much: bool,
}

/// What a role rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ground {
    /// The options.
    Given,
    /// Directives, or the lack of any sign to the contrary.
    Shown,
    /// Another file names it, or the name of its folder says so.
    Named,
    /// What it has and lacks.
    Contents,
}

/// What the checks have found wanting in one file.
#[derive(Default)]
struct Wants {
    /// The predicates that it calls in vain, each with whether it resembles one that is there.
    names: BTreeMap<Key, bool>,
    syntax_errors: usize,
    lacks_notation: bool,
}

pub(super) struct Placer<'a> {
    program: &'a Program,
    graph: &'a LoadGraph,
    wants: FxHashMap<usize, Wants>,
    /// The files that could give each wanted predicate to `user`.
    suppliers: FxHashMap<Key, Vec<usize>>,
    /// The files that are loaded together with a load whose file only a run knows.
    hosts: FxHashSet<usize>,
    /// Those of them that declare each predicate for other files to fill.
    declarers: FxHashMap<Key, Vec<usize>>,
}

impl<'a> Placer<'a> {
    pub fn new(program: &'a Program, findings: &[Finding]) -> Self {
        let graph = &program.loads;
        let mut wants = FxHashMap::<usize, Wants>::default();
        let mut suppliers = FxHashMap::<Key, Vec<usize>>::default();
        for finding in findings {
            let wants = wants.entry(graph.node_of[&finding.place.file]).or_default();
            match finding.basis {
                Basis::Undefined {
                    key,
                    is_slip,
                    unseen,
                } if unseen.is_none_or(|it| it.reach == DefinerReach::Elsewhere) => {
                    wants.names.insert(key, is_slip);
                    suppliers.entry(key).or_default();
                }
                Basis::Operator(_) | Basis::Clause => wants.lacks_notation = true,
                _ => {}
            }
            wants.syntax_errors += usize::from(finding.code == "syntax");
        }
        let nodes = || graph.nodes.iter().enumerate().filter(|it| it.1.is_own);
        let is_loaded =
            |node: usize| !graph.nodes[node].profile.is_module || graph.loader_of(node).is_some();
        let computing = nodes().filter(|it| it.1.profile.loads_computed && is_loaded(it.0));
        let hosts = graph.below(graph.above(computing.map(|it| it.0)));
        let hosts = FxHashSet::from_iter(hosts);
        let mut declarers = FxHashMap::<Key, Vec<usize>>::default();
        for (index, node) in nodes() {
            for key in offered(graph, node, hosts.contains(&index)) {
                suppliers.entry(*key).and_modify(|found| found.push(index));
            }
            if hosts.contains(&index) && !node.profile.is_module {
                (node.profile.opens.iter())
                    .for_each(|key| declarers.entry(*key).or_default().push(index));
            }
        }
        Self {
            program,
            graph,
            wants,
            suppliers,
            hosts,
            declarers,
        }
    }

    pub fn place(&self, file: FileId) -> Placement {
        let index = self.graph.node_of[&file];
        let node = &self.graph.nodes[index];
        let (company, guess) = match node.given_role {
            Some(Role::Program | Role::Module) => (Vec::new(), None),
            _ => self.company(index),
        };
        let lacking = self.lacking(index, &company);
        let is_loose = self.graph.loader_of(index).is_none() && !node.profile.is_module;
        let calls = node.profile.calls.len() + node.profile.local_calls;
        let lacks_much = node.given_role.is_none()
            && !node.profile.starts
            && (lacking >= MANY_NAMES
                || is_loose && lacking >= UNPLACED_NAMES && 3 * lacking >= calls);
        let unplaced = || {
            let reason =
                format!("nothing loads it, and it calls {lacking} predicates that it cannot see");
            (lacks_much && self.graph.loader_of(index).is_none()).then_some((
                Role::Unplaced,
                Ground::Contents,
                reason,
            ))
        };
        let given = node
            .given_role
            .map(|role| (role, Ground::Given, "the settings say so".into()));
        let (role, ground, reason) = given
            .or_else(|| self.foreign(index, file))
            .or_else(|| self.put_aside(index))
            .or_else(|| self.only_read(index))
            .or_else(|| self.unfinished(index, &company))
            .or_else(|| guess.filter(|it| it.1 == Ground::Named || !lacks_much))
            .or_else(unplaced)
            .unwrap_or_else(|| self.shown(index));
        Placement {
            role,
            reason,
            ground,
            company,
            lacks_much,
        }
    }

    /// The file of `company` that has `key`.
    pub fn supplier(&self, company: &[usize], key: Key) -> Option<&'a LoadNode> {
        let mut nodes = company.iter().map(|&it| &self.graph.nodes[it]);
        nodes.find(|it| it.profile.defines.contains(&key) || it.profile.opens.contains(&key))
    }

    pub fn is_supplied(&self, company: &[usize], key: Key) -> bool {
        self.supplier(company, key).is_some()
    }

    /// Whether a file of `company` has a predicate of which `key` looks like a misspelling.
    pub fn is_misspelt(&self, company: &[usize], key: Key) -> bool {
        let mut defined = company
            .iter()
            .flat_map(|&it| &self.graph.nodes[it].profile.defines);
        !self.is_supplied(company, key)
            && defined.any(|other| other.1 == key.1 && is_misspelling(key.0, other.0))
    }

    /// Whether the system that the file may be for has `key` in a library that is imported.
    pub fn is_in_library(&self, index: usize, company: &[usize], (name, arity): Key) -> bool {
        let imports = |library: &str| {
            (company.iter()).any(|&it| {
                self.graph.nodes[it]
                    .profile
                    .libraries
                    .iter()
                    .any(|it| *it == library)
            })
        };
        if exporters(self.graph.nodes[index].dialect, &name, arity).any(|it| imports(it.library)) {
            return true;
        }
        let together = self
            .graph
            .around(index)
            .into_iter()
            .chain(company.iter().copied());
        let mut libraries = together.flat_map(|it| &self.graph.nodes[it].profile.libraries);
        match self.graph.nodes[index].dialect {
            None | Some(Dialect::Sicstus) => libraries.any(|it| sicstus_exports(it, &name)),
            Some(_) => false,
        }
    }

    /// How many names the file calls that neither `company` has nor a slip explains.
    fn lacking(&self, index: usize, company: &[usize]) -> usize {
        let names = self.wants.get(&index).into_iter().flat_map(|it| &it.names);
        let unknown = names.filter(|&(&key, &is_slip)| {
            !is_slip && !self.is_supplied(company, key) && !self.is_in_library(index, company, key)
        });
        unknown.count()
    }

    /// A file that is not found and that may declare operators for this one.
    pub fn missing_syntax(&self, index: usize, company: &[usize]) -> Option<&'a str> {
        let graph = self.graph;
        let loaders = graph.above([index]);
        let is_plain = |it: &usize| !graph.nodes[*it].profile.is_module;
        let own = loaders
            .iter()
            .filter(|&it| *it == index || is_plain(&index) || is_plain(it));
        let sharing: Vec<_> = own
            .chain(company.iter().filter(|it| is_plain(it)))
            .copied()
            .collect();
        let direct = sharing
            .iter()
            .flat_map(|&it| &graph.nodes[it].profile.missing);
        let loaded = sharing.iter().flat_map(|&it| &graph.nodes[it].loads);
        let loaded = loaded
            .filter(|it| !it.evidence.is_guess())
            .map(|it| it.node);
        let passing = graph.search(
            loaded,
            |it| &it.loads,
            |it| {
                it.evidence == LoadEvidence::Reexport
                    || !it.evidence.is_guess() && is_plain(&it.node)
            },
        );
        let passed = passing
            .into_iter()
            .flat_map(|it| &graph.nodes[it].profile.missing);
        let first = direct.chain(passed.filter(|it| it.is_passed_on)).next();
        first.map(|it| it.name.as_str())
    }

    fn name(&self, index: usize) -> &'a str {
        &self.graph.nodes[index].name
    }

    fn foreign(&self, index: usize, file: FileId) -> Option<Guess> {
        let (node, wants) = (&self.graph.nodes[index], self.wants.get(&index));
        let profile = &node.profile;
        if let Some((role, language)) = profile.foreign_sign {
            let is_at_odds = wants.is_some_and(|it| it.syntax_errors > 0 || !it.names.is_empty());
            let reason = match role {
                Role::OtherLanguage => format!("it looks like {language}"),
                _ => format!("it looks like code for {language}"),
            };
            return (role == Role::OtherLanguage || is_at_odds).then_some((
                role,
                Ground::Contents,
                reason,
            ));
        }
        let is_unlike = profile.unread > 0
            && profile.unread == profile.terms
            && !node.is_chosen
            && self.graph.loader_of(index).is_none()
            && !self.program.files[file]
                .text
                .lines()
                .any(looks_like_a_clause);
        is_unlike.then(|| {
            (
                Role::OtherLanguage,
                Ground::Contents,
                "nothing in it looks like a clause".into(),
            )
        })
    }

    /// A word in a file's path counts unless a file without such a word loads it.
    fn put_aside(&self, index: usize) -> Option<Guess> {
        let (role, word) = role_by_path(&self.graph.nodes[index])?;
        let is_aside = |&node: &usize| role_by_path(&self.graph.nodes[node]).is_some();
        let reason = format!("its path says `{word}`, and no file in use loads it");
        (self.graph.above([index]).iter().all(is_aside)).then_some((role, Ground::Named, reason))
    }

    /// A file whose name is given to code that reads files and loads none by a computed name.
    fn only_read(&self, index: usize) -> Option<Guess> {
        let node = &self.graph.nodes[index];
        if self.graph.loader_of(index).is_some() || node.profile.has_tests || node.profile.starts {
            return None;
        }
        let mut readers = node.loaders.iter().filter_map(|edge| {
            let LoadEvidence::Hint(hint) = edge.evidence else {
                return None;
            };
            let around = self.graph.around(edge.node);
            let profiles = || around.iter().map(|&it| &self.graph.nodes[it].profile);
            let reads =
                profiles().any(|it| it.reads_files) && !profiles().any(|it| it.loads_computed);
            Some(reads.then_some((edge.node, hint)))
        });
        let (reader, hint) = readers.next()??;
        readers.all(|it| it.is_some()).then_some(())?;
        let reason = format!("{} reads files, and names `{hint}`", self.name(reader));
        if is_among_tests(node) && self.graph.nodes[reader].profile.has_tests {
            return Some((Role::Fixture, Ground::Named, reason));
        }
        let is_data = hint.contains(".p")
            && !node.profile.is_module
            && node.loads.iter().all(|it| it.evidence.is_guess());
        is_data.then_some((Role::Data, Ground::Named, reason))
    }

    fn unfinished(&self, index: usize, company: &[usize]) -> Option<Guess> {
        let (node, wants) = (&self.graph.nodes[index], self.wants.get(&index)?);
        let errors = wants.syntax_errors;
        let is_broken = errors >= MANY_ERRORS
            || errors >= DRAFT_ERRORS
                && 10 * errors >= node.profile.terms
                && !node.profile.is_module;
        let is_draft = is_broken
            && !(node.is_chosen || node.profile.starts)
            && self.graph.loader_of(index).is_none()
            && !(wants.lacks_notation && self.missing_syntax(index, company).is_some());
        let reason = || format!("nothing loads it, and it has {errors} syntax errors");
        is_draft.then(|| (Role::Draft, Ground::Contents, reason()))
    }

    /// The files that are probably loaded with one, and the role that this gives it.
    fn company(&self, index: usize) -> (Vec<usize>, Option<Guess>) {
        let (graph, node) = (self.graph, &self.graph.nodes[index]);
        let above = graph.above([index]);
        let known = FxHashSet::from_iter(graph.below(above.clone()));
        let (mut leaders, mut guess) = (Vec::new(), None);
        let is_loose = graph.loader_of(index).is_none() && !node.profile.is_module;
        let supplies = self.supplies(index, &known);
        for edge in above.iter().flat_map(|&it| &graph.nodes[it].loaders) {
            let LoadEvidence::Hint(hint) = edge.evidence else {
                continue;
            };
            let is_host =
                self.hosts.contains(&edge.node) || graph.nodes[edge.node].profile.loads_computed;
            if !known.contains(&edge.node) && (is_host || supplies.contains_key(&edge.node)) {
                leaders.push(edge.node);
                let reason = || {
                    format!(
                        "{} may load it, since it names `{hint}`",
                        self.name(edge.node)
                    )
                };
                guess.get_or_insert_with(|| (Role::Part, Ground::Named, reason()));
            }
        }
        let is_run_alone = (above.iter())
            .all(|&it| graph.nodes[it].profile.starts || graph.loader_of(it).is_some());
        let mut supplies = Vec::from_iter(supplies);
        supplies.sort_by_key(|(other, keys)| (std::cmp::Reverse(keys.len()), *other));
        let mut company = graph.below(graph.above(leaders));
        for (other, keys) in supplies {
            let is_host = self.hosts.contains(&other);
            // A module that relies on another without an import is at fault.
            let may_rely = is_loose
                || !graph.nodes[other].profile.is_module
                || is_in_user(graph, &graph.nodes[other]);
            let is_likely = keys.len() > 1
                || graph.nodes[other].profile.has_only_facts && is_near(node, &graph.nodes[other])
                || !node.profile.is_module && (is_host || is_near(node, &graph.nodes[other]));
            if !(may_rely && is_likely)
                || is_run_alone && !is_host
                || !is_host && self.clashes(index, other) > keys.len()
                || keys.iter().all(|&key| self.is_supplied(&company, key))
            {
                continue;
            }
            company.extend(graph.around(other));
            let (name, key) = (self.name(other), indicator(keys[0]));
            guess.get_or_insert_with(|| match is_host {
                true => (
                    Role::Part,
                    Ground::Contents,
                    format!("{name} has {key} for it, in a program that computes what it loads"),
                ),
                false => (
                    Role::Companion,
                    Ground::Contents,
                    format!("it calls {key}, which {name} has, and nothing loads the two together"),
                ),
            });
        }
        company.retain(|it| !known.contains(it));
        company.sort_unstable();
        company.dedup();
        (company, guess.filter(|_| is_loose))
    }

    /// The files outside `known` that have predicates for this one, each with those.
    fn supplies(&self, index: usize, known: &FxHashSet<usize>) -> BTreeMap<usize, Vec<Key>> {
        let profile = &self.graph.nodes[index].profile;
        let called = self
            .wants
            .get(&index)
            .into_iter()
            .flat_map(|it| it.names.keys());
        let called = called.map(|key| (key, self.suppliers.get(key)));
        let filled = profile
            .defines
            .iter()
            .filter(|it| !profile.is_module && !profile.opens.contains(it));
        let mut supplies = BTreeMap::<_, Vec<_>>::new();
        for (key, others) in called.chain(filled.map(|key| (key, self.declarers.get(key)))) {
            for other in others
                .into_iter()
                .flatten()
                .filter(|it| !known.contains(it))
            {
                supplies.entry(*other).or_default().push(*key);
            }
        }
        for keys in supplies.values_mut() {
            keys.sort_unstable();
            keys.dedup();
        }
        supplies
    }

    /// How many predicates one file would take from the other if both were consulted.
    fn clashes(&self, first: usize, second: usize) -> usize {
        let [first, second] = [first, second].map(|it| &self.graph.nodes[it].profile);
        let common = first.defines.intersection(&second.defines);
        common
            .filter(|key| !first.opens.contains(key) && !second.opens.contains(key))
            .count()
    }

    fn shown(&self, index: usize) -> Guess {
        let profile = &self.graph.nodes[index].profile;
        let loaded = self.graph.loader_of(index).map(|loader| {
            let name = self.name(loader.node);
            match loader.evidence {
                LoadEvidence::Include => format!("{name} includes it"),
                LoadEvidence::Goal => format!("a goal of {name} loads it"),
                LoadEvidence::Setting => format!("the settings say that {name} loads it"),
                LoadEvidence::Autoload => format!("{name} autoloads it"),
                _ => format!("{name} loads it"),
            }
        });
        let (role, alone) = match () {
            () if profile.is_module => (Role::Module, "it declares a module, and nothing loads it"),
            () if profile.has_tests => (Role::Test, "it has a block of tests"),
            () if loaded.is_some() => (Role::Part, ""),
            () if profile.starts => (Role::Program, "it starts a run when it is loaded"),
            () if profile.has_only_facts => (Role::Data, "it has only facts, and nothing loads it"),
            () => (Role::Program, "nothing loads it"),
        };
        (role, Ground::Shown, loaded.unwrap_or_else(|| alone.into()))
    }
}

/// A role, what it rests on, and that in words.
type Guess = (Role, Ground, String);

/// What loading a file gives to `user`. A module gives its exports if it is imported there, or
/// if it is imported within a host, which may pass them on to what it loads.
fn offered<'a>(
    graph: &LoadGraph,
    node: &'a LoadNode,
    is_in_host: bool,
) -> impl Iterator<Item = &'a Key> + use<'a> {
    let profile = &node.profile;
    let is_imported = is_in_user(graph, node) || is_in_host && !node.loaders.is_empty();
    let sets = match profile.is_module {
        true => [is_imported.then_some(&profile.exports), None],
        false => [Some(&profile.defines), Some(&profile.opens)],
    };
    sets.into_iter().flatten().flatten()
}

/// Whether a plain file may load `node`.
fn is_in_user(graph: &LoadGraph, node: &LoadNode) -> bool {
    (node.loaders.iter()).any(|it| !graph.nodes[it.node].profile.is_module)
}

fn looks_like_a_clause(line: &str) -> bool {
    let after_name = line
        .trim_start()
        .trim_start_matches(|it: char| it.is_alphanumeric() || it == '_');
    line.contains(":-")
        || line.contains("-->")
        || line.trim_start().starts_with(char::is_alphabetic) && after_name.starts_with('(')
}

/// Whether one file's folder is the other's, or right above it.
fn is_near(first: &LoadNode, second: &LoadNode) -> bool {
    let [first, second] = [first, second].map(|it| it.path.parent());
    first == second
        || first.and_then(|it| it.parent()) == second
        || second.and_then(|it| it.parent()) == first
}

pub(super) fn is_among_tests(node: &LoadNode) -> bool {
    node.folders.iter().any(|it| is_test_folder(it))
}

fn is_test_folder(name: &str) -> bool {
    name == "t"
        || name
            .split(['-', '_', '.'])
            .any(|it| matches!(it, "test" | "tests" | "testing"))
}

fn role_by_path(node: &LoadNode) -> Option<(Role, &str)> {
    let mut is_among_tests = false;
    for folder in node.folders.iter().filter(|_| !node.is_chosen) {
        let name = folder.trim_matches('_');
        let holds_inputs =
            FIXTURE_FOLDERS.contains(&name) || is_among_tests && INPUT_FOLDERS.contains(&name);
        if holds_inputs && !node.profile.has_tests {
            return Some((Role::Fixture, folder));
        } else if DRAFT_FOLDERS.contains(&name) {
            return Some((Role::Draft, folder));
        }
        is_among_tests |= is_test_folder(name);
    }
    let stem = node
        .path
        .file_stem()?
        .to_str()
        .filter(|_| !node.is_chosen)?;
    let last = stem.rsplit(['_', '-', '.', ' ']).next()?;
    if is_among_tests && INPUT_ENDINGS.contains(&last) && !node.profile.has_tests && last != stem {
        return Some((Role::Fixture, last));
    }
    let is_marked = DRAFT_ENDINGS.contains(&last) || stem.ends_with(" copy");
    // A module may well be about backups.
    (is_marked && !node.profile.starts && !(node.profile.is_module && last == stem))
        .then_some((Role::Draft, last))
}

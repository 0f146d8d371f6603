//! Every operation on sharing sets against its definition, written over plain sets of masks.

use std::collections::BTreeSet;

use fastrand::Rng;
use sharing_core::{Narrow, Outcome, Sharing, VarSet, Wide};

/// The non-empty members, as masks over six slots.
type Model = BTreeSet<u8>;

const SLOTS: usize = 6;
const ALL: u8 = (1 << SLOTS) - 1;
const AMPLE: usize = 1000;

fn subsets(mask: u8) -> impl Iterator<Item = u8> {
    (1..=mask).filter(move |subset| subset & !mask == 0)
}

fn pairwise(left: &Model, right: &Model, free: u8) -> Model {
    let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
    pairs
        .filter(|(a, b)| a == b || *a & *b & free == 0)
        .map(|(a, b)| a | b)
        .collect()
}

fn closure(model: &Model, free: u8) -> Model {
    let larger = pairwise(model, model, free);
    if larger == *model {
        larger
    } else {
        closure(&larger, free)
    }
}

/// The members that meet the mask, and the others.
fn partition(model: &Model, mask: u8) -> (Model, Model) {
    model.iter().partition(|&group| group & mask != 0)
}

/// Random choices, and the variable that each slot stands for.
struct Trial {
    rng: Rng,
    slots: Vec<usize>,
    budget: usize,
}

impl Trial {
    fn all<G: VarSet>(count: u64) -> impl Iterator<Item = Self> {
        (0..count).map(|seed| {
            let mut rng = Rng::with_seed(seed);
            let slots = rng.choose_multiple(0..G::CAPACITY.min(600), SLOTS);
            let budget = [0, 3, 10, 20, 40, AMPLE, AMPLE][rng.usize(..7)];
            Self { rng, slots, budget }
        })
    }

    fn mask(&mut self) -> u8 {
        self.rng.u8(..) & self.rng.u8(..) & ALL
    }

    fn set<G: VarSet>(&self, mask: u8) -> G {
        G::from_variables(
            (0..SLOTS)
                .filter(|slot| mask >> slot & 1 == 1)
                .map(|slot| self.slots[slot]),
        )
        .unwrap()
    }

    fn mask_of<G: VarSet>(&self, set: &G) -> u8 {
        set.iter()
            .map(|variable| {
                1 << self
                    .slots
                    .iter()
                    .position(|&slot| slot == variable)
                    .unwrap()
            })
            .sum()
    }

    fn sharing<G: VarSet>(&mut self) -> (Sharing<G>, Model) {
        let count = [0, 2, 4, 8, 12, 80][self.rng.usize(..6)];
        let groups: Vec<u8> = (0..count).map(|_| self.mask()).collect();
        let cliques: Vec<u8> = (0..self.rng.usize(..3))
            .map(|_| !self.mask() & self.rng.u8(..).max(self.mask()) & ALL)
            .collect();
        let members = groups
            .iter()
            .copied()
            .chain(cliques.iter().flat_map(|&clique| subsets(clique)));
        let model = members.filter(|&group| group != 0).collect();
        let sharing = Sharing::new(
            groups.iter().map(|&g| self.set(g)),
            cliques.iter().map(|&c| self.set(c)),
        );
        assert_eq!(self.read(&sharing), model);
        (sharing, model)
    }

    /// The members of a set, which must be in canonical form.
    fn read<G: VarSet>(&self, sharing: &Sharing<G>) -> Model {
        let masks = |sets: &[G]| -> Model { sets.iter().map(|set| self.mask_of(set)).collect() };
        let (groups, cliques) = (masks(sharing.groups()), masks(sharing.cliques()));
        let covered: Model = cliques.iter().flat_map(|&clique| subsets(clique)).collect();
        let model = &groups | &covered;
        let is_full = |mask: &u8| {
            mask.count_ones() >= 4 && subsets(*mask).all(|subset| model.contains(&subset))
        };
        let full: Model = model.iter().copied().filter(is_full).collect();
        let maximal = full
            .iter()
            .copied()
            .filter(|&a| full.iter().all(|&b| a == b || a & !b != 0));
        assert_eq!(cliques, maximal.collect(), "the cliques of {sharing}");
        assert!(
            groups.is_disjoint(&covered) && !groups.contains(&0),
            "{sharing}"
        );
        assert!(
            sharing.groups().is_sorted_by(|a, b| a < b)
                && sharing.cliques().is_sorted_by(|a, b| a < b)
        );
        model
    }

    /// The result holds the exact one, and equals it unless a tight budget widened it.
    #[track_caller]
    fn check<G: VarSet>(&self, (result, outcome): (Sharing<G>, Outcome), exact: &Model) {
        let members = self.read(&result);
        assert!(
            exact.is_subset(&members),
            "{members:?} lacks some of {exact:?}"
        );
        assert!(
            outcome.widened() || members == *exact,
            "{members:?} is more than {exact:?}"
        );
        assert!(!outcome.widened() || self.budget < AMPLE);
    }
}

macro_rules! in_both_representations {
    ($($name:ident),*) => {
        mod narrow { $(#[test] fn $name() { super::$name::<super::Narrow>(500); })* }
        mod wide { $(#[test] fn $name() { super::$name::<super::Wide>(60); })* }
    };
}

in_both_representations!(
    queries,
    unions,
    relevance,
    projection,
    renaming,
    closures,
    widening,
    decomposition
);

fn queries<G: VarSet>(count: u64) {
    for mut trial in Trial::all::<G>(count) {
        let ((sharing, model), mask) = (trial.sharing::<G>(), trial.mask());
        let set = trial.set::<G>(mask);
        let variables =
            |model: &Model| trial.set::<G>(model.iter().fold(0, |all, group| all | group));
        assert_eq!(sharing.is_empty(), model.is_empty());
        assert_eq!(sharing.variables(), variables(&model));
        assert_eq!(sharing.sharers(&set), variables(&partition(&model, mask).0));
        assert_eq!(sharing.contains(&set), mask == 0 || model.contains(&mask));
        assert_eq!(
            sharing.contains_all_subsets(&set),
            subsets(mask).all(|subset| model.contains(&subset))
        );
        let members = sharing.members(AMPLE).unwrap();
        assert_eq!(members.len(), model.len());
        assert_eq!(Sharing::from_iter(members.iter().cloned()), sharing);
        assert!((&members).into_iter().eq(members.iter()));
        let mut listed = Vec::from_iter((&sharing).into_iter().map(|group| trial.mask_of(&group)));
        listed.sort_unstable();
        assert_eq!(listed, Vec::from_iter(model));
    }
}

fn unions<G: VarSet>(count: u64) {
    for mut trial in Trial::all::<G>(count) {
        let ((left, left_model), (right, right_model)) =
            (trial.sharing::<G>(), trial.sharing::<G>());
        assert_eq!(left.is_subset(&right), left_model.is_subset(&right_model));
        let mut both = left.clone();
        both.union_with(&right);
        assert_eq!(trial.read(&both), &left_model | &right_model);
        assert!(left.is_subset(&both) && right.is_subset(&both));
        let (mut extended, mut common) = (left.clone(), left.clone());
        extended.extend(&right);
        assert_eq!(extended, both);
        common.intersect_with(&right);
        assert_eq!(trial.read(&common), &left_model & &right_model);

        let mut extrapolated = left.clone();
        let outcome = extrapolated.extrapolate(&right);
        assert!(trial.read(&both).is_subset(&trial.read(&extrapolated)));
        assert_eq!(extrapolated.variables(), both.variables());
        assert_eq!(outcome.widened(), extrapolated != both);

        let (free, budget) = (trial.mask(), trial.budget);
        trial.check(
            left.pairwise_union(&right, budget),
            &pairwise(&left_model, &right_model, 0),
        );
        for (other, other_model) in [(&right, &right_model), (&left, &left_model)] {
            let result = left.pairwise_union_with_freeness(other, &trial.set(free), budget);
            trial.check(result, &pairwise(&left_model, other_model, free));
        }
    }
}

fn relevance<G: VarSet>(count: u64) {
    for mut trial in Trial::all::<G>(count) {
        let ((sharing, model), mask, extra) = (trial.sharing::<G>(), trial.mask(), trial.mask());
        let (set, budget) = (trial.set::<G>(mask), trial.budget);
        let (relevant, others) = partition(&model, mask);
        let changed = |change: &dyn Fn(&mut Sharing<G>) -> Outcome| {
            let mut result = sharing.clone();
            let outcome = change(&mut result);
            (result, outcome)
        };
        trial.check(sharing.relevant(&set, budget), &relevant);

        let mut result = sharing.clone();
        result.remove_relevant(&set);
        assert_eq!(trial.read(&result), others);
        result = sharing.clone();
        result.replace_relevant(&set, [], [trial.set(extra)]);
        assert_eq!(trial.read(&result), &others | &subsets(extra).collect());

        let extended = relevant.iter().map(|group| group | extra).collect();
        trial.check(
            changed(&|s| s.extend_relevant(&set, &trial.set(extra), budget)),
            &(&others | &extended),
        );
        let admits = |group: &G| trial.mask_of(group) & extra == 0;
        let admitted = partition(&relevant, extra).1;
        trial.check(
            changed(&|s| s.retain_relevant(&set, budget, admits)),
            &(&others | &admitted),
        );
        let closed = closure(&relevant, extra);
        trial.check(
            changed(&|s| s.close_relevant(&set, &trial.set(extra), budget)),
            &(&others | &closed),
        );
    }
}

fn projection<G: VarSet>(count: u64) {
    for mut trial in Trial::all::<G>(count) {
        let ((mut sharing, model), mask) = (trial.sharing::<G>(), trial.mask());
        let mut onto = sharing.clone();
        sharing.project_out(&trial.set(mask));
        onto.project_onto(&trial.set(!mask));
        assert_eq!(
            trial.read(&sharing),
            model
                .iter()
                .map(|group| group & !mask)
                .filter(|&group| group != 0)
                .collect()
        );
        assert_eq!(onto, sharing);
    }
}

fn renaming<G: VarSet>(count: u64) {
    for mut trial in Trial::all::<G>(count) {
        let (sharing, model) = trial.sharing::<G>();
        let old = std::mem::replace(&mut trial.slots, vec![63, 0, 7, 5, 40, 1]);
        let name = |variable| trial.slots[old.iter().position(|&slot| slot == variable).unwrap()];
        let narrow = sharing.rename::<Narrow>(name).unwrap();
        assert_eq!(trial.read(&narrow), model);
        assert_eq!(trial.read(&Sharing::<Wide>::from(narrow)), model);
        assert_eq!(trial.read(&sharing.rename::<Wide>(name).unwrap()), model);
    }
}

fn closures<G: VarSet>(count: u64) {
    for mut trial in Trial::all::<G>(count) {
        let ((sharing, model), free) = (trial.sharing::<G>(), trial.mask());
        trial.check(sharing.closure(trial.budget), &closure(&model, 0));
        trial.check(
            sharing.closure_with_freeness(&trial.set(free), trial.budget),
            &closure(&model, free),
        );
    }
}

fn widening<G: VarSet>(count: u64) {
    for mut trial in Trial::all::<G>(count) {
        let (sharing, model) = trial.sharing::<G>();
        let mut widened = sharing.clone();
        let outcome = widened.widen(trial.budget);
        assert_eq!(outcome.widened(), widened != sharing);
        assert_eq!(widened.variables(), sharing.variables());
        // Two islands of three variables have 14 groups.
        let cost = widened.groups().len() + 8 * widened.cliques().len();
        assert!(cost <= (trial.budget + SLOTS).max(14), "{widened}");
        trial.check((widened, outcome), &model);
    }
}

fn decomposition<G: VarSet>(count: u64) {
    /// Each way to add groups to `chosen` so that every variable of `open` is in just one.
    fn covers(groups: &[u8], free: u8, open: u8, chosen: &Model) -> BTreeSet<Model> {
        let Some((&group, rest)) = groups.split_first() else {
            return BTreeSet::from_iter((open == 0).then(|| chosen.clone()));
        };
        let mut found = covers(rest, free, open, chosen);
        if group & free & !open == 0 {
            found.extend(covers(
                rest,
                free,
                open & !group,
                &(chosen | &Model::from([group])),
            ));
        }
        found
    }
    for mut trial in Trial::all::<G>(count) {
        let ((sharing, model), free) = (trial.sharing::<G>(), trial.mask() & 0b10101);
        let (relevant, others) = partition(&model, free);
        if relevant.len() <= 20 {
            let expected = covers(&Vec::from_iter(relevant), free, free, &others);
            let parts = sharing.decompose(&trial.set(free), AMPLE).unwrap();
            assert_eq!(parts.len(), expected.len());
            assert_eq!(
                parts
                    .iter()
                    .map(|part| trial.read(part))
                    .collect::<BTreeSet<_>>(),
                expected
            );
        }
    }
}

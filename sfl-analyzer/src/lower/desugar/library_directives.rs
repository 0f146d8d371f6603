//! The directives of libraries that define predicates, or have them called. In a run a term
//! expansion does their work.

use crate::lower::desugar::plunit::TestOptions;
use crate::lower::items::{ItemKind, Property};
use crate::lower::lowering::Lowering;
use crate::program::builder::Builder;
use crate::program::terms::{self, Listed, atom, functors, listed, shape};
use crate::program::{Clause, ModuleId, UnseenCause};
use crate::syntax::{Atom, NodeId, Term};

impl Lowering<'_> {
    /// Lowers `goal` if it is a declaration. Returns false if it is a goal to run.
    pub(in crate::lower) fn library_directive(&mut self, goal: Term<'_>) -> bool {
        match shape(goal).unwrap_or_default() {
            ("begin_tests", 1 | 2) => {
                let name = atom(goal.arg(0)).unwrap_or_default();
                self.open_tests += 1;
                self.push(None, ItemKind::BeginTests(format!("plunit_{name}").into()));
                if goal.arity() == 2 {
                    let mut tree = goal.tree().clone();
                    let mut builder = Builder::new(&mut tree, self.place.span);
                    let body = TestOptions::parse(goal.arg(1)).goal(None, &mut builder);
                    self.goal(tree, body, goal.id(), false);
                }
            }
            ("end_tests", 1) if self.open_tests > 0 => {
                self.open_tests -= 1;
                self.push(None, ItemKind::EndTests);
            }
            ("expects_dialect", 1) => self.expect_dialect(goal.arg(0)),
            ("record", 1) => listed(goal.arg(0))
                .iter()
                .for_each(|it| self.record(it.term)),
            ("persistent", 1) => listed(goal.arg(0))
                .into_iter()
                .for_each(|it| self.persistent(it)),
            ("setting", 4) | ("chr_option" | "html_resource", 2) => {}
            ("chr_type" | "chr_declaration" | "rdf_meta" | "json_object", 1) => {}
            ("html_meta", 1) => {
                for item in listed(goal.arg(0)) {
                    if let Some(key) = item.term.functor() {
                        let spec = |arg: Term<'_>| match shape(arg) {
                            Some(("html", 0)) => crate::program::MetaArg::Qualified,
                            _ => crate::lower::directives::meta_arg(arg),
                        };
                        let args = item.term.args().map(spec).collect();
                        self.declare(item.module, key, Property::Meta(args));
                    }
                }
            }
            ("chr_constraint" | "constraints", 1) => {
                self.uses_chr = true;
                for item in listed(goal.arg(0)) {
                    let key = (item.indicator().map(|it| it.1)).or_else(|| item.term.functor());
                    key.into_iter()
                        .for_each(|key| self.declare(None, key, Property::Constraint));
                }
            }
            ("coinductive", 1) => {
                self.declare_all(goal.arg(0), &Property::Open);
                let message = "a coinductive goal may also succeed by meeting one of its ancestors";
                self.assume("term-expansion", message.into());
            }
            ("arithmetic_function", 1) => {
                for (module, key) in listed(goal.arg(0))
                    .into_iter()
                    .filter_map(Listed::indicator)
                {
                    self.declare(module, (key.0, key.1 + 1), Property::Hook);
                }
            }
            ("quasi_quotation_syntax", 1) => {
                let (module, name) = terms::unqualified(goal.arg(0));
                if let Some(name) = atom(name) {
                    self.declare(module, (name, 4), Property::Hook);
                }
            }
            ("lazy_list_iterator", 4) => {
                if let Some((name, arity)) = goal.arg(0).functor() {
                    self.declare(None, (name, arity + 3), Property::Open);
                }
                self.push(None, ItemKind::Mentioned(functors(goal).collect()));
            }
            ("pce_begin_class" | "pce_extend_class", 1..=3) => {
                self.unseen(UnseenCause::Expansion);
                self.declare_operators(crate::lower::library_operators::of_classes());
                self.in_class = true;
                return false;
            }
            ("pce_end_class", 0 | 1) => {
                self.in_class = false;
                return false;
            }
            _ => return false,
        }
        true
    }

    /// Adds a clause that a library makes. `build` gives its arguments and its goals.
    fn generate(
        &mut self,
        name: &str,
        build: impl FnOnce(&mut Builder<'_>) -> (Vec<NodeId>, Vec<NodeId>),
    ) {
        let clause = Clause::synthetic(self.place, ModuleId::new(0), |builder| {
            let (args, goals) = build(builder);
            (builder.term(name, &args), goals)
        });
        self.scan(&clause, None);
        self.push(None, ItemKind::Generated(clause));
    }

    fn persistent(&mut self, item: Listed<'_>) {
        let Some((name, arity)) = (item.indicator().map(|it| it.1)).or(item.term.functor()) else {
            return;
        };
        self.declare(item.module, (name, arity), Property::Dynamic);
        // Its facts also come from a file.
        self.declare(item.module, (name, arity), Property::Open);
        let updates = [
            ("assert", "assertz"),
            ("asserta", "asserta"),
            ("retract", "retract"),
            ("retractall", "retractall"),
        ];
        for (prefix, update) in updates {
            self.generate(&format!("{prefix}_{name}"), |builder| {
                let args = builder.vars(arity);
                let fact = builder.term(name, &args);
                (args, vec![builder.term(update, &[fact])])
            });
        }
    }

    /// Lowers `term` if it is a method or a variable of a class of XPCE, which may call what it names.
    pub(in crate::lower) fn class_member(&mut self, term: Term<'_>) -> bool {
        let is_member = self.in_class
            && matches!(
                shape(term),
                Some(
                    (":->" | ":<-", 2)
                        | ("variable" | "class_variable" | "handle", 3..=5)
                        | ("delegate_to", 1)
                )
            );
        if is_member {
            self.mention_all(term);
            self.push(None, ItemKind::Mentioned(functors(term).collect()));
        }
        is_member
    }

    /// Lowers `term` if it is a CHR rule. A rule may fire whenever a variable of a constraint is
    /// bound, so its guard and its body are run with nothing known of their variables.
    pub(in crate::lower) fn chr_rule(&mut self, term: Term<'_>) -> bool {
        if !self.uses_chr {
            return false;
        }
        let mut rule = term;
        while let Some((name @ ("@" | "pragma"), 2)) = shape(rule) {
            rule = rule.arg(usize::from(name == "@"));
        }
        if !matches!(shape(rule), Some(("<=>" | "==>", 2))) {
            return false;
        }
        let right = rule.arg(1);
        let mut goals = match shape(right) {
            Some(("|", 2)) => right.arg_ids().to_vec(),
            _ => vec![right.id()],
        };
        let mut tree = term.tree().clone();
        let mut builder = Builder::new(&mut tree, self.place.span);
        goals.insert(
            0,
            builder.term(Atom::from("$sfl_store"), &[rule.arg(0).id()]),
        );
        let body = builder.and(&goals);
        self.goal(tree, body, term.id(), false);
        true
    }
}

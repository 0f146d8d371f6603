//! The predicates that the system or a library calls by name.

use crate::link::linker::{Instance, Linker};
use crate::program::{Origin, Procedure};
use crate::syntax::Atom;

/// The hooks of `user` that exist without a declaration, and have clauses of the system's own.
const PREDEFINED: [(&str, usize); 3] = [
    ("file_search_path", 2),
    ("library_directory", 1),
    ("prolog_file_type", 2),
];

impl Linker {
    /// Allows for what the system has put into `user`.
    pub(crate) fn predefine_hooks(&mut self) {
        let keys = PREDEFINED.map(|(name, arity)| (Atom::from(name), arity));
        for index in 0..self.instances.len() {
            let Instance {
                unit,
                module,
                place,
                ..
            } = self.instances[index];
            let Some(user) = self.program.scope(module).user else {
                continue;
            };
            for key in keys {
                match self.module(user).visible.get(&key).copied() {
                    Some(id) => self.predicate(id).open = true,
                    None if self.mentions[unit].calls(key) && !self.is_known(module, key) => {
                        self.add_opaque(user, key, place);
                    }
                    None => {}
                }
            }
        }
    }

    /// Whether only an editor, a cross-referencer or the sandbox calls it.
    pub(crate) fn is_hook_of_tools(&self, predicate: &Procedure) -> bool {
        match self.program.module(predicate.module).name.as_str() {
            "sandbox" | "prolog_colour" | "emacs_prolog_colours" | "pce_xref_gui" => true,
            "prolog" => matches!(
                predicate.name.as_str(),
                "called_by" | "hook" | "meta_goal" | "alternate_syntax" | "xref_update_syntax"
            ),
            _ => false,
        }
    }

    /// Whether the project starts one of those tools itself.
    pub(crate) fn runs_tools(&self) -> bool {
        const STARTS: [&str; 10] = [
            "safe_goal",
            "safe_call",
            "pengine",
            "prolog_colourise",
            "prolog_read_source",
            "prolog_walk_code",
            "xref_source",
            "list_undefined",
            "gxref",
            "qsave_program",
        ];
        let own = self
            .instances
            .iter()
            .filter(|it| it.origin == Origin::Project && !self.idle_files.contains(&it.place.file));
        let mut names = own.flat_map(|it| self.mentions[it.unit].names());
        names.any(|name| name == "make" || STARTS.iter().any(|start| name.starts_with(start)))
    }

    pub(crate) fn is_hook(&self, predicate: &Procedure) -> bool {
        let module = self.program.module(predicate.module);
        let form = (predicate.name.as_str(), predicate.arity);
        if is_attribute_hook(form) {
            return true;
        }
        // Clauses for a module that is not the project's are there for that module to call.
        let is_guest =
            module.origin != Origin::Project || self.interfaces[predicate.module].is_implicit;
        predicate.origin == Origin::Project
            && (is_guest
                || matches!(form, ("term_expansion" | "goal_expansion", 2 | 4))
                || module.name == "user" && is_user_hook(form))
    }
}

fn is_attribute_hook(form: (&str, usize)) -> bool {
    matches!(
        form,
        (
            "attr_unify_hook" | "attr_portray_hook" | "project_attributes" | "attribute_goal",
            2
        ) | ("attribute_goals" | "verify_attributes", 3)
    )
}

fn is_user_hook(form: (&str, usize)) -> bool {
    matches!(
        form,
        ("portray" | "library_directory" | "prolog_list_goal", 1)
            | (
                "file_search_path" | "prolog_file_type" | "prolog_load_file",
                2
            )
            | ("message_property" | "portray_message" | "expand_answer", 2)
            | ("message_hook" | "thread_message_hook" | "exception", 3)
            | ("resource", 2 | 3)
            | ("expand_query" | "prolog_trace_interception", 4)
            | ("prolog_exception_hook", 4 | 5)
    )
}

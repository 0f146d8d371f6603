//! The predicates that `:- record` defines, which call each other as those of `library(record)` do.

use crate::lower::clauses;
use crate::lower::items::ItemKind;
use crate::lower::lowering::Lowering;
use crate::lower::read_syntax::ReadSyntax;
use crate::program::Clause;
use crate::program::UnseenCause;
use crate::program::terms::{atom, unqualified};
use crate::syntax::{Atom, Term, quote_atom};

/// The clauses of a record have a size that is quadratic in its fields.
const MAX_FIELDS: usize = 512;

struct RecordField<'a> {
    name: Atom,
    /// `None` for `any`.
    declared_type: Option<Term<'a>>,
    default: Option<Term<'a>>,
}

impl<'a> RecordField<'a> {
    /// Takes apart `Name:Type=Default`.
    fn parse(field: Term<'a>) -> Option<Self> {
        let split = |term: Term<'a>, name| match term.is(name, 2) {
            true => (term.arg(0), Some(term.arg(1))),
            false => (term, None),
        };
        let (typed, default) = split(field, "=");
        let (name, declared_type) = split(typed, ":");
        Some(Self {
            name: atom(name)?,
            declared_type: declared_type.filter(|it| !it.is("any", 0)),
            default,
        })
    }
}

impl Lowering<'_> {
    pub(super) fn record(&mut self, record: Term<'_>) {
        let fields: Option<Vec<_>> = record.args().map(RecordField::parse).collect();
        let (Some((name, ..=MAX_FIELDS)), Some(fields)) = (record.functor(), fields) else {
            return self.unseen(UnseenCause::Expansion);
        };
        // A type may be another record, whose test the library then calls.
        let types = fields.iter().filter_map(|field| field.declared_type);
        let names = types
            .flat_map(Term::subterms)
            .filter_map(|it| atom(unqualified(it).1));
        let tests: Vec<_> = names.map(|name| (format!("is_{name}").into(), 1)).collect();
        let tests = tests
            .into_iter()
            .filter(|test: &(Atom, _)| !is_library_test(&test.0));
        self.push(None, ItemKind::Mentioned(tests.collect()));
        for text in definitions(name, &fields) {
            self.generate_from(&text);
        }
    }

    fn generate_from(&mut self, text: &str) {
        let parsed = ReadSyntax::default().parse(text).ok().and_then(|mut read| {
            read.tree.move_to(self.place.span);
            clauses::parse(&mut read.tree, read.root, self.place, false).ok()
        });
        let Some(parsed) = parsed else {
            return self.unseen(UnseenCause::Expansion);
        };
        let clause = Clause {
            synthetic: true,
            ..parsed.clause
        };
        self.scan(&clause, None);
        self.push(None, ItemKind::Generated(clause));
    }
}

/// Whether `is_Type/1` is the system's own test, and so no record's.
fn is_library_test(name: &str) -> bool {
    matches!(name, "is_list" | "is_dict" | "is_stream" | "is_callable")
}

fn definitions(record: Atom, fields: &[RecordField<'_>]) -> Vec<String> {
    let named = |prefix: &str, suffix: &str| {
        format!("{}", quote_atom(&format!("{prefix}{record}{suffix}")))
    };
    // The record with `value` for its field at each position.
    let term = |value: &dyn Fn(usize) -> String| {
        let values: Vec<_> = (0..fields.len()).map(value).collect();
        match values.is_empty() {
            true => format!("({})", quote_atom(&record)),
            false => format!("{}({})", quote_atom(&record), values.join(", ")),
        }
    };
    let plain = term(&|at| format!("Field_{at}"));
    let defaults = term(&|at| {
        fields[at]
            .default
            .map_or("_".into(), |it| format!("({it})"))
    });
    let (default, make, is) = (named("default_", ""), named("make_", ""), named("is_", ""));
    let (set_one, set_all) = (named("set_", "_field"), named("set_", "_fields"));
    let tests = fields.iter().enumerate().filter_map(|(at, field)| {
        Some(format!(
            ", error:is_of_type(({}), Field_{at})",
            field.declared_type?
        ))
    });
    let mut clauses = vec![
        format!("{default}({defaults})"),
        format!("{make}(Fields, Record) :- {make}(Fields, Record, [])"),
        format!("{make}(Fields, New, Rest) :- {default}(Old), {set_all}(Fields, Old, New, Rest)"),
        format!("{set_all}(Fields, Old, New) :- {set_all}(Fields, Old, New, [])"),
        format!("{set_all}([], Record, Record, [])"),
        format!(
            "{set_all}([Field|Fields], Old, New, Rest) :-
                (   {set_one}(Field, Old, Next)
                ->  {set_all}(Fields, Next, New, Rest)
                ;   Rest = [Field|Later], {set_all}(Fields, Old, New, Later)
                )"
        ),
        format!(
            "{is}(Record) :- nonvar(Record), Record = {plain}{}",
            tests.collect::<String>()
        ),
    ];
    for (at, field) in fields.iter().enumerate() {
        let (name, position) = (field.name, at + 1);
        let changed = term(&|other| match other == at {
            true => "Value".into(),
            false => format!("Field_{other}"),
        });
        let check =
            (field.declared_type).map_or("true".into(), |it| format!("must_be(({it}), Value)"));
        let (get, data) = (named("", &format!("_{name}")), named("", "_data"));
        let set = named(&format!("set_{name}_of_"), "");
        let set_for_good = named(&format!("nb_set_{name}_of_"), "");
        let name = quote_atom(&name);
        clauses.extend([
            format!("{get}({plain}, Field_{at})"),
            format!("{data}(({name}), {plain}, Field_{at})"),
            format!("{set}(Value, {plain}, {changed}) :- {check}"),
            format!("{set}(Value, Record) :- {check}, setarg({position}, Record, Value)"),
            format!(
                "{set_for_good}(Value, Record) :- {check}, nb_setarg({position}, Record, Value)"
            ),
            format!("{set_one}({name}(Value), {plain}, {changed}) :- {check}"),
        ]);
    }
    clauses
}

//! The tests of plunit, each of which is run like a directive.

use crate::lower::lowering::Lowering;
use crate::lower::read_syntax::Read;
use crate::program::builder::Builder;
use crate::program::terms::{listed, shape};
use crate::syntax::{NodeId, Term};

/// The options of a test or of a block of tests, as the goals that plunit runs for them.
#[derive(Default)]
pub(in crate::lower) struct TestOptions {
    before: Vec<NodeId>,
    checks: Vec<NodeId>,
    after: Vec<NodeId>,
    /// An exception is what the test is for.
    raises: bool,
    fails: bool,
    is_blocked: bool,
}

impl TestOptions {
    pub fn parse(options: Term<'_>) -> Self {
        let mut parsed = Self::default();
        let mut options = listed(options);
        // The order in which plunit takes them.
        options.sort_by_key(|option| match shape(option.term) {
            Some(("forall", 1)) => 0,
            Some(("condition", 1)) => 1,
            _ => 2,
        });
        for option in options.into_iter().map(|option| option.term) {
            match shape(option).unwrap_or_default() {
                ("forall" | "condition" | "setup", 1) => parsed.before.push(option.arg(0).id()),
                ("cleanup", 1) => parsed.after.push(option.arg(0).id()),
                ("true", 1) => parsed.checks.push(option.arg(0).id()),
                ("=" | "==" | "=@=" | "=:=", 2) => parsed.checks.push(option.id()),
                ("throws" | "error" | "exception", 1) | ("error", 2) => parsed.raises = true,
                ("fail" | "false", 0) | ("all" | "set", 1) => parsed.fails = true,
                ("blocked", 1) => parsed.is_blocked = true,
                _ => {}
            }
        }
        parsed
    }

    pub fn goal(mut self, body: Option<NodeId>, builder: &mut Builder<'_>) -> NodeId {
        if let Some(mut body) = body {
            if self.fails {
                body = builder.term("\\+", &[body]);
            }
            if self.raises {
                body = builder.guarded(body);
            }
            self.checks.insert(0, body);
        }
        let mut run = builder.and(&self.checks);
        if !self.after.is_empty() {
            // A cleanup runs however the test ends.
            let cleanup = builder.and(&self.after);
            let whole = builder.and(&[run, cleanup]);
            run = builder.term(";", &[whole, cleanup]);
        }
        self.before.push(run);
        builder.and(&self.before)
    }
}

impl Lowering<'_> {
    /// Lowers `read` if it is a test, and returns whether it is.
    pub(in crate::lower) fn test(&mut self, read: &Read) -> bool {
        if self.open_tests == 0 {
            return false;
        }
        let (head, body) = match read.term() {
            term if term.is(":-", 2) => (term.arg(0), Some(term.arg(1).id())),
            term => (term, None),
        };
        let options = match shape(head) {
            Some(("test", 1)) => TestOptions::default(),
            Some(("test", 2)) => TestOptions::parse(head.arg(1)),
            _ => return false,
        };
        if !options.is_blocked {
            let mut tree = read.tree.clone();
            let goal = options.goal(body, &mut Builder::new(&mut tree, self.place.span));
            self.goal(tree, goal, read.root, read.has_dots);
        }
        true
    }
}

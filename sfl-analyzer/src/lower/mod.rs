//! Lowering: the text of each file goes in, and its [`items::FileItems`] come out. These are its
//! clauses in plain Prolog, its declarations and its loads, with no name resolved yet.
//!
//! 1. `header` scans each imported file for its operators alone. That is all that reading one file
//!    needs of another, so `files` can lower every file in parallel.
//! 2. `lowering` reads a file term by term, since a directive changes how the next term is read
//!    (`read_syntax`) and whether it is loaded (`conditions`, `dialects`). A term with an error goes
//!    to `unread`.
//! 3. A term goes to `directives` or to `clauses`, and `desugar` turns its notations into goals.
//! 4. `mentions` collects the names in the result, which say what autoloading must find.
//!    `profile` keeps the little that other files are placed by, and `files` makes the graph of loads.
//! 5. `project_wide` applies what files change in each other, such as inherited operators, as only
//!    now is it known who loads whom.

mod clauses;
mod conditions;
mod desugar;
mod dialects;
mod directives;
pub(crate) mod files;
pub(crate) mod header;
pub(crate) mod items;
pub(crate) mod library_operators;
mod lowering;
pub(crate) mod mentions;
mod profile;
mod project_wide;
pub(crate) mod read_syntax;
#[cfg(test)]
mod tests;
mod unread;

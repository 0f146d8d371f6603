//! A static analyser for Prolog.

mod builtins;
mod diagnostic;
mod fixpoint;
mod program;
mod syntax;

//! Finding and decoding files. No other part of the library reads the disk.
//!
//! Paths and [`LoadOptions`] go in, and [`texts::Sources`] comes out, which hands each text to
//! whichever thread asks first. The folders are walked at once (`discover`), because the meaning
//! of a name in a directive (`libraries`) depends on which files the project has. A text is only
//! read when it is asked for, from the editor's unsaved text if there is one (`disk`).
//! The rest of the project (`surroundings`) is walked only if a name needs it.
//! `settings` has what the options say of single files, and `language` tells what is not Prolog.

pub(crate) mod discover;
pub(crate) mod disk;
mod edits;
pub(crate) mod input;
pub(crate) mod language;
pub(crate) mod libraries;
pub(crate) mod names;
mod search_paths;
mod settings;
mod surroundings;
pub(crate) mod texts;

pub(crate) use input::{Input, LoadOptions};
#[cfg(feature = "cli")]
pub(crate) use surroundings::project_folder;

//! Set-sharing for logic programs.

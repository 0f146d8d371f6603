//! `sfl.toml`: the choices that a team keeps beside its code.

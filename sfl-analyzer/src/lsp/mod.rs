//! `sfl lsp`: the analyser behind the Language Server Protocol.

/// Serves one client on standard input and output. Says whether it asked for the shutdown.
pub(crate) fn run() -> Result<bool, String> {
    Err("the server is not built yet".into())
}

//! The `sfl` command.

fn main() -> std::process::ExitCode {
    sfl_analyzer::cli::main()
}

//! The `modulant` command.

fn main() -> std::process::ExitCode {
    modulant::cli::main()
}

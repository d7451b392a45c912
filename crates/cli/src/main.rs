//! The `girdle` command.

fn main() -> std::process::ExitCode {
    girdle_cli::main(std::env::args_os()).into()
}

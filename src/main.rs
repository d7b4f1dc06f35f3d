//! The `inkset` program.

fn main() -> std::process::ExitCode {
    inkset::run_command_line()
}

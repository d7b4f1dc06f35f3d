//! The command line.

mod check;
mod colours;
mod compare;
mod design;
#[cfg(feature = "python")]
pub(crate) mod embedded;
mod files;
mod measure;
mod optimize;
mod page;
mod product;
mod progress;
mod proof;
mod session;
mod shared;
mod streams;

use crate::error::{ErrorKind, Result};
use crate::wording::option_name::{Audience, speak_to};
use crate::wording::{find_name, printable};
use clap::{CommandFactory, Parser, Subcommand};
use session::{INTERRUPTED, Session};
use shared::{SOURCE_HELP, Shared};
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

/// A workbench for ink chemists: predict mixtures, find gamuts, and choose the best set of inks.
///
/// With no command, it opens the terminal workbench.
#[derive(Parser)]
#[command(name = "inkset", version = version(), subcommand_precedence_over_arg = true, max_term_width = 110)]
#[command(override_usage = "inkset [SOURCE]... [OPTIONS]\n       inkset <COMMAND> [OPTIONS]")]
#[command(after_help = "Examples:\
    \n  inkset optimize inks.csv --size 8 --process halftone --ink-limit 300\
    \n                                     the best eight of your inks for a press\
    \n  inkset                             the workbench, on a built-in press")]
struct Cli {
    #[arg(value_name = "SOURCE", help = SOURCE_HELP)]
    sources: Vec<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    shared: Shared,
}

#[derive(Subcommand)]
enum Command {
    /// Show what a file holds and how it was read
    #[command(after_help = "Example:\n  inkset inspect inks.xlsx")]
    Inspect(files::Inspect),
    /// Save a sheet, or some of its inks, as an ink-set file
    #[command(
        after_help = "Example:\n  inkset save inks.xlsx --process coated --ink-limit 300 -o supplier.toml"
    )]
    Save(files::Save),
    /// Find the best sets of inks in a library
    #[command(after_help = "Examples:\
        \n  inkset optimize library --size 8 --process halftone --ink-limit 300 -o best.toml\
        \n  inkset optimize library --from press")]
    Optimize(optimize::Optimize),
    /// Find the boundary and volume of a set's gamut
    #[command(after_help = "Example:\
        \n  inkset gamut library --process halftone --ink-limit 300 --ink Cyan --ink Magenta --ink Yellow")]
    Gamut(colours::Gamut),
    /// Predict the colours of ink amounts
    #[command(after_help = "Example:\n  inkset predict cmyk --process halftone --amounts 50,0,100,0")]
    Predict(colours::Predict),
    /// Find recipes for given colours, and the share that a set can print
    #[command(after_help = "Example:\n  inkset match press --targets colorchecker")]
    Match(colours::Match),
    /// Propose the ink, or the strengths, that would add most
    #[command(after_help = "Examples:\
        \n  inkset design cmyk --process halftone --ink-limit 300 --library library -o proposed.toml\
        \n  inkset design cmyk --strengths")]
    Design(design::Design),
    /// Show how much PSS depends on the order of the inks
    #[command(after_help = "Example:\n  inkset order cmyk")]
    Order(check::Order),
    /// Check the boundary against exhaustive sampling
    #[command(after_help = "Examples:\
        \n  inkset verify cmyk --steps 40\
        \n  inkset verify eight --steps 20 --shard 1/4 --checkpoint part1.json")]
    Verify(check::Verify),
    /// Write a list of patches to print and measure
    #[command(after_help = "Examples:\
        \n  inkset patches press -o boundary.csv\
        \n  inkset patches press --chart calibration -o chart.ti1")]
    Patches(files::Patches),
    /// Write an ICC profile of a set's model, to soft-proof it in other programs
    #[command(after_help = "Example:\n  inkset profile cmyk --process halftone --ink-limit 300 -o press.icc")]
    Profile(files::Profile),
    /// Show a picture as a set would print it, and how much of it is within the gamut
    #[command(after_help = "Example:\n  inkset proof press label.png -o proof.png")]
    Proof(proof::Proof),
    /// Fit the model to a measured chart, and estimate the spectra that it lacks
    #[command(after_help = "Example:\n  inkset fit chart.txt -o press.toml")]
    Fit(measure::Fit),
    /// Find the gamut of measured patches, an ICC profile or a picture
    #[command(after_help = "Example:\n  inkset measured readings.txt --descriptor all")]
    Measured(measure::Measured),
    /// Compare up to eight gamuts, predicted or measured
    #[command(after_help = "Examples:\
        \n  inkset compare press srgb\
        \n  inkset compare best.toml readings.txt")]
    Compare(compare::Compare),
    /// Write one HTML page to hand to a colleague
    #[command(after_help = "Example:\n  inkset report press --against srgb -o report.html")]
    Report(files::Report),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\
        \n  inkset completions bash > ~/.local/share/bash-completion/completions/inkset")]
    Completions { shell: clap_complete::Shell },
    /// Print the manual page of the program, or of one command
    #[command(after_help = "Example:\n  inkset man optimize | man -l -")]
    Man { command: Option<String> },
}

/// Runs the `inkset` program on the arguments of this process.
pub fn run_command_line() -> ExitCode {
    // No Windows shell expands `part*.json` for a program.
    #[cfg(windows)]
    let words = wild::args_os();
    #[cfg(not(windows))]
    let words = std::env::args_os();
    run_program(words.collect()).into()
}

/// Returns the exit status. The first of the `words` is the program's name.
pub(crate) fn run_program(words: Vec<OsString>) -> u8 {
    speak_to(Audience::Program);
    crate::panics::report_only_those_not_contained();
    let cli = Cli::parse_from(words);
    reject_stray_words(&cli);
    match run(cli) {
        Ok(has_passed) => u8::from(!has_passed),
        Err(error) => {
            streams::tell("error", &error.to_string());
            if error.kind() == ErrorKind::Cancelled { INTERRUPTED } else { 1 }
        }
    }
}

fn version() -> &'static str {
    static VERSION: std::sync::LazyLock<String> = std::sync::LazyLock::new(|| {
        let instructions = crate::instruction_set().map_or_else(|error| error.to_string(), String::from);
        format!("{} ({instructions})", env!("CARGO_PKG_VERSION"))
    });
    &VERSION
}

/// Any word could be a source, so a misspelt command has to be caught here.
fn reject_stray_words(cli: &Cli) {
    let Some(first) = cli.sources.first() else { return };
    let word = printable(&first.to_string_lossy());
    let mut program = Cli::command();
    let is_bare_word = !first.exists()
        && word.chars().all(char::is_alphabetic)
        && crate::format::source_kind(first) != crate::format::SourceKind::Builtin;
    let commands: Vec<String> = program.get_subcommands().map(|command| command.get_name().into()).collect();
    let message = match find_name("command", &word, &commands) {
        _ if cli.command.is_some() => {
            format!("\"{word}\" stands before the command; the source comes after it")
        }
        Err(unknown) if is_bare_word => unknown.to_string(),
        _ => return,
    };
    program.error(clap::error::ErrorKind::InvalidSubcommand, message).exit()
}

/// False if a check failed.
fn run(Cli { sources, command, shared }: Cli) -> Result<bool> {
    if let Some(threads) = shared.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
        pool.map_err(|cause| crate::Error::input(format!("cannot start {threads} threads: {cause}")))?;
    }
    let Some(command) = command else { return shared.open_workbench(sources).map(|()| true) };
    run_command(command, &Session::new(shared))
}

/// False if a check failed.
fn run_command(command: Command, session: &Session) -> Result<bool> {
    match command {
        Command::Verify(verify) => return verify.run(session),
        Command::Inspect(inspect) => inspect.run(session),
        Command::Save(save) => save.run(session),
        Command::Optimize(optimize) => optimize.run(session),
        Command::Gamut(gamut) => gamut.run(session),
        Command::Predict(predict) => predict.run(session),
        Command::Match(matching) => matching.run(session),
        Command::Design(design) => design.run(session),
        Command::Order(order) => order.run(session),
        Command::Patches(patches) => patches.run(session),
        Command::Profile(profile) => profile.run(session),
        Command::Proof(proof) => proof.run(session),
        Command::Fit(fit) => fit.run(session),
        Command::Measured(measured) => measured.run(session),
        Command::Compare(compare) => compare.run(session),
        Command::Report(report) => report.run(session),
        Command::Completions { shell } => streams::print(&completions(shell)),
        Command::Man { command } => streams::print(&manual(command.as_deref())?),
    }
    .map(|()| true)
}

fn completions(shell: clap_complete::Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "inkset", &mut script);
    script
}

fn manual(command: Option<&str>) -> Result<Vec<u8>> {
    let mut program = Cli::command().disable_help_subcommand(true);
    program.build();
    let commands: Vec<&clap::Command> = program.get_subcommands().collect();
    let names: Vec<&str> = commands.iter().map(|command| command.get_name()).collect();
    let chosen = match command {
        Some(name) => commands[find_name("command", name, &names)?],
        None => &program,
    };
    let mut page = Vec::new();
    clap_mangen::Man::new(chosen.clone())
        .render(&mut page)
        .map_err(|cause| crate::Error::input(cause.to_string()))?;
    Ok(page)
}

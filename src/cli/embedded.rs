//! The commands for a program in the same process. It names their options as keywords, so that every option of
//! the command line is there, with the same defaults and the same checks.

use super::product::Outcome;
pub(crate) use super::product::Product;
use super::session::Session;
use super::{Cli, run_command};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::wording::find_name;
use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, CommandFactory, FromArgMatches};
use std::ffi::OsString;

/// Those that only a terminal has a use for.
const OF_A_TERMINAL: [&str; 4] = ["help", "version", "json", "all"];

/// A command with its arguments, ready to run.
pub(crate) struct Call(Cli);

/// Why there is no [`Call`].
pub(crate) enum Misuse {
    /// A keyword is unknown or missing, or two do not go together.
    Keyword(String),
    Value(String),
}

fn keyword_of(option: &Arg) -> Option<String> {
    option.get_long().filter(|long| !OF_A_TERMINAL.contains(long)).map(|long| long.replace('-', "_"))
}

/// A result can be kept without being written.
fn program() -> clap::Command {
    let optional =
        |option: Arg| if option.get_long() == Some("output") { option.required(false) } else { option };
    Cli::command().mut_subcommands(|command| command.mut_args(optional))
}

fn options_of(job: &str) -> Vec<Arg> {
    let mut program = program();
    program.build();
    program.find_subcommand(job).into_iter().flat_map(clap::Command::get_arguments).cloned().collect()
}

pub(crate) fn keywords_of(job: &str) -> Vec<String> {
    options_of(job).iter().filter_map(keyword_of).collect()
}

fn misuse(job: &str, error: &clap::Error) -> Misuse {
    let said = |kind: ContextKind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    // clap shows an option as "--ink-limit <PERCENT>", and a group as "<--patches <FILE>|--amounts <LIST>>".
    let keywords = |kind: ContextKind| {
        let shown = said(kind);
        let options = shown.split([' ', '<', '>', '|', ',', '[']).filter_map(|word| word.strip_prefix("--"));
        let keywords = Vec::from_iter(options.map(|long| format!("`{}`", long.replace('-', "_"))));
        if keywords.is_empty() { "a source".into() } else { keywords.join(" or ") }
    };
    let keyword = keywords(ContextKind::InvalidArg);
    match error.kind() {
        ErrorKind::MissingRequiredArgument => Misuse::Keyword(format!("{job}() needs {keyword}")),
        ErrorKind::ArgumentConflict if said(ContextKind::PriorArg) == said(ContextKind::InvalidArg) => {
            Misuse::Value(format!("{keyword} takes one value"))
        }
        ErrorKind::ArgumentConflict => {
            Misuse::Keyword(format!("{keyword} does not go with {}", keywords(ContextKind::PriorArg)))
        }
        ErrorKind::UnknownArgument => Misuse::Keyword(format!("{job}() was given too many sources")),
        _ => {
            let allowed = || format!("it must be one of {}", said(ContextKind::ValidValue));
            let cause = std::error::Error::source(error).map_or_else(allowed, ToString::to_string);
            Misuse::Value(format!("{keyword} cannot be \"{}\": {cause}", said(ContextKind::InvalidValue)))
        }
    }
}

impl Call {
    /// A keyword comes once for each of its values. That of a switch is "true" or "false".
    pub fn new(
        job: &str,
        sources: Vec<OsString>,
        keywords: Vec<(String, OsString)>,
    ) -> std::result::Result<Self, Misuse> {
        let options = options_of(job);
        let mut words: Vec<OsString> = vec!["inkset".into(), job.into()];
        for (keyword, value) in keywords {
            let Some(option) = options.iter().find(|option| keyword_of(option).as_ref() == Some(&keyword))
            else {
                let unknown = find_name("keyword", &keyword, &keywords_of(job)).err();
                return Err(Misuse::Keyword(
                    unknown.map_or(format!("unknown keyword \"{keyword}\""), |own| own.to_string()),
                ));
            };
            let mut word = OsString::from(format!("--{}", option.get_long().unwrap_or_default()));
            if option.get_action().takes_values() {
                word.push("=");
                word.push(value);
            } else if value == "false" {
                continue;
            } else if value != "true" {
                return Err(Misuse::Value(format!("`{keyword}` is True or False")));
            }
            words.push(word);
        }
        words.extend(["--".into()].into_iter().chain(sources));
        let parsed =
            program().try_get_matches_from(words).and_then(|matches| Cli::from_arg_matches(&matches));
        parsed.map(Self).map_err(|error| misuse(job, &error))
    }

    /// On threads of its own. Those of rayon's global pool would be gone in a process that was forked.
    pub fn run(self, control: Control) -> Result<Outcome> {
        let Cli { command, shared, .. } = self.0;
        let command = command.ok_or_else(|| Error::input("no job was named"))?;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(shared.threads.unwrap_or(0).into()).build();
        let pool = pool.map_err(|cause| Error::input(format!("cannot start the threads: {cause}")))?;
        pool.install(|| Session::embedded(shared, control, |session| run_command(command, session)))
    }

    pub fn reading(&self) -> crate::format::ReadOptions {
        self.0.shared.reading()
    }
}

//! The terminal workbench.
//!
//! One thread owns the [`App`]. Keys, signals and the results of background work reach it as
//! messages, and after each batch it draws; with nothing to do, it sleeps.

mod actions;
mod app;
mod details;
mod dialog;
mod dialog_keys;
mod document;
mod drawn;
mod jobs;
mod keys;
mod picker;
mod reading;
mod requests;
mod settings;
mod terms;
#[cfg(all(test, feature = "slow-unit-tests"))]
mod tests;
mod theme;
mod update;
mod view;
mod workers;
mod writing;

use crate::error::{Error, ErrorKind, Result, ensure};
use crate::panics;
use crate::terminal::Depth;
pub(crate) use app::Start;
use app::{App, Message};
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::execute;
use std::io::{IsTerminal, stdout};
use std::sync::mpsc::{Receiver, Sender, channel};

/// A flood of messages still lets a frame through after this many.
const MESSAGES_A_FRAME: usize = 200;

type PanicHook = Box<dyn Fn(&std::panic::PanicHookInfo) + Send + Sync>;

pub(crate) fn require_terminal() -> Result<()> {
    let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    ensure!(
        stdout().is_terminal() && std::io::stdin().is_terminal() && !is_dumb,
        "the workbench needs a terminal. In a script, use `inkset optimize`, `inkset gamut` or \
         `inkset patches`; `inkset --help` lists all commands"
    );
    Ok(())
}

fn restore_terminal() {
    // Nothing can be done about a terminal that is gone.
    let _ = execute!(stdout(), DisableBracketedPaste);
    let _ = execute!(stdout(), DisableMouseCapture, crossterm::cursor::Show);
    let _ = ratatui::try_restore();
}

fn listen(sender: &Sender<Message>) -> std::io::Result<()> {
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
        let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
        let sender = sender.clone();
        std::thread::spawn(move || signals.forever().try_for_each(|_| sender.send(Message::End)));
    }
    let sender = sender.clone();
    std::thread::spawn(move || {
        while sender.send(crossterm::event::read().map_or(Message::End, Message::Input)).is_ok() {}
    });
    Ok(())
}

/// A mere move of the mouse changes nothing, and is not worth a frame.
fn wait_for_change(app: &mut App, receiver: &Receiver<Message>) {
    for message in receiver {
        if app.receive(message) {
            return;
        }
    }
}

fn event_loop(app: &mut App, sender: &Sender<Message>, receiver: &Receiver<Message>) -> std::io::Result<()> {
    listen(sender)?;
    let report_panic = std::panic::take_hook();
    let mut terminal = ratatui::try_init()?;
    restore_terminal_at_a_fatal_panic(report_panic);
    execute!(stdout(), EnableMouseCapture)?;
    // An older Windows console lacks it, and pasted text then comes as keys.
    let _ = execute!(stdout(), EnableBracketedPaste);
    while !app.finished {
        let mut drawn = drawn::Drawn::default();
        terminal.draw(|frame| drawn = view::draw(frame, app))?;
        app.drawn = drawn;
        wait_for_change(app, receiver);
        for message in receiver.try_iter().take(MESSAGES_A_FRAME) {
            app.receive(message);
        }
    }
    // Dropping it would complain aloud if the terminal has hung up.
    std::mem::forget(terminal);
    Ok(())
}

/// Replaces the hook of ratatui, which gives up the terminal at any panic. One in a job or in the handling of a
/// key becomes a message, and the workbench goes on. Only one that nothing catches ends it.
fn restore_terminal_at_a_fatal_panic(report_panic: PanicHook) {
    let owner = std::thread::current().id();
    std::panic::set_hook(Box::new(move |panic| {
        if std::thread::current().id() == owner && !panics::is_contained() {
            restore_terminal();
            report_panic(panic);
        }
    }));
}

pub(crate) fn run(start: Start) -> Result<()> {
    let (sender, receiver) = channel();
    let mut app = App::started(start, Depth::of_terminal(), sender.clone())?;
    let outcome = event_loop(&mut app, &sender, &receiver);
    restore_terminal();
    outcome.map_err(|cause| Error::new(ErrorKind::Io, format!("the terminal failed: {cause}")))
}

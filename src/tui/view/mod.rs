//! Drawing. Each view reads the app and changes nothing; what it put where goes into [`Drawn`].

mod bars;
mod check;
mod dialog;
mod gamut;
mod inks;
mod matching;
mod optimise;
mod patches;
mod picture;
mod proof;
mod raster;
mod shading;
mod widgets;

use super::app::App;
use crate::tui::drawn::Drawn;
use crate::tui::terms::Tab;
use crate::wording::{is_obeyed, printable};
use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::widgets::Widget;

// The smallest window that the views are drawn in.
const LEAST_WIDTH: u16 = 60;
const LEAST_HEIGHT: u16 = 16;

/// A frame in the making.
struct Screen<'a> {
    app: &'a App,
    buffer: &'a mut Buffer,
    drawn: Drawn,
}

pub(super) fn draw(frame: &mut Frame, app: &App) -> Drawn {
    let area = frame.area();
    let mut screen = Screen {
        app,
        buffer: frame.buffer_mut(),
        drawn: Drawn { tops: app.drawn.tops.clone(), ..Drawn::default() },
    };
    if area.width < LEAST_WIDTH || area.height < LEAST_HEIGHT {
        screen.message(area, "The workbench needs a larger window: 80 × 24 is comfortable. q quits.");
        return screen.drawn;
    }
    let [head, body, foot] =
        Layout::vertical([Constraint::Length(2), Constraint::Fill(1), Constraint::Length(3)]).areas(area);
    match app.tab {
        Tab::Inks => screen.inks(body),
        Tab::Gamut => screen.gamut(body),
        Tab::Optimise => screen.optimise(body),
        Tab::Check => screen.check(body),
        Tab::Patches => screen.patches(body),
        Tab::Match => screen.matching(body),
    }
    screen.header(head);
    if let Some(dialog) = &app.dialog {
        screen.drawn.targets.clear();
        screen.drawn.slices.clear();
        screen.dialog(head.union(body), dialog);
    }
    screen.footer(foot);
    make_printable(screen.buffer);
    screen.drawn
}

/// Whatever way a name took to the screen, nothing in it reaches the terminal as a command.
fn make_printable(buffer: &mut Buffer) {
    for cell in &mut buffer.content {
        if cell.symbol().chars().any(is_obeyed) {
            let symbol = printable(cell.symbol());
            cell.set_char(symbol.chars().next().unwrap_or(' '));
        }
    }
}

impl Screen<'_> {
    fn put(&mut self, widget: impl Widget, area: Rect) {
        widget.render(area.intersection(self.buffer.area), self.buffer);
    }
}

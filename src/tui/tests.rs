//! Snapshots of the views, and what must hold between the app and its background work.

use super::app::Message;
use super::dialog::Dialog;
use super::terms::{Tab, Tone};
use super::{App, Start, view};
use crate::model::InkSet;
use crate::terminal::Depth;
use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use std::sync::mpsc::{Receiver, channel};

struct Session {
    app: App,
    receiver: Receiver<Message>,
}

impl Session {
    fn new() -> Self {
        let library = InkSet::open(&["cmyk"], &Default::default()).unwrap();
        let (sender, receiver) = channel();
        let start = Start {
            library,
            picked: None,
            sources: vec!["cmyk".into()],
            space: Default::default(),
            seed: 0,
            reading: Default::default(),
        };
        Self { app: App::started(start, Depth::None, sender).unwrap(), receiver }
    }

    fn keys(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            let code = match key {
                '\r' => KeyCode::Enter,
                '\x1b' => KeyCode::Esc,
                _ => KeyCode::Char(key),
            };
            self.app.receive(Message::Input(Event::Key(code.into())));
        }
        self
    }

    fn settle(&mut self) -> &mut Self {
        while !self.app.workers.is_idle() {
            self.app.receive(self.receiver.recv().unwrap());
        }
        self
    }

    fn screen(&self, [width, height]: [u16; 2]) -> String {
        let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
        let buffer = terminal.draw(|frame| _ = view::draw(frame, &self.app)).unwrap().buffer.clone();
        let line = |y: u16| {
            (0..width).map(|x| buffer[(x, y)].symbol()).collect::<String>().trim_end().to_owned() + "\n"
        };
        (0..height).map(line).collect()
    }
}

/// The last digits, and so some pixels, depend on the instruction set. The views are drawn from
/// results of the one level that every x86-64 machine has.
#[test]
#[cfg(target_arch = "x86_64")]
fn each_view_at_two_sizes() {
    let mut session = Session::new();
    session.settle().keys("pjjjj 3---\r").settle().keys("4\r").settle().keys("5").settle().keys("6").settle();
    let results = &mut session.app.results;
    results.order.as_mut().unwrap().seconds = 0.25;
    let found = results.verification.as_mut().unwrap();
    found.exhaustive.seconds = 1.0;
    found.pss.sampling.seconds = 0.002;
    found.refined.sampling.seconds = 0.05;
    for (key, tab) in ('1'..).zip(Tab::ALL) {
        session.keys(&key.to_string());
        for size in [[80, 24], [200, 50]] {
            insta::assert_snapshot!(format!("{tab:?}-{}x{}", size[0], size[1]), session.screen(size));
        }
        // No size, with or without a dialog, may break a view.
        for dialog in ["", "?", "e", "o", "s"] {
            for size in [[0, 0], [1, 1], [60, 16], [61, 90], [141, 39], [300, 17]] {
                assert_eq!(session.keys(dialog).screen(size).lines().count(), usize::from(size[1]));
                session.app.dialog = None;
            }
        }
    }
}

#[test]
fn a_stale_result_never_replaces_a_newer_one() {
    let mut session = Session::new();
    let stale: Vec<Message> = session.receiver.iter().take(2).collect();
    session.keys("jjjj ").settle();
    assert!(stale.into_iter().all(|message| !session.app.receive(message)));
    let sketch = session.app.results.sketch.as_ref().unwrap();
    assert!(sketch.inks.len() == 5 && !sketch.provisional);
}

#[test]
fn a_first_picture_is_marked_provisional_until_it_is_refined() {
    let mut session = Session::new();
    session.app.receive(session.receiver.recv().unwrap());
    assert!(session.screen([80, 24]).contains("provisional"));
    assert!(!session.settle().screen([80, 24]).contains("provisional"));
}

#[test]
fn escape_drops_a_check_and_keeps_a_searchs_best_so_far() {
    let mut session = Session::new();
    session.settle().keys("4a3\r\x1b").settle();
    assert!(session.app.results.verification.is_none() && session.app.dialog.is_none());
    assert_eq!(session.app.results.optimization.as_ref().unwrap().stopped, crate::study::Stop::Interrupted);
}

#[test]
fn random_keys_break_nothing() {
    use rand::SeedableRng;
    use rand::seq::IndexedRandom;
    let mut session = Session::new();
    let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(0);
    // Keys that open or write files are left out.
    let keys: Vec<char> = "123456  jjkhlgG+-/tv[]axnrcpuUmeDL?\r\x1b\x1b".chars().collect();
    for _ in 0..400 {
        let key = *keys.choose(&mut rng).unwrap();
        session.keys(&key.to_string());
        session.app.dialog.take_if(|dialog| matches!(dialog, Dialog::Name { .. } | Dialog::Picker(_)));
        while let Ok(message) = session.receiver.try_recv() {
            session.app.receive(message);
        }
        assert!(session.screen([80, 24]).contains("Esc") || session.screen([80, 24]).contains("q quit"));
    }
    session.app.workers.stop_requested();
}

#[test]
fn a_notice_waits_for_typing_to_end_and_then_swallows_no_key() {
    let mut session = Session::new();
    session.settle().keys("/c").app.tell_when_free(Tone::Good, "Done", vec!["It is written.".into()]);
    assert!(session.keys("yan").app.dialog.is_none() && session.app.filter == "cyan");
    assert!(session.keys("\r").screen([80, 24]).contains("It is written."));
    assert!(session.keys("2").app.dialog.is_none() && session.app.tab == Tab::Gamut);
}

#[test]
fn unsaved_work_is_asked_about_whatever_was_begun_before() {
    let mut session = Session::new();
    // As after a `q` while a file is being written.
    session.settle().app.quitting = true;
    assert!(!session.keys(" ").settle().app.finished);
    let interrupt = || Message::Input(Event::Key(KeyEvent::new(KeyCode::Char('c'), KeyModifiers::CONTROL)));
    session.keys("o").app.receive(interrupt());
    assert!(!session.app.finished);
    session.app.receive(interrupt());
    assert!(session.app.finished);
}

#[test]
fn each_slice_fills_its_pane_at_any_size_and_shape() {
    let mut session = Session::new();
    session.settle().keys("6").settle();
    let mut slices = 0;
    for (view, [width, height]) in ["1", "2", "3", "4", "5", "6"].into_iter().flat_map(|view| {
        [[80, 24], [100, 60], [120, 36], [160, 45], [200, 50], [300, 30], [320, 90]].map(|size| (view, size))
    }) {
        let (mut terminal, mut drawn) = (Terminal::new(TestBackend::new(width, height)).unwrap(), None);
        session.keys(view);
        terminal.draw(|frame| drawn = Some(view::draw(frame, &session.app))).unwrap();
        let (low, high) = session.app.results.sketch.as_ref().unwrap().solid.bounds();
        let widest = (0..3).map(|axis| high[axis] - low[axis]).fold(0.0, f64::max);
        for (_, scale) in drawn.unwrap().slices {
            let shorter_side = scale.pixel * f64::from(scale.area.width.min(2 * scale.area.height));
            assert!(shorter_side < 1.5 * widest, "view {view} at {width} × {height} spans {shorter_side}");
            slices += 1;
        }
    }
    assert!(slices > 14);
}

#[test]
fn every_setting_can_be_seen_in_the_smallest_window() {
    let mut session = Session::new();
    session.settle().keys("e");
    assert!(session.screen([80, 24]).contains("Substrate"));
    assert!(session.keys(&"j".repeat(19)).screen([80, 24]).contains("Also on"));
}

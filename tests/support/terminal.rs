//! The real binary in a pseudo-terminal.

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(90);

pub struct Terminal {
    parser: vt100::Parser,
    /// Every byte that the program has sent.
    pub sent: Vec<u8>,
    output: Receiver<Vec<u8>>,
    input: Box<dyn Write + Send>,
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
}

fn size([cols, rows]: [u16; 2]) -> PtySize {
    PtySize { rows, cols, ..PtySize::default() }
}

impl Terminal {
    pub fn start(folder: &super::Folder, line: &str, extent: [u16; 2], variables: &[(&str, &str)]) -> Self {
        let pair = native_pty_system().openpty(size(extent)).unwrap();
        let mut command = CommandBuilder::new(super::BINARY);
        command.args(super::words(line));
        command.cwd(folder.path(""));
        [("TERM", "xterm-256color"), ("COLORTERM", "truecolor"), ("NO_COLOR", "")]
            .iter()
            .chain(variables)
            .for_each(|(name, value)| command.env(name, value));
        let child = pair.slave.spawn_command(command).unwrap();
        let ((sender, output), mut reader) = (channel(), pair.master.try_clone_reader().unwrap());
        std::thread::spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            while let Ok(count @ 1..) = reader.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        let (parser, input) = (
            vt100::Parser::new(extent[1].try_into().unwrap(), extent[0].try_into().unwrap(), 0),
            pair.master.take_writer().unwrap(),
        );
        Self { parser, sent: Vec::new(), output, input, master: pair.master, child }
    }

    pub fn keys(&mut self, keys: &str) -> &mut Self {
        self.input.write_all(keys.as_bytes()).and_then(|()| self.input.flush()).unwrap();
        self
    }

    pub fn resize(&mut self, extent: [u16; 2]) -> &mut Self {
        self.parser.screen_mut().set_size(extent[1].try_into().unwrap(), extent[0].try_into().unwrap());
        self.master.resize(size(extent)).unwrap();
        self
    }

    /// Takes in the next output. False if none comes in time.
    pub fn receive(&mut self, within: Duration) -> bool {
        let Ok(bytes) = self.output.recv_timeout(within) else { return false };
        self.parser.process(&bytes);
        self.sent.extend(bytes);
        true
    }

    pub fn screen(&self) -> String {
        self.parser.screen().contents()
    }

    #[track_caller]
    pub fn until(&mut self, holds: impl Fn(&str) -> bool) -> &mut Self {
        while !holds(&self.screen()) {
            assert!(self.receive(PATIENCE), "the screen stays:\n{}", self.screen());
        }
        self
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        self.until(|screen| screen.contains(text))
    }

    pub fn process_id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    /// Waits for the end, which must be a success that leaves the terminal as it was.
    #[track_caller]
    pub fn ends_restored(&mut self) {
        while self.receive(PATIENCE) {}
        assert!(
            self.child.try_wait().unwrap().or_else(|| self.child.wait().ok()).unwrap().success(),
            "{}",
            self.screen()
        );
        let screen = self.parser.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        #[cfg(unix)]
        assert!(format!("{:?}", self.master.get_termios().unwrap().local_flags).contains("ICANON"));
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}

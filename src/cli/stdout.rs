//! Standard output. To write much into a pipe takes as long as to make it, so another thread does that.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

/// A write of this many octets shows that the output is long.
const LONG_WRITE: usize = 32 << 10;
/// How many writes may be waiting.
const MOST_WAITING: usize = 4;
/// With a pipe of the usual 64 KiB, this process and the next take turns instead of working side by side.
#[cfg(target_os = "linux")]
const PIPE_BYTES: usize = 512 << 10;

/// A failure of a long write shows at a later write or flush, and at every one after that.
#[derive(Default)]
pub(super) struct Stdout {
    /// It is started by the first long write.
    writer: Option<Writer>,
}

struct Writer {
    to_write: Sender<Vec<u8>>,
    written: Receiver<io::Result<Vec<u8>>>,
    waiting: usize,
    /// Text has been lost. Callers that only flush along the way count on hearing of it again.
    failure: Option<io::Error>,
}

impl Writer {
    fn start() -> Option<Self> {
        // It fails if the output is no pipe.
        #[cfg(target_os = "linux")]
        let _ = rustix::pipe::fcntl_setpipe_size(io::stdout(), PIPE_BYTES);
        let ((to_write, texts), (results, written)) = (mpsc::channel(), mpsc::channel());
        let write = move |text: Vec<u8>| results.send(io::stdout().write_all(&text).map(|()| text));
        thread::Builder::new().spawn(move || texts.into_iter().try_for_each(write)).ok()?;
        Some(Self { to_write, written, waiting: 0, failure: None })
    }

    /// Waits until at most so many writes are waiting. Returns the buffer of the last that ended meanwhile.
    fn wait(&mut self, most: usize) -> io::Result<Vec<u8>> {
        let mut buffer = Vec::new();
        while self.waiting > most && self.failure.is_none() {
            self.waiting -= 1;
            match self.written.recv().map_err(io::Error::other).flatten() {
                Ok(written) => buffer = written,
                Err(error) => self.failure = Some(error),
            }
        }
        match &self.failure {
            Some(error) => Err(io::Error::new(error.kind(), error.to_string())),
            None => Ok(buffer),
        }
    }

    fn write(&mut self, text: &[u8]) -> io::Result<()> {
        let mut buffer = self.wait(MOST_WAITING - 1)?;
        text.clone_into(&mut buffer);
        self.waiting += 1;
        self.to_write.send(buffer).map_err(io::Error::other)
    }
}

impl Write for Stdout {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        if self.writer.is_none() && text.len() >= LONG_WRITE {
            self.writer = Writer::start();
        }
        match &mut self.writer {
            Some(writer) => writer.write(text).map(|()| text.len()),
            None => io::stdout().write(text),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        if let Some(writer) = &mut self.writer {
            writer.wait(0)?;
        }
        io::stdout().flush()
    }
}

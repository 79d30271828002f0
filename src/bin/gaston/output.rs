//! Where results go. A file is replaced in one step, and only when `commit` says so.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::run::{Failure, Watch, note};

enum Target {
    /// Standard output, a pipe or a device.
    InPlace(Box<dyn Write>),
    /// A new file beside the one that it will replace.
    Beside(NamedTempFile, PathBuf),
    /// A new file elsewhere, to be copied over a file whose folder is not writable.
    Elsewhere(File, File),
}

pub struct Output {
    target: Target,
    name: String,
}

impl Output {
    /// Standard output for `None` or `-`. None of `inputs` may be the file that is replaced.
    pub fn open(path: Option<&Path>, inputs: &[&Path]) -> Result<Self, Failure> {
        let Some(path) = path.filter(|&path| path != Path::new("-") && path != Path::new("/dev/stdout"))
        else {
            return Ok(Self {
                target: Target::InPlace(Box::new(io::stdout())),
                name: "standard output".into(),
            });
        };
        let name = path.display().to_string();
        if path
            .extension()
            .is_some_and(|extension| ["gz", "xz", "bz2", "zst"].iter().any(|packed| extension == *packed))
        {
            note(&format!("{name} will not be compressed; for that, pipe the output and name its --format"));
        }
        let target = Target::open(path, inputs).map_err(|error| Failure::writing(&name, &error))?;
        Ok(Self { target, name })
    }

    /// Names this output in an error of writing to it.
    pub fn failure(&self, error: &io::Error) -> Failure {
        Failure::writing(&self.name, error)
    }

    pub fn commit(self) -> Result<(), Failure> {
        let result = match self.target {
            Target::InPlace(mut stream) => stream.flush(),
            Target::Beside(file, path) => file.persist(path).map(drop).map_err(|error| error.error),
            Target::Elsewhere(mut new, mut old) => new
                .rewind()
                .and_then(|()| io::copy(&mut new, &mut old))
                .and_then(|length| old.set_len(length)),
        };
        result.map_err(|error| Failure::writing(&self.name, &error))
    }
}

impl Target {
    fn open(path: &Path, inputs: &[&Path]) -> io::Result<Self> {
        let is_descriptor = ["/dev/stderr", "/dev/fd", "/proc"].iter().any(|start| path.starts_with(start));
        let existing = match fs::metadata(path) {
            Ok(metadata) if is_descriptor || !metadata.is_file() => {
                return Ok(Self::InPlace(Box::new(OpenOptions::new().append(true).open(path)?)));
            }
            // Opening it checks that we may write to it.
            Ok(_) => Some(OpenOptions::new().write(true).open(path)?),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        // A link stays a link, even if what it names does not exist yet.
        let mut path = std::path::absolute(path)?;
        while let Ok(next) = fs::read_link(&path) {
            path.set_file_name(next);
        }
        if fs::canonicalize(&path).is_ok_and(|path| {
            inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == path))
        }) {
            return Err(io::Error::other("it is also an input"));
        }
        crate::run::cancel_on_signals();
        let mut builder = tempfile::Builder::new();
        let created =
            builder.prefix(".gaston-").make_in(path.parent().unwrap_or(&path), |path| File::create_new(path));
        match (created, existing) {
            (Ok(file), existing) => {
                if let Some(existing) = existing {
                    file.as_file().set_permissions(existing.metadata()?.permissions())?;
                }
                Ok(Self::Beside(file, path))
            }
            (Err(_), Some(existing)) => Ok(Self::Elsewhere(tempfile::tempfile()?, existing)),
            (Err(error), None) => Err(error),
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.target {
            Target::InPlace(stream) => stream.write(bytes),
            Target::Beside(file, _) => file.as_file_mut().write(bytes),
            Target::Elsewhere(file, _) => file.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        if let Target::InPlace(stream) = &mut self.target { stream.flush() } else { Ok(()) }
    }
}

/// Lets Ctrl-C end a long write.
pub struct Watched<'a>(pub &'a mut Output, pub &'a mut Watch);

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.1.share(1.0).is_break() { Err(io::Error::other("interrupted")) } else { self.0.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

//! What can go wrong, by the exit code that it earns.

use std::io;

/// The reason why an operation gave no result. Its text is a message for the user.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The answer is no: a term differs, no equation fits, a puzzle has no single solution.
    #[error("{0}")]
    Negative(String),
    /// Bad arguments or input.
    #[error("{0}")]
    Input(String),
    /// A job or an input past a limit of size.
    #[error("{0}")]
    TooLarge(String),
    /// A failure to read or write.
    #[error("{action}: {}", reason(source))]
    Io {
        /// What failed, such as `cannot write b172555.txt`.
        action: String,
        /// The system's reason.
        source: io::Error,
    },
    /// Damaged or missing data, or a result that failed its check.
    #[error("{0}")]
    Damaged(String),
    /// The run stopped early, and running it again carries on.
    #[error("{0}")]
    Stopped(String),
}

/// A result whose error is an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// The exit code of the command line for this error.
    pub fn exit_code(&self) -> u8 {
        match self {
            Error::Negative(_) => 1,
            Error::Input(_) | Error::TooLarge(_) => 2,
            Error::Io { .. } | Error::Damaged(_) => 74,
            Error::Stopped(_) => 75,
        }
    }

    pub(crate) fn cancelled() -> Self {
        Error::Stopped("the count was cancelled".into())
    }

    pub(crate) fn io(action: impl Into<String>, source: io::Error) -> Self {
        Error::Io {
            action: action.into(),
            source,
        }
    }
}

/// The system's reason in its own words, without the number of the error.
pub(crate) fn reason(cause: &io::Error) -> String {
    use io::ErrorKind::{AlreadyExists, NotFound, UnexpectedEof};
    let text = cause.to_string();
    match cause.kind() {
        // An error made from its kind alone has words that no user knows.
        kind if text != kind.to_string() => {
            let words = text.split(" (os error ").next();
            words.unwrap_or_default().to_owned()
        }
        NotFound => "No such file or directory".into(),
        AlreadyExists => "File exists".into(),
        UnexpectedEof => "it ends too soon".into(),
        _ => text,
    }
}

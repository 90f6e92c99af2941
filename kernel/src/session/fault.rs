//! A failure that has no place in the text yet.

/// Why a value was not computed.
#[derive(Debug)]
pub enum Fault {
    Message(String),
    /// It is too much work for a sketch.
    TooLong,
}

pub type Fallible<T> = Result<T, Fault>;

impl Fault {
    pub fn message(self) -> String {
        if let Self::Message(message) = self { message } else { "this was not computed".to_owned() }
    }
}

impl<T: ToString> From<T> for Fault {
    fn from(message: T) -> Self {
        Self::Message(message.to_string())
    }
}

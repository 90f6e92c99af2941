//! Messages as frames: signing, checking, and dropping replays.

use std::collections::HashSet;
use std::time::{Duration, SystemTime};

use bytes::Bytes;
use hmac::{Hmac, Mac};
use serde_json::{Value, json};
use sha2::Sha256;
use uuid::Uuid;

/// 5.5 asks for an XPUB socket, on which one stalled subscriber would hold up the others.
pub const VERSION: &str = "5.4";
const DELIMITER: &[u8] = b"<IDS|MSG>";
/// A message whose date is older than this, or still to come, was dated by another clock than ours.
const LONGEST_JOURNEY: Duration = Duration::from_secs(1);

pub struct Request {
    pub identities: Vec<Bytes>,
    pub header: Value,
    pub content: Value,
    /// When the client sent it, as far as that is known.
    pub sent: SystemTime,
}

fn time_of_sending(header: &Value) -> SystemTime {
    let arrival = SystemTime::now();
    let date = header["date"].as_str().and_then(|date| humantime::parse_rfc3339(date).ok());
    date.filter(|&date| arrival.duration_since(date).is_ok_and(|journey| journey < LONGEST_JOURNEY)).unwrap_or(arrival)
}

impl Request {
    pub fn kind(&self) -> &str {
        self.header["msg_type"].as_str().unwrap_or_default()
    }
}

pub struct Wire {
    /// `None` if the key is empty.
    key: Option<Hmac<Sha256>>,
    session: String,
    /// Every signature that was accepted.
    seen: HashSet<Vec<u8>>,
}

impl Wire {
    pub fn new(key: &str) -> Self {
        let key = (!key.is_empty()).then(|| Hmac::new_from_slice(key.as_bytes()).expect("HMAC takes any key"));
        Self { key, session: Uuid::new_v4().to_string(), seen: HashSet::new() }
    }

    fn digest(&self, parts: &[Bytes]) -> Option<Hmac<Sha256>> {
        self.key.clone().map(|key| parts.iter().fold(key, Mac::chain_update))
    }

    /// `None` for a message that is malformed, wrongly signed or replayed.
    pub fn decode(&mut self, frames: Vec<Bytes>) -> Option<Request> {
        let (identities, rest) = frames.split_at(frames.iter().position(|frame| frame == DELIMITER)?);
        let (signature, parts) = (rest.get(1)?, rest.get(2..6)?);
        if let Some(digest) = self.digest(parts) {
            let signature = hex::decode(signature).ok()?;
            // This comparison takes constant time.
            digest.verify_slice(&signature).ok()?;
            self.seen.insert(signature).then_some(())?;
        }
        let [header, content] =
            [0, 3].map(|i| serde_json::from_slice::<Value>(&parts[i]).ok().filter(Value::is_object));
        let header = header.filter(|header| header["msg_type"].is_string())?;
        Some(Request { identities: identities.to_vec(), sent: time_of_sending(&header), header, content: content? })
    }

    pub fn encode(
        &self,
        route: Vec<Bytes>,
        kind: &str,
        parent: &Value,
        metadata: &Value,
        content: &Value,
    ) -> Vec<Bytes> {
        let date = humantime::format_rfc3339_micros(SystemTime::now()).to_string();
        let header = json!({"msg_id": Uuid::new_v4().to_string(), "session": self.session, "username": "curvetop", "date": date, "msg_type": kind, "version": VERSION});
        let parts = [&header, parent, metadata, content].map(|part| Bytes::from(part.to_string()));
        let signature =
            self.digest(&parts).map(|digest| hex::encode(digest.finalize().into_bytes())).unwrap_or_default();
        route.into_iter().chain([Bytes::from_static(DELIMITER), signature.into()]).chain(parts).collect()
    }
}

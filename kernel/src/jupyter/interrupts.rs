//! Which cell an interrupt is for. It travels apart from the requests, and may overtake one or fall
//! behind, so the order of sending decides: it stops one cell that was sent before it.

use std::time::SystemTime;

use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

/// Takes the moment at which each interrupt was sent.
pub type Interrupter = UnboundedSender<SystemTime>;

pub struct Interrupts(UnboundedReceiver<SystemTime>);

pub fn channel() -> (Interrupter, Interrupts) {
    let (sender, receiver) = unbounded_channel();
    (sender, Interrupts(receiver))
}

impl Interrupts {
    /// Whether an interrupt for the cell sent at this moment has come already.
    pub fn take(&mut self, cell: SystemTime) -> bool {
        while let Ok(sent) = self.0.try_recv() {
            if sent >= cell {
                return true;
            }
        }
        false
    }

    /// Waits for an interrupt for the cell sent at this moment.
    pub async fn wait(&mut self, cell: SystemTime) {
        while self.0.recv().await.is_some_and(|sent| sent < cell) {}
    }
}

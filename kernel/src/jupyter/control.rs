//! Interrupts and shutdown, by message, by signal, or because the parent has gone.

use std::time::{Duration, SystemTime};

use serde_json::json;
use tokio::signal::unix::{Signal, SignalKind, signal};

use super::interrupts::Interrupter;
use super::sockets::{Channel, Publisher};
use super::wire::Request;

pub struct Signals {
    interrupt: Signal,
    terminate: Signal,
}

impl Signals {
    pub fn catch() -> Result<Self, String> {
        let catch = |kind| signal(kind).map_err(|error| format!("cannot catch signals: {error}"));
        Ok(Self { interrupt: catch(SignalKind::interrupt())?, terminate: catch(SignalKind::terminate())? })
    }
}

/// Whether the process that Jupyter names as the parent has ended.
#[allow(unsafe_code)]
fn is_orphan(first_parent: u32) -> bool {
    let Some(named) =
        std::env::var("JPY_PARENT_PID").ok().and_then(|pid| pid.parse::<i32>().ok()).filter(|&pid| pid > 1)
    else {
        return false;
    };
    if named as u32 == first_parent {
        return std::os::unix::process::parent_id() != first_parent;
    }
    // SAFETY: signal 0 sends nothing; it only asks whether the process exists.
    let is_missing = unsafe { libc::kill(named, 0) } != 0;
    is_missing && std::io::Error::last_os_error().raw_os_error() == Some(libc::ESRCH)
}

pub fn acknowledge_shutdown(channel: &Channel, publisher: &Publisher, request: &Request) {
    let content = json!({"status": "ok", "restart": request.content["restart"] == true});
    channel.reply(request, &content);
    publisher.publish(request, "shutdown_reply", &content);
}

/// Returns when the kernel is to end.
pub async fn serve(mut channel: Channel, publisher: Publisher, interrupter: Interrupter, mut signals: Signals) {
    let (first_parent, mut clock) =
        (std::os::unix::process::parent_id(), tokio::time::interval(Duration::from_secs(1)));
    loop {
        tokio::select! {
            Some(request) = channel.requests.recv() => {
                let _busy = publisher.busy(&request);
                match request.kind() {
                    "shutdown_request" => return acknowledge_shutdown(&channel, &publisher, &request),
                    "kernel_info_request" => channel.reply(&request, &super::kernel_info()),
                    "interrupt_request" => {
                        let _ = interrupter.send(request.sent);
                        channel.reply(&request, &json!({"status": "ok"}));
                    }
                    _ => (),
                }
            }
            _ = signals.interrupt.recv() => drop(interrupter.send(SystemTime::now())),
            _ = signals.terminate.recv() => return,
            _ = clock.tick() => if is_orphan(first_parent) { return },
        }
    }
}

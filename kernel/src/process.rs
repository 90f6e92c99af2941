//! Child processes of this program, and the caps that they put on themselves. FLINT cannot be
//! interrupted, so whatever may have to be stopped runs in one.

use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

/// This program with one of its hidden commands, and pipes to its input and output.
pub fn child(name: &str) -> std::io::Result<Command> {
    // On Linux this name holds even after the program has been replaced by a newer one.
    let program = if cfg!(target_os = "linux") { "/proc/self/exe".into() } else { std::env::current_exe()? };
    let mut command = Command::new(program);
    // A group of its own keeps a SIGINT for the parent away from it.
    command.arg0("curvetop").arg(name).process_group(0).stdin(Stdio::piped()).stdout(Stdio::piped());
    Ok(command)
}

/// Zero is no cap. A process that dies of it leaves no core file.
#[allow(unsafe_code)]
pub fn cap_memory(megabytes: u64) {
    let cap = |resource, bytes| {
        // SAFETY: the pointer is to a whole `rlimit`. If a lower cap is in force, this fails and it stays.
        unsafe { libc::setrlimit(resource, &libc::rlimit { rlim_cur: bytes, rlim_max: bytes }) };
    };
    cap(libc::RLIMIT_CORE, 0);
    if megabytes > 0 {
        cap(libc::RLIMIT_DATA, megabytes << 20);
    }
}

//! Child processes of this program, and the caps that they put on themselves. FLINT cannot be
//! interrupted, so whatever may have to be stopped runs in one.

use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::Duration;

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

/// The system kills the process when it has computed for this long.
#[allow(unsafe_code)]
pub fn cap_processor_time(seconds: u64) {
    // SAFETY: as in `cap_memory`.
    unsafe { libc::setrlimit(libc::RLIMIT_CPU, &libc::rlimit { rlim_cur: seconds, rlim_max: seconds }) };
}

/// The system ends the process after this much more processor time, unless this is called again.
/// Zero is never.
#[allow(unsafe_code)]
pub fn end_after(time: Duration) {
    let timeval = |time: Duration| libc::timeval { tv_sec: time.as_secs() as _, tv_usec: time.subsec_micros() as _ };
    let timer = libc::itimerval { it_interval: timeval(Duration::ZERO), it_value: timeval(time) };
    // SAFETY: the pointer is to a whole `itimerval`, and the old timer is not asked for. No handler
    // runs: SIGPROF ends a process by default.
    unsafe { libc::setitimer(libc::ITIMER_PROF, &timer, std::ptr::null_mut()) };
}

/// For a thread that only waits. It may be woken late, and would then hand a SIGINT on late too.
#[allow(unsafe_code)]
pub fn leave_interrupts_to_other_threads() {
    let mut signals = std::mem::MaybeUninit::uninit();
    // SAFETY: `sigemptyset` fills the set before the others read it, and the old mask is not asked for.
    unsafe {
        libc::sigemptyset(signals.as_mut_ptr());
        libc::sigaddset(signals.as_mut_ptr(), libc::SIGINT);
        libc::pthread_sigmask(libc::SIG_BLOCK, signals.as_ptr(), std::ptr::null_mut());
    }
}

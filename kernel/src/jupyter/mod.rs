//! The Jupyter kernel, in layers: `wire` (signed messages), `sockets`, `shell`, `control` and `widgets` (the
//! requests), and `supervisor`, which runs cells in a `worker` process. Only the worker knows curves.

mod bundle;
mod control;
mod interrupts;
mod outputs;
mod papermill;
mod pipe;
mod shell;
mod sockets;
mod supervisor;
mod widgets;
mod wire;
pub mod worker;

use std::path::Path;

use serde_json::{Value, json};

pub fn serve(connection_file: &Path) -> Result<(), String> {
    let read = std::fs::read(connection_file)
        .map_err(|error| error.to_string())
        .and_then(|bytes| serde_json::from_slice(&bytes).map_err(|error| error.to_string()));
    let connection: Value = read.map_err(|error| format!("cannot read {}: {error}", connection_file.display()))?;
    let caps = supervisor::Caps::from_environment()?;
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(|error| error.to_string())?;
    runtime.block_on(async {
        let (interrupter, interrupts) = interrupts::channel();
        let signals = control::Signals::catch()?;
        let (shell, control, publisher) = sockets::bind(&connection).await?;
        let ((comms, shell), (opener, openings)) = (shell.split_off_comms(), tokio::sync::mpsc::unbounded_channel());
        // When one ends the others are dropped, and the workers are killed with them.
        tokio::select! {
            () = shell::Shell::new(shell, publisher.clone(), supervisor::Supervisor::new(caps, interrupts), opener).serve() => (),
            _ = widgets::serve(comms, publisher.clone(), openings, caps) => (),
            () = control::serve(control, publisher, interrupter, signals) => (),
        }
        // Closing a socket does not flush it.
        tokio::time::sleep(std::time::Duration::from_millis(50)).await;
        Ok(())
    })
}

fn kernel_info() -> Value {
    let version = env!("CARGO_PKG_VERSION");
    json!({
        "status": "ok",
        "protocol_version": wire::VERSION,
        "implementation": "curvetop",
        "implementation_version": version,
        "language_info": {
            "name": "curvetop",
            "version": version,
            "mimetype": "text/x-curvetop",
            "file_extension": ".curve",
            // The nearest that are bundled: the same comments, numbers, strings and operators.
            "codemirror_mode": "python",
            "pygments_lexer": "python",
        },
        "banner": format!("curvetop {version}: algebraic curves with their proved topology. Try y^2 = x^3 + x^2, or help."),
        "help_links": [],
        "debugger": false,
    })
}

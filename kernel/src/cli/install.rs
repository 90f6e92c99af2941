//! Registering the kernel and the language server. The files are those of the wheel, with this
//! program's own path put in.

use std::env;
use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::Value;

const KERNEL: &str = include_str!("../../data/data/share/jupyter/kernels/curvetop/kernel.json");
const SERVER: &str = include_str!("../../data/data/etc/jupyter/jupyter_server_config.d/curvetop.json");

#[derive(Args)]
#[group(multiple = false)]
pub struct Place {
    /// For this user (the default)
    #[arg(long)]
    user: bool,
    /// For the active Python environment
    #[arg(long)]
    sys_prefix: bool,
    /// Under DIR/share/jupyter and DIR/etc/jupyter
    #[arg(long, value_name = "DIR")]
    prefix: Option<PathBuf>,
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

fn python_prefix() -> Result<PathBuf, String> {
    let asked = || {
        std::process::Command::new("python3")
            .args(["-c", "import sys; print(sys.prefix)"])
            .output()
            .ok()
            .filter(|output| output.status.success())
    };
    let found = variable("VIRTUAL_ENV")
        .or_else(|| variable("CONDA_PREFIX"))
        .or_else(|| Some(String::from_utf8(asked()?.stdout).ok()?.trim_end().into()));
    found.ok_or_else(|| "no Python environment was found; activate one, or give --prefix DIR".to_owned())
}

/// Jupyter's directories for data and for configuration.
fn directories(place: &Place) -> Result<(PathBuf, PathBuf), String> {
    if let Some(prefix) = if place.sys_prefix { Some(python_prefix()?) } else { place.prefix.clone() } {
        return Ok((prefix.join("share/jupyter"), prefix.join("etc/jupyter")));
    }
    let home = variable("HOME").ok_or("HOME is not set; give --prefix DIR")?;
    let usual = if cfg!(target_os = "macos") {
        home.join("Library/Jupyter")
    } else {
        variable("XDG_DATA_HOME").unwrap_or(home.join(".local/share")).join("jupyter")
    };
    Ok((variable("JUPYTER_DATA_DIR").unwrap_or(usual), variable("JUPYTER_CONFIG_DIR").unwrap_or(home.join(".jupyter"))))
}

pub fn install(place: &Place) -> Result<(), String> {
    let program = env::current_exe().map_err(|error| format!("cannot find this program's own path: {error}"))?;
    let (data, config) = directories(place)?;
    write(&data.join("kernels/curvetop/kernel.json"), KERNEL, "/argv/0", &program)?;
    write(
        &config.join("jupyter_server_config.d/curvetop.json"),
        SERVER,
        "/LanguageServerManager/language_servers/curvetop/argv/0",
        &program,
    )
}

fn write(path: &Path, template: &str, pointer: &str, program: &Path) -> Result<(), String> {
    let mut document: Value = serde_json::from_str(template).expect("a template is JSON");
    *document.pointer_mut(pointer).expect("a template names the program") = program.to_string_lossy().into();
    let written = path
        .parent()
        .map_or(Ok(()), std::fs::create_dir_all)
        .and_then(|()| std::fs::write(path, format!("{document:#}\n")));
    written.map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    println!("wrote {}", path.display());
    Ok(())
}

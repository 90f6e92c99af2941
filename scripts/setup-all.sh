# What only ./check --all needs. It is sourced after setup.sh.

system_packages pandoc texlive-xetex texlive-pictures texlive-fonts-recommended texlive-plain-generic lmodern \
    fonts-dejavu-core poppler-utils

# The Rust notebook runs under evcxr, which reads the source of the standard library.
if command -v evcxr_jupyter >/dev/null; then
    EVCXR=$(command -v evcxr_jupyter)
else
    cargo install --locked --root target/tools evcxr_jupyter@0.22.0
    EVCXR=$PWD/target/tools/bin/evcxr_jupyter
fi
export EVCXR
debian_source() { ls -d /usr/src/rustc-*/library 2>/dev/null | tail -n 1; }
if [ ! -d "$(rustc --print sysroot)/lib/rustlib/src/rust/library" ]; then
    debian_source >/dev/null || rustup component add rust-src || system_packages rust-web-src
    if source_path=$(debian_source); then export RUST_SRC_PATH=$source_path; fi
fi

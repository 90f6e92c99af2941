# Shared by ./start and ./check, which source it from the top of the checkout.

# Installs the Debian packages that are missing. Elsewhere the README says what to install.
system_packages() {
    command -v apt-get >/dev/null || return 0
    local missing=() package as_root=()
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Makes .venv, with the packages of one requirements file, and activates it.
python_packages() {
    [ -x .venv/bin/pip ] || python3 -m venv .venv
    source .venv/bin/activate
    pip install --quiet --requirement "$1"
}

build() {
    command -v cargo >/dev/null || { echo "Rust 1.89 or later is needed; install it with rustup." >&2; exit 1; }
    system_packages build-essential m4 autoconf automake libtool python3-venv
    echo "Building. The first time this compiles GMP and FLINT, which takes 10 to 20 minutes on two cores."
    cargo build --release --locked
    export CURVETOP="${CARGO_TARGET_DIR:-$PWD/target}/release/curvetop"
}

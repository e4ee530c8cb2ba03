# What the scripts in this folder share. They are for Debian.

cache="${XDG_CACHE_HOME:-$HOME/.cache}/muster"
# Outside the checkout, so that a fresh clone does not build Bevy again.
export CARGO_TARGET_DIR="$cache/target"

install_packages() {
    if ! dpkg --status "$@" >/dev/null 2>&1; then
        local as_root=()
        [ "$(id -u)" = 0 ] || as_root=(sudo)
        "${as_root[@]}" apt-get update -qq
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y "$@" >/dev/null
    fi
}

# Runs a command with a compiler for wasm32. Where rustup cannot fetch the target, conda-forge has a compiler with it.
with_wasm() {
    local wasm="$cache/wasm"
    if [ -d "$wasm/lib/rustlib/wasm32-unknown-unknown" ] || ! rustup target add wasm32-unknown-unknown 2>/dev/null; then
        [ -x "$wasm/bin/cargo" ] || micromamba create --quiet --yes --prefix "$wasm" --channel conda-forge \
            rust=1.96.0 rust-std-wasm32-unknown-unknown=1.96.0
    fi
    PATH="$wasm/bin:$PATH" CARGO_TARGET_DIR="$cache/wasm-target" "$@"
}

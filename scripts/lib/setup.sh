# Sourced by every script: goes to the checkout, picks the target folder, and installs packages.
# shellcheck shell=bash

cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit 1
CHECKOUT=$PWD

# Building Bevy is slow, so all checkouts share one target folder.
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-${XDG_CACHE_HOME:-$HOME/.cache}/bevy_lightning/target}"
# Without this, the Vulkan loader prints an error each time that an app starts.
export XDG_RUNTIME_DIR="${XDG_RUNTIME_DIR:-${TMPDIR:-/tmp}}"

# A linker, the headers that Bevy's audio and gamepads need, and Vulkan with a software driver for machines that
# have no GPU.
BASE_PACKAGES=(gcc libc6-dev pkg-config libasound2-dev libudev-dev libvulkan1 mesa-vulkan-drivers)
# A sound server, through which a test records what a game plays, and a compiler that checks the shaders.
TEST_PACKAGES=(libasound2-plugins pulseaudio pulseaudio-utils glslang-tools)
# What Bevy loads at run time to open a window on X11.
WINDOW_PACKAGES=(libx11-6 libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0)

# The crates that are published.
CRATES=(lightning_core bevy_lightning bevy_lightning_audio bevy_lightning_led bevy_lightning_egui)

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    else
        command -v sudo >/dev/null || { echo "error: there is no sudo; run this as root: $*" >&2; exit 1; }
        sudo "$@"
    fi
}

# Installs those of the named Debian packages that are missing. Elsewhere it only names them.
need_packages() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        if [ "$(uname)" = Linux ]; then
            echo "This needs your system's equivalents of these Debian packages: $*" >&2
        fi
        return
    fi
    local package missing=()
    for package in "$@"; do
        dpkg-query -W -f='${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0

    echo "Installing missing system packages: ${missing[*]}" >&2
    as_root apt-get update -qq >&2
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

command -v cargo >/dev/null || { echo "error: this needs Rust 1.95 or later, from https://rustup.rs" >&2; exit 1; }

# Runs a cargo command that builds for Bevy 0.20. A compiler that is older than the one that Bevy asks for
# is told to try anyway.
cargo_for_0_20() {
    local wanted installed flags=()
    wanted=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$CHECKOUT/crates/bevy_0_20/Cargo.toml")
    installed=$(rustc --version | cut -d ' ' -f 2)
    if [ "$(printf '%s\n' "$wanted" "$installed" | sort -V | head -n 1)" != "$wanted" ]; then
        flags=(--ignore-rust-version)
    fi
    cargo "$1" ${flags[@]+"${flags[@]}"} "${@:2}"
}

# Runs a cargo command on all packages for Bevy 0.20, with a target folder of their own.
cargo_workspace_0_20() {
    CARGO_TARGET_DIR="$CARGO_TARGET_DIR/bevy-0.20" cargo_for_0_20 "$1" --locked --workspace \
        --manifest-path "$CHECKOUT/crates/bevy_0_20/Cargo.toml" "${@:2}"
}

# Sourced after setup.sh: cargo for another target, whether or not the toolchain has it.
# shellcheck shell=bash

TOOLS="$CARGO_TARGET_DIR/tools"
DEBIAN_RUST="$TOOLS/debian-rust"

# Debian's newer Rust can build the standard library for any target. It conflicts with Debian's
# rustup, so it is unpacked into the target folder and not installed.
unpack_debian_rust() {
    [ ! -e "$DEBIAN_RUST/ready" ] || return 0
    command -v apt-get >/dev/null || { echo "error: run \`rustup target add $1\` first" >&2; exit 1; }
    need_packages libcurl4 libsqlite3-0 libssh2-1 libedit2 libxml2 libz3-4
    # Stale package lists name an older Rust, which the mirrors no longer have.
    as_root apt-get update -qq >&2
    local names=(rustc-web cargo-web rust-web-src libstd-rust-web-dev) wanted package
    wanted='libstd-rust-web-[0-9.]+|libllvm[0-9]+|libgit2-[0-9.]+|libhttp-parser[0-9.]+|libmbed[a-z0-9-]+'
    package=$(apt-cache depends cargo-web | grep -Eo 'libgit2-[0-9.]+') ||
        { echo "error: apt offers no recent cargo-web; run \`rustup target add $1\` first" >&2; exit 1; }
    mapfile -t -O "${#names[@]}" names < <(
        apt-cache depends --recurse --important libstd-rust-web-dev "$package" | grep -Ex "$wanted" | sort -u
    )
    echo "The toolchain lacks $1, so this unpacks Debian's: ${names[*]}" >&2
    mkdir -p "$DEBIAN_RUST/packages"
    (cd "$DEBIAN_RUST/packages" && apt-get download -qq "${names[@]}" 2>&1 | grep -v 'unsandboxed' >&2 || true)
    for package in "${names[@]}"; do dpkg -x "$DEBIAN_RUST/packages/${package}"_*.deb "$DEBIAN_RUST"; done
    rm -r "$DEBIAN_RUST/packages"
    touch "$DEBIAN_RUST/ready"
}

# cross_cargo TARGET LIBRARIES COMMAND [ARGUMENTS], where LIBRARIES are those of Rust's own that it needs.
cross_cargo() {
    local target=$1 libraries=$2 command=$3 host
    if [ -d "$(rustc --print target-libdir --target "$target")" ]; then
        cargo "$command" --locked --target "$target" "${@:4}"
        return
    fi
    unpack_debian_rust "$target"
    host=$(rustc --print host-tuple)
    env LD_LIBRARY_PATH="$DEBIAN_RUST/usr/lib/$(gcc -print-multiarch):$DEBIAN_RUST/usr/lib" \
        RUSTC="$DEBIAN_RUST/usr/bin/rustc" RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR="$CARGO_TARGET_DIR/cross" \
        CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER="$(rustc --print sysroot)/lib/rustlib/$host/bin/rust-lld" \
        "$DEBIAN_RUST/usr/bin/cargo" "$command" --locked -Zbuild-std="$libraries" --target "$target" "${@:4}"
}

# Where cross_cargo puts what it builds for a target.
cross_folder() {
    if [ -d "$(rustc --print target-libdir --target "$1")" ]; then
        echo "$CARGO_TARGET_DIR/$1"
    else
        echo "$CARGO_TARGET_DIR/cross/$1"
    fi
}

need_node() {
    command -v node >/dev/null && command -v npm >/dev/null || need_packages nodejs npm
}

# Sourced after setup.sh by the scripts that build a game outside the checkout, as a user would.
# shellcheck shell=bash

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# These builds are unoptimised and have other Bevy features, so they get a folder of their own.
export CARGO_TARGET_DIR="$CARGO_TARGET_DIR/install"
export CARGO_PROFILE_DEV_DEBUG=false

# Sets the variables that differ between versions of Bevy, for 0.19 or 0.20.
choose_bevy() {
    bevy=$1
    case $bevy in
    0.19) manifests=$CHECKOUT/crates lock=$CHECKOUT/Cargo.lock suffix='' cargo=cargo ;;
    0.20) manifests=$CHECKOUT/crates/bevy_0_20 lock=$manifests/Cargo.lock suffix=_0_20 cargo=cargo_for_0_20 ;;
    *) echo "error: there are no packages for Bevy $bevy" >&2 && exit 1 ;;
    esac
}

# Makes a new game in $game from a source file. Its manifest ends with the lines on standard input.
new_game() {
    game=$(mktemp -d "$work/game.XXXX")
    mkdir "$game/src"
    cp "$1" "$game/src/main.rs"
    # The lock file only keeps the versions of other crates to those that are tested.
    cp "$lock" "$game/"
    cat >"$game/Cargo.toml" <<MANIFEST
[package]
name = "game"
edition = "2024"

[dependencies]
bevy = { version = "$bevy", default-features = false, features = ["std", "bevy_render", "bevy_core_pipeline"] }
MANIFEST
    cat >>"$game/Cargo.toml"
}

# Runs a cargo command in that game.
in_game() {
    (cd "$game" && $cargo "$@")
}

# Prints a dependency on one of our crates by its path. A second argument is added to it.
by_path() {
    echo "$1 = { package = \"$1$suffix\", path = \"$manifests/$1\"${2:+, $2} }"
}

#!/usr/bin/env bash
# Plays the tutorial's game on the current display, and saves its pictures. scripts/pictures calls it.
set -euo pipefail
game=$1 pictures=docs/pictures/tutorial
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p $pictures

# Casts once, after pressing a key if one is given, and keeps the brightest picture.
cast() {
    BEVY_ASSET_ROOT=$PWD "$game" >/dev/null 2>&1 &
    local pid=$! shot
    sleep 8
    xdotool mousemove 100 100 windowfocus "$(xdotool search --onlyvisible --name tutorial)" sleep 1
    [ -z "${1:-}" ] || xdotool key "$1" sleep 1
    xdotool key space
    for shot in {1..60}; do import -window root "$work/shot_$shot.ppm"; done
    kill $pid
    shot=$(convert "$work"/shot_*.ppm -crop 700x340+120+120 -format '%[mean] %f\n' info: | sort -g | tail -n 1 | cut -d ' ' -f 2)
    mv "$work/$shot" "$work/best.ppm"
}

save() {
    convert "$work/best.ppm" "${@:2}" +repage -quality 88 -sampling-factor 1x1 "$pictures/$1.jpg"
}

# The earlier steps have no panel.
cast F1
save lightning -crop 860x160+90+560
save chain -crop 600x360+340+150
save wall -crop 860x360+90+150
cast
save panel -resize 880x

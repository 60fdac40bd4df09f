#!/usr/bin/env bash
# Bakes a GIF of each built-in effect. scripts/pictures calls it with the path of `bake`.
set -euo pipefail
bake=$1 pictures=docs/pictures/effects
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p $pictures

for file in crates/bevy_lightning/src/asset/library/*.effect.ron; do
    name=$(basename "$file" .effect.ron) background=12141f fps=20 filter=Lanczos flags=(--release 1.6)
    case $name in
    scorch) background=6a5e4e fps=10 flags=(--frames 45) ;;
    toon_zap) background=4a78b0 flags=() ;;
    pixel_bolt) filter=Point flags=(--size 290x200) ;;
    thunderstorm) flags=(--release 2.4) ;;
    shield | fence | channel) ;;
    *) flags=() ;;
    esac
    "$bake" "$file" --out "$work/$name" --fps $fps --background $background --seed 2 "${flags[@]}" >/dev/null
    # The empty frame at the end is a rest between two casts.
    convert -delay $((100 / fps)) "$work/$name"/frame_*.png -delay 70 -size 290x200 "xc:#$background" \
        -filter $filter -resize '290x200>' -background "#$background" -gravity center -extent 290x200 \
        +dither -colors 96 +remap "$work/$name.gif"
    gifsicle --no-warnings -O3 --lossy=20 "$work/$name.gif" -o "$pictures/$name.gif"
done

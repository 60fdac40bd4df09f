#!/usr/bin/env bash
# Cuts the README's GIF of The Switch out of the demo's recording. scripts/pictures calls it.
set -euo pipefail
recording=$1 pictures=docs/pictures
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

frame() {
    gifsicle --no-warnings "$recording" "#$1" | convert gif:- -alpha off "${@:2}"
}

# Each frame keeps a palette of its own, because the light changes so much.
for index in {95..226}; do
    frame "$index" -resize 600x +dither -colors 96 "$work/$(printf %03d "$index").gif"
done
gifsicle --no-warnings --delay 5 --loopcount --lossy=60 "$work"/*.gif -o $pictures/switch.gif
[ "$(wc -c <$pictures/switch.gif)" -lt 5000000 ] || { echo "error: switch.gif is larger than 5 MB" >&2; exit 1; }
frame 60 -crop 520x297+150+75 +repage -resize '280x160!' -quality 88 -sampling-factor 1x1 $pictures/small/chains.jpg

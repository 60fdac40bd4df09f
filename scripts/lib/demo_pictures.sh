#!/usr/bin/env bash
# Cuts the README's GIF of The Switch out of the demo's recording. scripts/pictures calls it.
set -euo pipefail
recording=$1 pictures=docs/pictures

gifsicle --no-warnings "$recording" '#92-228' --resize 600x_ --resize-colors 256 --colors 128 --lossy=60 -O3 -o $pictures/switch.gif
[ "$(wc -c <$pictures/switch.gif)" -lt 5000000 ] || { echo "error: switch.gif is larger than 5 MB" >&2; exit 1; }
gifsicle "$recording" '#60' | convert gif:- -crop 630x360+150+20 +repage -resize '280x160!' -quality 88 -sampling-factor 1x1 \
    $pictures/small/chains.jpg

#!/usr/bin/env bash
# Opens the playground on the current display, scrubs to the strike, and saves its pictures. scripts/pictures calls it.
set -euo pipefail
playground=$1 pictures=docs/pictures

BEVY_ASSET_ROOT=$PWD "$playground" >/dev/null 2>&1 &
trap 'kill $!' EXIT
sleep 8
xdotool mousemove 1125 148 sleep 0.5 mousedown 1 sleep 0.5 mouseup 1 sleep 0.5 mousemove 600 700 sleep 2
import -window root -quality 90 -sampling-factor 1x1 $pictures/editor.jpg
convert $pictures/editor.jpg -crop 1050x600+230+20 +repage -resize '280x160!' -quality 88 -sampling-factor 1x1 $pictures/small/panel.jpg

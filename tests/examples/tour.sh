#!/bin/sh
# Usage: tour.sh TOUR RK
# The tour fits one screen, and each of its stops finds something.
set -eu
screen=$(sh "$1" "$(dirname "$2")" 2>&1)
show() { printf '%s\n' "$screen"; }
show
[ "$(show | wc -l)" -le 24 ]
[ "$(show | grep -c '.\{81\}')" = 0 ]
[ "$(show | grep -A 1 '^\$ ' | grep -c '^[1-9][0-9]*[: ].*[A-Za-z]\{3\}\|^[^ ]*:[0-9-]*: [0-9]* words from')" = 7 ]
[ "$(show | grep -c '^rk ')" = 0 ]
show | grep -qi '^[0-9].*merchantability'

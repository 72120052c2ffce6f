#!/bin/sh
# Usage: tour.sh TOUR EXAMPLE
# The tour of the examples beside EXAMPLE fits one screen, and each of its five stops finds text.
set -eu
screen=$(sh "$1" "$(dirname "$2")" 2>&1)
show() { printf '%s\n' "$screen"; }
show
[ "$(show | wc -l)" -le 24 ]
[ "$(show | grep -c '.\{81\}')" = 0 ]
[ "$(show | grep -A 1 '^\$ ' | grep -c '^[^#$].*[0-9].* .*[A-Za-z]\{3\}')" = 5 ]
[ "$(show | grep -ci '^[0-9].*merchantability')" = 2 ]

#!/bin/sh
# Usage: programs.sh STREAM REDACT
set -eu
stream=$1 redact=$2

[ "$(printf 'low tide, high tide' | "$stream" tide | xargs)" = '4 15' ]
[ "$(echo 'user ann, password hunter2' | "$redact" ann hunter2)" = 'user ***, password ***' ]
[ "$(printf 'hunter hunter2 hunt' | "$redact" hunter hunter2)" = '*** *** hunt' ]

# Matches that straddle the edges of chunks.
[ "$(yes secret | head -n 50000 | "$stream" secret | awk '$1 == 7 * (NR - 1)' | wc -l)" -eq 50000 ]
[ "$(yes secret | head -n 50000 | "$redact" secret | uniq -c | xargs)" = '50000 ***' ]

for program in "$stream" "$redact"; do
    status=0
    message=$("$program" '' 2>&1 </dev/null) || status=$?
    [ "$status" = 2 ]
    echo "$message" | grep -q empty
done

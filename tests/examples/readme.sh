#!/bin/sh
# Usage: readme.sh README [PROGRAM]
# Prints the README's first C program, or checks that PROGRAM prints the text block that follows it.
set -eu

block() {
    awk -v fence="\`\`\`$1" '
        inside && /^```/ { exit }
        inside { print }
        /^```c$/ { reached = 1 }
        reached && $0 == fence { inside = 1 }
        END { exit !inside }' "$2"
}

if [ $# = 1 ]; then
    block c "$1"
else
    expected=$(block text "$1")
    output=$("$2")
    if [ "$output" != "$expected" ]; then
        printf 'The README promises:\n%s\nbut its program prints:\n%s\n' "$expected" "$output"
        exit 1
    fi
fi

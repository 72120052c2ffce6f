#!/bin/sh
# Usage: roll.sh RK
set -eu
# shellcheck source=tests/cli/expect.sh
. "$(dirname "$0")/expect.sh"

printf abc >three
printf 'hello\nhello' >twice

expect 0 0,0140d49830f95620,abc '' -l 3 three
expect 0 '0,0000000000000061,a 1,0000000000000062,b 2,0000000000000063,c' '' -l 1 <three
[ "$(run -l 5 twice | grep 15ce3e7903bf1ac8 | cut -f 1,3 | xargs)" = '0 hello 6 hello' ]
expect 0 '' '' three
expect 2 '' 'from 1 up' -l 0 three
expect 2 '' usage three three
expect 2 '' 'absent: No such file' absent
expect_full_disk -l 1 three

# Across the edge of a read, every window still has its own hash and offset.
yes abcdefg | head -c 200000 >long
[ "$(run -l 5 long | cut -f 2,3 | sort -u | wc -l)" -eq 8 ]
[ "$(run -l 5 long | tail -n 1 | cut -f 1)" = 199995 ]
[ "$(run -l 199999 long | cut -f 1 | xargs)" = '0 1' ]

#!/bin/sh
# Usage: rkroll.sh RKROLL
set -eu
# shellcheck source=tests/examples/expect.sh
. "$(dirname "$0")/expect.sh"

printf abc >three
printf 'hello\nhello' >twice

expect 0 0,0140d49830f95620,abc '' -l 3 three
expect 0 '0,0000000000000061,a 1,0000000000000062,b 2,0000000000000063,c' '' -l 1 <three
[ "$("$program" -l 5 twice | grep 15ce3e7903bf1ac8 | cut -f 1,3 | xargs)" = '0 hello 6 hello' ]
expect 0 '' '' three
expect 2 '' 'from 1 up' -l 0 three
expect 2 '' usage three three
expect 2 '' 'absent: No such file' absent

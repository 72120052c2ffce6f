#!/bin/sh
# Usage: replace.sh RK
set -eu
# shellcheck source=tests/cli/expect.sh
. "$(dirname "$0")/expect.sh"

printf 'up\tdown\nset\tget\nupset\tcalm\nx\t\ndown\tup\n' >pairs
printf 'upset, set up xx down; UP ups' >text
: >empty

expect 0 'calm, get down  up; UP downs' '' pairs text
expect 0 'calm, get down  up; down downs' '' -i pairs <text
expect 0 'calm, get down xx up; UP ups' '' -w - text <pairs
expect 0 '' '' pairs empty
expect 0 "$(cat text)" 'has no patterns' empty text
printf 'up\0\377up' | run pairs >out
printf 'down\0\377down' | cmp - out

# A match that is longer than its pattern, and one that is shorter.
printf 'k\t1\nẞ\t2\n' >folded
printf 'a\342\204\252b ß.' | expect 0 'a1b 2.' '' -iu folded

# Matches across the edges of chunks, more than a batch holds, and one longer than a chunk.
yes upset | head -n 50000 | run pairs >out
yes calm | head -n 50000 | cmp - out
head -c 250000 /dev/zero | tr '\0' z >run
{ cat run && printf '!\tlong\n'; } >long
{ printf zz && cat run && printf '!z'; } | expect 0 zzlongz '' long

# Bytes are passed on as soon as they are settled, and no sooner.
start_live pairs
send 'get u' 'get '
send 'pse' 'get '
send 't' 'get calm'
send ' ups' 'get calm '
send '!' 'get calm downs!'
end_live

for list in 'up\tdown\r\nset\tget\r\n' '\357\273\277up\tdown\rset\tget' \
    '\t\t\nup\tdown\t\t\n\nset\tget\t\n'; do
    printf '%b' "$list" >saved
    echo 'set up' | expect 0 'get down' '' saved
done
printf 'up \tdown\n' >saved
echo 'up.' | expect_warning up. 'line 1 has a trailing blank' saved
printf 'up\t"a, b"\n' >saved
echo up | expect_warning '"a, b"' 'quotes around its replacement' saved
printf 'caf\351\ttea\n' >saved
echo café | expect_warning café 'saved has another encoding' saved
expect 2 '' 'not well-formed UTF-8' -u saved text
printf 'up\tdown\r\nset,get\r\n' >saved
expect 2 '' 'line 2 has no tab' saved text
printf '\tdown\n' >saved
expect 2 '' 'line 1 has an empty pattern' saved text
printf 'up\tdown\tleft\n' >saved
expect 2 '' 'line 1 has a third column' saved text
printf '\377\376u\0p\0' >wide
expect 2 '' 'wide: is UTF-16' wide text
expect 2 '' 'wide: is UTF-16' pairs wide

expect 2 '' usage
expect 2 '' usage -
expect 2 '' usage pairs text text
expect 2 '' 'absent: No such file' absent text
expect 2 '' 'absent: No such file' pairs absent
expect_full_disk pairs text

printf 'set up\tbuilt\n' >saved
printf 'set\302\240up' | expect_warning "$(printf 'set\302\240up')" 'has a no-break space where' saved

# Appending to its own input would never end.
status=0
# shellcheck disable=SC2094 # that mistake is what is tested
run pairs text >>text 2>err || status=$?
[ $status = 2 ]
grep -q 'text: input file is also the output' err

#!/bin/sh
# Usage: grep.sh RK
# What against_gnu_grep.py cannot show: messages, live pipes, and where rk differs on purpose.
set -eu
# shellcheck source=tests/cli/expect.sh
. "$(dirname "$0")/expect.sh"

printf 'low tide\nebb\nHigh TIDE' >tides
printf 'tide\0ebb tide\n' >binary

expect 0 '1:low tide 3:High TIDE' '' -ni tide tides
expect 0 '' 'binary: binary file matches' tide binary
expect 2 'tides:low tide' 'absent: No such file' tide absent tides
expect 2 '' '' -s tide absent
expect 2 '' '.: Is a directory' tide .
expect 2 '' 'absent: No such file' -s -f absent tides
expect_full_disk tide tides
expect_full_disk -c ebb tides

# A NUL makes a file binary from the start of its block of 96 KiB.
for gap in 98000 99000 250000; do
    { echo tide && yes . | head -c $gap && printf 'tide\0tide\n'; } >late
    expect 0 "$([ $gap = 98000 ] || echo tide)" 'late: binary file matches' tide late
    expect 0 3 '' -c tide late
    expect 1 0 '' -cI tide late
done
expect 0 late '' -lI tide late

for option in -E -G -P -R -T -U -y -2 --perl-regexp --exclude-from --label --binary --no-ignore-case; do
    expect 2 '' "option $option is not supported" "$option" tide tides
done
expect 2 '' 'option -E is not supported' --count -iEn tide tides
expect 2 '' 'option --devices is not supported' --devices=skip tide tides
expect 2 '' 'option -m needs an argument' tide tides -im
expect 2 '' 'option --file needs an argument' --file
expect 2 '' 'option --count takes no argument' --count=1 tide tides
expect 2 '' "-A: 'x' is not a whole number" -A x tide tides
expect 2 '' "-C: '-1' is not a whole number" -A 1 -B 1 -C -1 tide tides
expect 2 '' "'blue' is not never, always or auto" --color=blue tide tides
expect 2 '' 'no pattern is given'

cp tides both
status=0
# shellcheck disable=SC2094 # that mistake is what is tested
run tide both >>both 2>err || status=$?
[ $status = 2 ]
grep -q 'both: input file is also the output' err

# A slow pipe: a line comes when it has ended, and its context after it.
start_live -A 1 tide
send 'ebb\nlow ti' ''
send 'de\n' 'low tide'
send 'next\nother\n' 'low tide next'
end_live

# It ends without waiting for the end of the input.
for option in -q -l -m1; do
    yes tide | run $option tide >out
done

# Lists and texts that were saved in a way that hides matches keep grep's result, with one warning.
saved() {
    printf '%b' "$1" >list
    expect_warning "$2" "$3" -f list tides
    expect 0 "$2" '' -s -f list tides
}
saved 'low\r\nHigh\r\nebb' ebb 'line 1 has a carriage return'
saved '\0357\0273\0277low\nebb\n' ebb 'line 1 has a byte-order mark'
saved 'ebb\nlow\0302\0240tide\n' ebb 'line 2 has a no-break space'
saved 'ebb\ntide \n' ebb 'line 2 has a trailing blank'
saved 'ebb\n"low"\n' ebb 'line 2 has enclosing quotes'
saved 'ebb\n\n' 'low tide ebb High TIDE' 'line 2 is empty'
printf '\377\376e\0b\0b\0' >wide
expect 1 '' 'wide is UTF-16' -f wide tides
expect_warning 'tides:ebb' 'wide is UTF-16' ebb wide tides wide
expect 1 '' '' -I ebb wide
printf 'ebb\r\nebb' | expect_warning ebb 'ends its lines in CRLF' -x ebb
printf '\357\273\277ebb\nebb' | expect_warning ebb 'begins with a byte-order mark' -x ebb
printf 'ebb\rebb\r' | expect_warning 1 'ends its lines in CR alone' -c ebb
printf 'low\302\240tide\n' | expect 1 '' 'has a no-break space where' 'low tide'
printf 'caf\351\n' | expect 1 '' 'has another encoding' café
printf 'ebb \r\n' | expect 0 1 '' -c 'ebb '

echo foo-bar | expect 0 foo '' -ow -e foo -e -bar
echo ebb | expect 0 ebb '' -owx ebb

# The rest needs a UTF-8 locale.
[ "$(LC_ALL=C.UTF-8 locale charmap 2>/dev/null)" = UTF-8 ] || exit 0
export LC_ALL=C.UTF-8
printf 'ebb\n\ncaf\351\n' >list
expect 2 '' 'list: line 3 is not well-formed UTF-8' -i -f list tides
expect 2 '' 'iconv -f UTF-16' -w -f wide tides
printf '\342\204\252\n' | expect 0 1 '' -ci k
printf 'e\314\201\n' | expect 1 0 '' -cw e
echo 'a—b' | expect 1 0 '' -cw -e '' -e q
printf 'a\nb\nebb \377\nc\nd\n' | expect 0 '2-b 4-c' 'binary file matches' -n -C 1 ebb

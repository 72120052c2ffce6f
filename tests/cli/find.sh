#!/bin/sh
# Usage: find.sh RK COPYING
set -eu
licence=$(cd "$(dirname "$2")" && pwd)/${2##*/}
# shellcheck source=tests/cli/expect.sh
. "$(dirname "$0")/expect.sh"

cp "$licence" licence
printf 'low tide, High TIDE\n' >tides
printf 'aaaa' >run
: >empty

expect 0 4 '' tide tides
expect 0 '4 15' '' -i tide tides
expect 0 2 '' -ic tide tides
expect 0 '0 1 2' '' aa run
expect 1 '' '' ebb tides
expect 1 0 '' -c ebb empty
expect 0 4 '' tide <tides
expect 0 'tides:4 (standard input):0' '' tide tides run - <<END
tide
END
expect 0 'tides:1 run:0' '' -c tide tides run
printf 'a\0-c\377' | expect 0 2 '' -- -c
expect 0 "$(grep -boi software licence | cut -d: -f1 | paste -sd ' ' -)" '' -i software licence

# Across the edge of a chunk, and more matches than a batch holds.
{ head -c 196606 /dev/zero && printf tide && head -c 100000 /dev/zero | tr '\0' a; } >long
expect 0 196606 '' tide long
expect 0 99999 '' -c aa long

expect 2 '' usage
expect 2 '' usage -x tide tides
expect 2 '' usage -f tides -f tides tides
expect 2 '' empty '' tides
expect 2 tides:4 'absent: No such file' tide absent tides
expect 2 '' 'Is a directory' tide .
expect_full_disk tide tides

for utf16 in '\377\376t\0i\0' '\376\377\0t\0i' 't\0i\0d\0e\0\n\0' '\0t\0i\0d\0e\0\n'; do
    # shellcheck disable=SC2059 # the format is the data
    printf "$utf16" >wide
    expect 2 '' 'wide: is UTF-16' t wide
    expect 2 '' 'wide: is UTF-16' -f wide tides
done

for list in 'tide\nlow\nw t\n' 'tide\nlow\nw t' 'tide\r\nlow\r\nw t\r\n' 'tide\rlow\rw t\r' \
    '\357\273\277tide\r\nlow\r\nw t' '\n\ntide\n \t\nlow\r\n\r\nw t\n \n'; do
    # shellcheck disable=SC2059 # the format is the data
    printf "$list" >list
    expect 0 '0:low 2:w t 4:tide' '' -f list tides
done
expect 0 '0:low 2:w t 4:tide 15:tide' '' -i -f - tides <list
expect 0 'tides:3 run:0' '' -c -f list tides run
expect 1 '' 'empty: has no patterns' -f empty tides
expect 2 '' 'absent: No such file' -f absent tides

# A match that only the end of the text releases, from a list longer than a chunk.
{ seq 1000000 1030000 && echo 'aaaa'; } >list
expect 0 0:aaaa '' -f list run

# Whole words and Unicode. The pattern is printed whole, though its match is longer or shorter.
printf 'tides tide ВОЛНА zählt \342\204\252\n' >words
expect 0 6 '' -w tide words
expect 0 25 '' -w hlt words
expect 1 '' '' -wu hlt words
expect 1 '' '' -i волна words
expect 0 11 '' -iu волна words
printf 'k\nволна\ntide\n' >list
expect 0 '6:tide 11:волна 29:k' '' -iwu -f list words
expect 2 '' 'not well-formed UTF-8' -u "$(printf '\320')" words

# A slow pipe: a match comes when it is decided, though a longer pattern exists.
{ echo pw42 && head -c 3000 /dev/zero | tr '\0' Z; } >list
start_live -f list
send 'login pw' ''
send '42' 6:pw42
send ' pw42' '6:pw42 11:pw42'
end_live
start_live -w tide
send 'tide tide' 0
send 's tide\n' '0 11'
end_live

# Lists and texts that were saved in a way that hides matches.
for line in 'tide \nlow ' 'tide\t\nlow\t' 'tide\302\240'; do
    printf 'High\r\n\r\n%b' "$line" >list
    run -f list tides >out 2>err
    [ "$(wc -l <err)" -eq 1 ]
    grep -q 'list: line 3 has a trailing blank' err
done
printf 'low\n  tide\n' >list
expect_warning 0:low 'line 2 has a leading blank' -f list tides
printf 'low\n"tide, High"\n' >list
expect_warning 0:low 'line 2 has enclosing quotes' -f list tides
printf 'au\ncafé\n' >utf8
printf 'au\ncaf\351\n' >latin
expect_warning 'latin:1 latin:1' 'utf8 is UTF-8 but latin has another encoding' -c -f utf8 latin latin
expect_warning 0:au 'utf8 is UTF-8 but latin has another encoding' -f latin utf8
expect 1 '' 'pattern is UTF-8 but latin has another' café latin
printf 'au thé cafe\314\201' >decomposed
expect_warning 0:au 'decomposed keeps accents apart' -f utf8 decomposed
expect 0 2 '' -c -f latin latin
expect 0 0 '' au latin
# Neither a character across a chunk's edge, a broken byte nor a binary file is another encoding.
{ head -c 196604 /dev/zero | tr '\0' . && printf 'café'; } >long
expect 0 196604 '' café long
printf '\377 café' | expect 0 2 '' café
printf '\0\377\377\377 café' | expect 0 5 '' café

# A no-break space in place of a space: in the list, in a typed pattern, or in the text.
printf 'High\nlow\302\240tide\n' >list
expect_warning 10:High 'line 2 has a no-break space' -f list tides
printf 'High\nlow\240tide\n' >list
expect_warning 10:High 'line 2 has a no-break space' -f list tides
expect 1 '' 'pattern: line 1 has a no-break space' "$(printf 'low\342\200\257tide')" tides
for space in '\0302\0240' '\0342\0200\0257' '\0240'; do
    printf 'low tide, low%btide' "$space" >spaced
    expect_warning 'spaced:0 spaced:0' 'spaced has a no-break space where' 'low tide' spaced spaced
    expect 0 4 '' 'tide, low' spaced
done
printf 'Рlow tide à' | expect 0 2 '' 'low tide'
printf 'low\n\357\273\277tide\n' >list
expect_warning 0:low 'line 2 has a byte-order mark' -f list tides
printf 'low\n\ncaf\351\n' >list
expect 2 '' 'list: line 3 is not well-formed UTF-8' -u -f list tides
printf '>gene\nACGTAC\nGTACGT\n' | expect_warning 7 'is FASTA' CGTAC

expect 0 2 '' tide tides --ignore-case --count

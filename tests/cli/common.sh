#!/bin/sh
# Usage: common.sh RK
set -eu
# shellcheck source=tests/cli/expect.sh
. "$(dirname "$0")/expect.sh"

printf xyab >first
printf abxy >second
printf -- -ABX >upper
printf aaaa >four
printf aaa >three
printf 'a\0\033[2J\t\n\\\177\351' >binary
: >empty

expect 0 0,2,2,xy '' first second
expect 0 0,2,2,xy '' - second <first
expect 0 '0,2,2,xy 2,0,2,ab' '' -l 1 first second
expect 0 '0,0,3,aaa 0,1,2,aa 1,0,3,aaa 2,0,2,aa' '' -l 2 four three
expect 0 1,0,3,ABX '' -i upper second
expect 0 1,0,3,ABX '' -il2 upper second
expect 0 '0,0,11,a\x00\x1b[2J\t\n\\\x7f\xe9' '' binary binary
expect 1 '' '' upper second
expect 1 '' '' empty first
expect 1 '' '' -l 3 first second
expect 1 '' '' -l 99999999999999999999999 first second

# More than the first read holds, and more matches than a batch does.
{ head -c 200000 /dev/zero | tr '\0' z && printf abxy; } >long
expect 0 200000,0,4,abxy '' long second
printf zz >pair
[ "$(run -l 2 long pair | wc -l)" -eq 199999 ]

expect 2 '' 'raw bytes'
expect 2 '' usage first
expect 2 '' usage first second third
expect 2 '' usage -x first second
expect 2 '' usage - -
for length in 0 -1 2x ''; do
    expect 2 '' 'from 1 up' -l "$length" first second
done
expect 2 '' 'missing: No such file' first missing
expect 2 '' '.: Is a directory' . first
expect_full_disk first second

# The same words, saved in two ways.
printf 'un café\nnoir\n' >utf8
printf 'un caf\351\nnoir\n' >latin
printf 'un café\r\nnoir\r\n' >windows
printf '\377\376u\0n\0' >wide
expect_warning '0,0,6,un caf' 'utf8 is UTF-8 but latin has another encoding' latin utf8
expect_warning '0,0,8,un caf\xc3\xa9' 'LF in utf8 but in CRLF in windows' utf8 windows
expect_warning 0,2,1,u 'wide is UTF-16 but utf8 is not' utf8 wide
printf 'un\302\240café\nnoir\n' >spaced
expect_warning '3,4,11,caf\xc3\xa9\nnoir\n' 'spaced has a no-break space but utf8' utf8 spaced

# FASTA, whose line ends cut every match short. A quoted mail is not FASTA.
printf '>one\nGATTACA\nGATTACA\n' >one.fa
printf '>two\r\nGATTACAGATTACA\r\n' >two.fa
printf '@read\nGATTACA\n+\nIIIIIII\n' >read.fq
printf '>one\nThanks\n' >mail
expect_warning '4,4,8,\nGATTACA' 'one.fa is FASTA' one.fa - <<END
>two
GATTACAGATTACA
END
expect_warning '5,4,8,\nGATTACA' 'two.fa is FASTA' two.fa one.fa
expect_warning '5,4,9,\nGATTACA\n' 'read.fq is FASTQ' read.fq one.fa
expect 0 '0,0,12,>one\nThanks\n' '' mail mail

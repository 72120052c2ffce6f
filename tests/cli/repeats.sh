#!/bin/sh
# Usage: repeats.sh RK
set -eu
# shellcheck source=tests/cli/expect.sh
. "$(dirname "$0")/expect.sh"

printf banana >fruit
printf xyxy >first
printf yxq >second
printf 'a\0\033\ta\0\033\t' >binary
: >empty

expect 0 'fruit,3,3,ana 3 of 6 bytes repeat (50.0%)' '' -l 3 fruit
expect 0 'fruit,1,5,anana 5 of 6 bytes repeat (83.3%)' '' -al3 fruit
expect 0 '(standard input),3,3,ana 3 of 6 bytes repeat (50.0%)' '' -l 3 - <fruit
expect 0 'first,2,2,xy second,0,2,yx 4 of 7 bytes repeat (57.1%)' '' -l 2 first empty second
expect 0 'second,0,2,yx 2 of 7 bytes repeat (28.6%)' '' -o -l 2 first second
expect 0 'first,1,2,yx second,0,2,yx 4 of 7 bytes repeat (57.1%)' '' -a -o -l 2 first second
expect 0 'binary,4,4,a\x00\x1b\t 4 of 8 bytes repeat (50.0%)' '' -l 4 binary
expect 1 '0 of 6 bytes repeat (0.0%)' '' fruit
expect 1 '0 of 0 bytes repeat (0.0%)' '' empty
expect 1 '0 of 12 bytes repeat (0.0%)' '' -l 99999999999999999999999 fruit fruit
expect 1 '0 of 6 bytes repeat (0.0%)' 'only one' -o -l 3 fruit

# The default length, a long span's excerpt, and more spans than a batch holds.
printf '%051d' 0 >zeros
expect 0 "zeros,1,50,$(printf '%040d' 0)... 50 of 51 bytes repeat (98.0%)" '' zeros
seq 1000 1999 | sed 's/$/ is a number/' >lines
printf ' is a number' >phrase
[ "$(run -o -l 12 phrase lines | grep -c '^lines.*12. is a number$')" -eq 1000 ]

expect 2 '' usage
expect 2 '' usage -x fruit
expect 2 '' 'from 1 up' -l 0 fruit
expect 2 'fruit,3,3,ana 3 of 6 bytes repeat (50.0%)' 'missing: No such file' -l 3 missing fruit
expect 2 '' 'missing: No such file' missing
expect_full_disk fruit

printf 'black tea\n' >unix
printf 'black tea\r\n' >windows
expect_warning 'windows,0,9,black tea 9 of 21 bytes repeat (42.9%)' 'LF in unix but in CRLF' -l 5 unix windows

# Folders are read in the order of their names, and no link in them is followed.
mkdir -p tree/b tree/.git
printf 'one: black tea' >tree/a
printf 'black tea, too' >tree/b/c
printf 'green' >tree/d
printf 'black tea' >tree/.git/e
ln -s ../fruit tree/link
chmod 600 tree/d
listed='tree/b/c,0,9,black tea 9 of 33 bytes repeat (27.3%)'
expect 0 "$listed" '' -l 5 --exclude-dir=.git tree
expect 0 "$listed" '' -l 5 --exclude=e tree/
rm -r tree/.git

# Writing the files out.
total='9 of 33 bytes repeat (27.3%)'
contents() { (cd "$1" && grep -r '' . | sort | paste -sd ' ' -); }
cleaned='./a:one: black tea ./b/c:, too ./d:green'
expect 0 "$total" '' -l 5 --output new/clean tree
[ "$(contents new/clean)" = "$cleaned" ]
[ -n "$(find new/clean/d -perm 600)" ]
mkdir vacant
expect 0 "$total" '' -l 5 --output vacant "$PWD/tree/a" "$PWD/tree/b" "$PWD/tree/d"
[ "$(contents vacant)" = "$cleaned" ]
expect 0 '3 of 6 bytes repeat (50.0%)' '' -l 3 --output piped - <fruit
[ "$(contents piped)" = ./stdin:ban ]
(cd tree/b && run -l 5 --output ../../parent ../a c >/dev/null)
[ "$(contents parent)" = './a:one: black tea ./c:, too' ]

# It never writes over anything.
before=$(contents tree)
ln -s tree alias
for folder in tree tree/b alias .; do
    expect 2 '' 'needs a new folder' -l 5 --output $folder tree
done
expect 2 '' 'tree/a: Not a directory' --output tree/a tree
expect 2 '6 of 12 bytes repeat (50.0%)' 'twice/fruit: File exists' -l 6 --output twice fruit fruit
[ "$(cat twice/fruit)" = banana ]
[ "$(contents tree)" = "$before" ]
expect 0 "$total" '' -l 5 --output tree/inside tree
[ "$(contents tree/inside)" = "$cleaned" ]

# é and ĩ share their last byte, and è and é their first. Neither may be cut in two.
printf 'éabcdè ĩabcdé' >accents
expect 0 '6 of 17 bytes repeat (35.3%)' '' -l 4 --output whole accents
[ "$(cat whole/accents)" = 'éabcdè ĩé' ]

#!/bin/sh
# Usage: copies.sh RK
set -eu
# shellcheck source=tests/cli/expect.sh
. "$(dirname "$0")/expect.sh"

mkdir old new
printf 'Tides\nThe sea rises twice a day,\nand twice it falls.\n' >old/sea
printf 'Bread needs flour and salt.\n' >old/bread
printf '1\n2\n3\nThe sea rises twice a day,\nand twice it falls.\nEND: Bread needs flour!\n' >new/essay
: >empty

sea='new/essay:4-5: 48 bytes from old/sea:2-3: The sea rises twice a day,\nand twice it falls.'
bread='new/essay:6: 17 bytes from old/bread:1: Bread needs flour'
expect 0 "$sea $bread 65 of 158 bytes are copies (41.1%)" '' -l 15 old empty new
expect 0 "$sea $bread 65 of 77 bytes are copies (84.4%)" '' -l 15 --reference old new
expect 0 "$bread 17 of 77 bytes are copies (22.1%)" '' -l 15 --reference=old --exclude='s*' new
expect 0 "new/essay: 48 of 77 bytes (62.3%) from old/sea in 1 passage \
new/essay: 17 of 77 bytes (22.1%) from old/bread in 1 passage 65 of 77 bytes are copies (84.4%)" \
    '' -s -l 15 --reference old/bread --reference old/sea new
expect 1 '0 of 158 bytes are copies (0.0%)' '' old new
expect 1 '0 of 0 bytes are copies (0.0%)' '' empty
expect 1 '0 of 0 words are copies (0.0%)' '' -w empty
expect 1 '0 of 158 bytes are copies (0.0%)' '' -l 99999999999999999999999 old new

# A file's own refrains count, unless -o or a reference is given.
printf 'heave ho, heave ho' >shanty
expect 0 'shanty:1: 8 bytes from shanty:1: heave ho 8 of 18 bytes are copies (44.4%)' '' -l 8 shanty
expect 1 '0 of 18 bytes are copies (0.0%)' 'only one' -o -l 8 shanty
expect 1 '0 of 18 bytes are copies (0.0%)' '' -l 8 --reference old shanty

# No file is a copy of itself, whether it is named twice, lies in the reference or is the output.
expect 1 '0 of 81 bytes are copies (0.0%)' '' -l 15 old old/sea ./old
expect 0 "$sea $bread 65 of 77 bytes are copies (84.4%)" '' -l 15 --reference old --reference new new/essay
run --json old >old/report || [ $? = 1 ]
grep -q '"files":2' old/report
rm old/report
expect 1 '0 of 77 bytes are copies (0.0%)' 'the reference has no file' --reference new new

# Words, after re-wrapping, quoting, other line ends and other spaces; and in Chinese.
printf '\357\273\277/*\r\n *  The sea rises\r\n *  twice\302\240a day; and\r\n *  twice it fails.\r\n */\r\n' >comment
expect 0 'comment:2-4: 9 words from old/sea:2-3: The sea rises\x0d\n *  twice\xc2\xa0a day; and\x0d\n *  twice it 9 of 10 words are copies (90.0%)' \
    '' -w -l 4 --reference old comment
printf '潮水每天涨两次，\n也落两次。' >chinese
printf '潮水每\n天涨两次, 也落两次' | expect 0 \
    '(standard input): 11 of 11 words (100.0%) from chinese in 1 passage 11 of 11 words are copies (100.0%)' \
    '' -ws -l 5 --reference chinese -
expect 1 '0 of 75 bytes are copies (0.0%)' 'lines end in CRLF in comment but in LF' -l 15 --reference old comment

printf '\377\376e\0b\0b\0' >wide
expect 1 '0 of 3 words are copies (0.0%)' 'wide is UTF-16' -wI wide

printf '\0The sea rises twice a day' >binary
expect 0 'binary:1: 25 bytes from old/sea:2: The sea rises twice a day 25 of 26 bytes are copies (96.2%)' \
    '' -l 15 --reference old binary
expect 1 '0 of 81 bytes are copies (0.0%)' '' -I -l 15 old binary

expect 2 "$sea $bread 65 of 158 bytes are copies (41.1%)" 'absent: No such file' -l 15 old absent new
expect 2 '0 of 77 bytes are copies (0.0%)' 'absent: No such file' --reference absent new
expect 2 '' 'absent: No such file' absent
expect 2 '' usage --reference old
expect 2 '' 'from 1 up' -l 0 old
expect_full_disk old

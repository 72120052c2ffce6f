#!/bin/sh
# Usage: chunk.sh RK
set -eu
# shellcheck source=tests/cli/expect.sh
. "$(dirname "$0")/expect.sh"

head -c 300 /dev/zero >zeros
head -c 2500 /dev/zero >longer
: >empty
mkdir tree
seq 100000 >tree/a
cp tree/a tree/b

expect 0 'zeros,0,64 zeros,64,64 zeros,128,64 zeros,192,108' '' -m 64 zeros empty
expect 0 '(standard input),0,300' '' <zeros
expect 0 'longer,0,1024 longer,1024,1024 longer,2048,452' '' --fastcdc --min=64 --average=256 --max=1K longer
for size in --min=64 --average=256 --max=1k; do
    expect 0 'longer,0,1024 longer,1024,1024 longer,2048,452' '' --fastcdc $size longer
done
expect 0 '2 of 4 chunks are distinct 128 of 300 bytes would be saved (42.7%)' '' -s -m 64 zeros
expect 0 '0 of 0 chunks are distinct 0 of 0 bytes would be saved (0.0%)' '' --savings empty
expect 0 '{"type":"chunk","file":"zeros","offset":0,"length":300}' '' --json zeros
expect 0 '{"type":"total","files":1,"chunks":4,"bytes":300,"distinct_chunks":2,"distinct_bytes":172,"saved":128}' \
    '' --json -sm64 zeros

# Over many reads the chunks tile the file, and a second copy is saved whole, with chunks shorter
# than a read and longer.
for choice in -m64 -m200K --fastcdc; do
    run $choice tree/a | awk '$2 != end { exit 1 } { end += $3 } END { exit end != 588895 || NR < 2 }'
    run -s $choice tree | grep -qx '588895 of 1177790 bytes would be saved (50.0%)'
done
[ "$(run --seed 0xffffffffffffffff tree/a)" = "$(run --seed 18446744073709551615 tree/a)" ]
[ "$(run --seed 1 tree/a)" != "$(run tree/a)" ]
[ "$(run --fastcdc --level 3 tree/a)" != "$(run --fastcdc tree/a)" ]

# A name that would break the columns is escaped. Others stay as they are, in any locale.
cp zeros café
cp zeros "$(printf 'a\tb')"
expect 0 'a\tb,0,300 café,0,300' '' a?b café

expect 2 'zeros,0,300' 'absent: No such file' absent zeros
for size in 63 17M 99999999999999999999999M; do
    expect 2 '' 'from 64 to 16M' -m $size zeros
done
for size in '' 0 -1 1KB K 1.5M; do
    expect 2 '' 'is not a size' -m "$size" zeros
done
expect 2 '' 'the sizes are 4096, 1024 and 4096' --fastcdc --min 4K --average 1K zeros
expect 2 '' 'the level 4' --fastcdc --level 4 zeros
expect 2 '' '--max needs --fastcdc' --max 1M zeros
expect 2 '' 'below 2^64' --seed 18446744073709551616 zeros
expect 2 '' 'below 2^64' --seed -1 zeros
expect_full_disk zeros

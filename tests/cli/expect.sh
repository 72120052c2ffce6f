# shellcheck shell=sh
# Sourced by the test of each subcommand, which is named after it. $1 is rk. It moves to an empty
# folder.
export LC_ALL=C
rk=$(cd "$(dirname "$1")" && pwd)/${1##*/}
subcommand=$(basename "$0" .sh)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit

run() {
    "$rk" "$subcommand" "$@"
}

# expect STATUS OUTPUT MESSAGE ARGUMENT...
# OUTPUT has commas for tabs and spaces for line ends. MESSAGE is a part of standard error, which is
# otherwise empty.
expect() {
    status=$1 output=$2 message=$3
    shift 3
    got=0
    run "$@" >out 2>err || got=$?
    if [ "$got" != "$status" ] || [ "$(tr '\t' , <out | paste -sd ' ' -)" != "$output" ] ||
        { if [ -n "$message" ]; then ! grep -qF -- "$message" err; else [ -s err ]; fi; }; then
        printf '%s\n' "rk $subcommand $*: expected $status, '$output' and '$message'; got $got and:"
        cat out err
        exit 1
    fi
}

# expect_warning OUTPUT MESSAGE ARGUMENT...
# The run succeeds, and says the message once and nothing else.
expect_warning() {
    expect 0 "$@"
    [ "$(wc -l <err)" -eq 1 ] || { cat err && exit 1; }
}

# expect_full_disk ARGUMENT...
expect_full_disk() {
    [ -w /dev/full ] || return 0
    got=0
    run "$@" >/dev/full 2>err || got=$?
    if [ "$got" != 2 ] || ! grep -q 'output: No space' err; then
        echo "rk $subcommand $* on a full disk: got $got and:"
        cat err
        exit 1
    fi
}

# start_live ARGUMENT...
# Runs the program on a pipe that stays open as descriptor 3, until end_live.
start_live() {
    rm -f pipe
    mkfifo pipe
    : >live
    run "$@" <pipe >>live &
    exec 3>pipe
}

# send TEXT OUTPUT
# Waits until all the output so far is OUTPUT, which has spaces for line ends. The wait is bounded
# only so that a failure ends.
send() {
    printf '%b' "$1" >&3
    for _ in $(seq 600); do
        [ "$(paste -sd ' ' live)" != "$2" ] || return 0
        sleep 0.05
    done
    echo "rk $subcommand: after '$1' expected '$2'; got '$(cat live)'"
    exit 1
}

end_live() {
    exec 3>&-
    wait $!
}

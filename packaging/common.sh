# shellcheck shell=bash
# Sourced by the scripts of this folder and by CI. Gives $root, and a folder $work that is removed
# on exit.
set -euo pipefail
export LC_ALL=C.UTF-8
unset RK_ISA

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
    echo "${0##*/}: $*" >&2
    exit 1
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || fail "$output"$'\n'"failed: $*"
}

# build FOLDER OPTION...
build() {
    quietly meson setup "$1" "$root" "${@:2}"
    quietly ninja -C "$1" -k 0 --quiet
}

# test_names BUILD
# What `meson test --list` prints is for people, and differs between releases of Meson.
test_names() {
    meson introspect --tests "$1" | python3 -c 'import json, sys
for test in json.load(sys.stdin): print(test["name"])'
}

# run_tests BUILD MESON_TEST_ARGUMENT...
# Runs tests that are already built, and prints how many passed and how many were skipped.
run_tests() {
    # A process for each case would spend minutes on page faults, under a sanitizer or an emulator.
    CK_FORK=no quietly meson test -C "$1" --no-rebuild --print-errorlogs "${@:2}"
    grep -hE '^(Ok|Skipped):' "$1"/meson-logs/testlog*.txt | xargs
}

# build_tests BUILD NAME...
build_tests() {
    local name targets=()
    [[ $# -gt 1 ]] || fail "no test was chosen in $1"
    for name in "${@:2}"; do
        [[ $name == faults-* ]] && name=faults/$name
        targets+=("tests/${name%-*}")
    done
    quietly ninja -C "$1" -k 0 --quiet "${targets[@]}"
}

# require_none_skipped BUILD
# A test is skipped, and Meson still succeeds, where the machine lacks its instruction set.
require_none_skipped() {
    ! grep -E '^Skipped: +[1-9]' "$1"/meson-logs/testlog*.txt || fail "tests were skipped in $1"
}

# conda_environment FOLDER PACKAGE...
# For tools that are older or newer than Debian's.
conda_environment() {
    command -v micromamba >/dev/null || fail "this needs micromamba, to install from conda-forge: ${*:2}"
    local create=(micromamba create --yes --prefix "$1" --override-channels --channel conda-forge "${@:2}")
    # A second try rides out a dropped connection.
    "${create[@]}" &>/dev/null || quietly "${create[@]}"
}

# Copies the source, committed or not, into the new folder $1.
copy_source() {
    mkdir "$1"
    cp -R "$root"/{include,lib,cli,docs,meson.build,meson_options.txt,librk.pc.in} "$1"
}

# The names of the headers' statuses, flags and other constants.
public_constants() {
    grep -ohP '^(#define \KRK_\w+(?= [^_])|    \KRK_\w+(?= =))' "$root"/include/rk/*.h
}

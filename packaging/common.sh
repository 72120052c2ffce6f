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

# Copies the source, committed or not, into the new folder $1.
copy_source() {
    mkdir "$1"
    cp -R "$root"/{include,lib,cli,docs,meson.build,meson_options.txt,librk.pc.in} "$1"
}

# The names of the headers' statuses, flags and other constants.
public_constants() {
    grep -ohP '^(#define \KRK_\w+(?= [^_])|    \KRK_\w+(?= =))' "$root"/include/rk/*.h
}

#!/bin/sh
# check_dist.sh ARCHIVE
# Shows that a source archive is complete, and that what it installs does not need the source.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

mkdir "$work/source"
tar -xzf "$1" -C "$work/source" --strip-components=1
make -C "$work/source" install BUILD=build PREFIX="$work/installed" DESTDIR=
rm -rf "$work/source"

echo 'main = show (product [1..20])' >"$work/check.m"
answer=$(XDG_CACHE_HOME="$work/cache" "$work/installed/bin/m2c" run "$work/check.m")
test "$answer" = 2432902008176640000
echo "$1 builds, installs and runs."

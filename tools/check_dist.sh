#!/bin/sh
# check_dist.sh ARCHIVE
# Installs m2c from a source archive, from a Debian package made of that, and from a clone of this
# repository. Shows that each runs a script once its source is gone.
set -eu
repository=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM

# Both builds are in one place, so that a compiler cache can serve the second.
source=$work/source

mkdir "$source"
tar -xzf "$1" -C "$source" --strip-components=1
make -C "$source" install BUILD=build PREFIX="$work/archive/usr" DESTDIR=
make -C "$source" deb BUILD=build OUT=build
dpkg-deb --extract "$source"/build/m2c_*.deb "$work/package"
rm -rf "$source"

git clone --quiet "file://$repository" "$source"
make -C "$source" install BUILD=build PREFIX="$work/clone/usr" DESTDIR=
rm -rf "$source"

cd "$work"
echo 'main = show (product [1..20])' >check.m
for origin in archive package clone; do
  answer=$(XDG_CACHE_HOME="$work/$origin/cache" "$origin/usr/bin/m2c" run check.m)
  if [ "$answer" != 2432902008176640000 ]; then
    echo "Installed from the $origin, m2c gave a wrong answer: $answer" >&2
    exit 1
  fi
  echo "Installed from the $origin, m2c runs a script."
done

#!/bin/sh
# make_deb.sh TREE VERSION FOLDER
# Makes a Debian package in FOLDER from TREE, in which m2c is installed under usr/.
set -eu
umask 022
source=$(cd "$(dirname "$0")/.." && pwd)
tree=$(cd "$1" && pwd)
version=$2
architecture=$(dpkg --print-architecture)

strip "$tree/usr/bin/m2c"
gzip -9n "$tree/usr/share/man/man1/m2c.1"
mv "$tree/usr/share/zsh/site-functions" "$tree/usr/share/zsh/vendor-completions"
install -D -m 644 "$source/LICENSE" "$tree/usr/share/doc/m2c/copyright"
cp -R "$source/docs" "$source/examples" "$tree/usr/share/doc/m2c/"

# dpkg-shlibdeps works only beside a debian/control, even an empty one.
mkdir "$tree/debian" "$tree/DEBIAN"
touch "$tree/debian/control"
libraries=$(cd "$tree" && dpkg-shlibdeps -O usr/bin/m2c)
rm -r "$tree/debian"

cat >"$tree/DEBIAN/control" <<CONTROL
Package: m2c
Version: $version
Architecture: $architecture
Maintainer: The m2c project
Installed-Size: $(du -sk "$tree/usr" | cut -f1)
Depends: ${libraries#shlibs:Depends=}, gcc | c-compiler, libc6-dev
Recommends: libgc-dev, libgmp-dev, tcc
Section: devel
Priority: optional
Description: Miranda to C compiler
 Compiles scripts in the lazy functional language Miranda to portable C, and
 from there to executables, firmware and C libraries.
CONTROL
chmod -R u=rwX,go=rX "$tree"
dpkg-deb --root-owner-group -Zgzip --build "$tree" "$3/m2c_${version}_$architecture.deb"

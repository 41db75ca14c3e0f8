#!/bin/sh
# usage: deb.sh FOLDER VERSION
# Packs what has been installed in FOLDER, leaves the package beside it, and removes it.
set -eu
umask 022
architecture=$(dpkg --print-architecture)
package=$(dirname "$1")/isere_$2_$architecture.deb

strip "$1"/usr/bin/*
gzip -9n "$1"/usr/share/man/*/*
mkdir -p "$1/DEBIAN" "$1/usr/share/doc/isere"
cp LICENSE "$1/usr/share/doc/isere/copyright"
ln -s ../../isere/docs "$1/usr/share/doc/isere/manual"
cat >"$1/DEBIAN/control" <<END
Package: isere
Version: $2
Architecture: $architecture
Maintainer: ${MAINTAINER:-The Isère project}
Installed-Size: $(du -sk "$1/usr" | cut -f1)
Depends: libc6 (>= $(getconf GNU_LIBC_VERSION | cut -d' ' -f2)), libbz2-1.0, libedit2, libelf1 | libelf1t64, libjansson4 (>= 2.14), zlib1g
Section: devel
Priority: optional
Description: cross-development suite for the System/360, PDP-8 and 8X300
 Assemblers for the three machines, a linker, card-deck loaders, and one
 simulator in which they run on one clock. "isere run" takes a source
 through them all.
END
dpkg-deb --root-owner-group --build "$1" "$package" >/dev/null
rm -r "$1"
echo "$package"

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# build-deb.sh DIR: assemble a source tree in DIR/deb, build it, and put the packages in DIR.
# With OBJECTS=DIR in the environment, the tools that were built there are packed as they are.
set -eu
umask 022

mkdir -p "$1"
out=$(realpath "$1")
cd "$(dirname "$0")/../.."
version=$(sed -n 's/^#define ISIS_VERSION "\(.*\)"/\1/p' kmod/version.h)
tree=$out/deb/isis-$version
date=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}

rm -rf "$out/deb" "$out"/isis-*.deb
mkdir -p "$tree"
cp -r --preserve=timestamps Kbuild README.md Documentation kmod uapi userspace \
	userspace/packaging/debian "$tree"
cd "$tree"
cat >debian/changelog <<END
isis ($version) unstable; urgency=medium

  * Release $version. The history is in the git repository.

 -- $(sed -n 's/^Maintainer: //p' debian/control)  $(date -uR -d "@$date")
END

# The variables of a make that started us are not for the package's.
unset MAKEFLAGS MAKELEVEL MFLAGS DESTDIR
dpkg-buildpackage --build=binary --no-sign --no-pre-clean
mv ../*.deb "$out"

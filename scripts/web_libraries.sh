#!/bin/sh
# usage: web_libraries.sh FOLDER COMPILER...
# Compiles zlib, libbz2, jansson and libelf for WebAssembly, for which nobody packs them. Their sources
# are Debian's, from the archive that apt already uses, and apt checks their signatures.
# It leaves libraries.a, include/ and licences/ in FOLDER.
set -eu
mkdir -p "$1"
cd "$1"
shift
compiler=$*

# The lines for apt's sources that match those of its packages from Debian.
archives() {
    # shellcheck disable=SC2016 # these are apt's own
    apt-get "$@" indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
        'Identifier: Packages' 'Origin: Debian' 'Component: main' | sort -u
}

fetch() {
    mkdir -p apt/lists/partial apt/cache
    set -- -qq -o "Dir::State::Lists=$PWD/apt/lists" -o "Dir::Cache=$PWD/apt/cache" \
        -o "APT::Sandbox::User=$(id -un)"
    archives >apt/sources.list
    if [ ! -s apt/sources.list ]; then
        apt-get "$@" update || true
        archives "$@" >apt/sources.list
    fi
    if [ ! -s apt/sources.list ]; then
        echo "the page needs the sources of four of Debian's packages, and apt has no such archive" >&2
        exit 1
    fi
    set -- "$@" -o "Dir::Etc::SourceList=$PWD/apt/sources.list" -o Dir::Etc::SourceParts=-
    apt-get "$@" update
    # Not every mirror has the sources of the security updates.
    release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
    for package in zlib bzip2 jansson elfutils; do
        apt-get "$@" source --download-only "$package" 2>/dev/null || {
            echo "$package: its latest source cannot be had, so that of $release itself is taken" >&2
            apt-get "$@" source --download-only "$package/$release"
        }
        dpkg-source -x --no-check "$package"_*.dsc "$package" >/dev/null 2>&1
    done
}

# compile FOLDER OPTIONS NAME...
compile() {
    folder=$1
    options=$2
    shift 2
    for name; do
        # shellcheck disable=SC2086 # both are several words
        $compiler -O2 -w -Iinclude $options -c "$folder/$name.c" -o "objects/$name.o"
    done
}

rm -rf ./*
fetch
mkdir include objects licences
cp zlib/zlib.h zlib/zconf.h bzip2/bzlib.h jansson/src/jansson.h elfutils/libelf/libelf.h include
sed 's/@json_inline@/inline/; s/@json_have_long_long@/1/; s/@json_have_[a-z_]*@/0/' \
    jansson/src/jansson_config.h.in >include/jansson_config.h
: >jansson/src/jansson_private_config.h
cat >elfutils/config.h <<'END'
#define _GNU_SOURCE 1
#define HAVE_DECL_MEMPCPY 1
#define HAVE_DECL_MEMRCHR 1
#define HAVE_DECL_POWEROF2 1
#define HAVE_DECL_REALLOCARRAY 1
#define HAVE_ERR_H 1
#define HAVE_FALLTHROUGH 1
#include "eu-config.h"
END

compile zlib '' adler32 compress crc32 deflate inffast inflate inftrees trees uncompr zutil
compile bzip2 '' blocksort bzlib crctable decompress huffman randtable
mv objects/compress.o objects/zlib_compress.o
compile bzip2 '' compress
compile jansson/src '-DHAVE_STDINT_H' dump error hashtable hashtable_seed load memory pack_unpack \
    strbuffer strconv utf value
compile elfutils/libelf '-DHAVE_CONFIG_H -Ielfutils -Ielfutils/lib -Ielfutils/libelf' \
    elf32_getchdr elf32_getehdr elf32_getshdr elf32_xlatetof elf64_getchdr elf64_getehdr \
    elf64_getshdr elf64_xlatetof elf_begin elf_compress elf_end elf_error elf_getdata elf_getscn \
    elf_getshdrnum elf_memory elf_strptr elf_version gelf_fsize gelf_getchdr gelf_getehdr gelf_xlate
emar rcs libraries.a objects/*.o

cp zlib/README licences/zlib
cp bzip2/LICENSE licences/libbz2
cp jansson/LICENSE licences/jansson
cat elfutils/COPYING-LGPLV3 elfutils/COPYING >licences/libelf
rm -rf apt objects zlib* bzip2* jansson* elfutils*

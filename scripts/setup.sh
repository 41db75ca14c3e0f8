#!/bin/sh
# usage: setup.sh [lint | fuzz | compilers | editors | web | mutants]
# Installs what the build and the tests need; or the static checkers; or what the fuzzers need;
# or clang with its sanitizers, and what gcc needs to compile for 32 bits; or the clients that drive
# the editors' servers; or what builds and tests the page; or the mutants' sandbox.
set -eu

compiler=${CC:-cc}
missing=
need_program() {
    command -v "$1" >/dev/null 2>&1 || missing="$missing $2"
}
need_header() {
    # shellcheck disable=SC2086 # both may be several words
    echo "#include <$1>" | $compiler ${CPPFLAGS:-} -E - >/dev/null 2>&1 || missing="$missing $2"
}
need_clang_runtime() {
    need_program clang clang
    [ -n "$(find "$(clang -print-resource-dir 2>/dev/null)" -name "*$1*" 2>/dev/null)" ] ||
        missing="$missing libclang-rt-dev"
}
check_bison() {
    version=$(sh "$(dirname "$0")/bison.sh")
    echo "setup: $version"
}
need_build() {
    need_program "${compiler%% *}" gcc
    need_header stdio.h libc6-dev
    need_program flex flex
    need_program bison bison
    ! command -v bison >/dev/null 2>&1 || check_bison
    need_header gelf.h libelf-dev
    need_header zlib.h zlib1g-dev
    need_header bzlib.h libbz2-dev
    need_header histedit.h libedit-dev
    need_header jansson.h libjansson-dev
}

if [ "${1:-}" = lint ]; then
    for program in clang-format clang-tidy cppcheck flake8 shellcheck; do
        need_program $program $program
    done
elif [ "${1:-}" = fuzz ]; then
    need_clang_runtime fuzzer
elif [ "${1:-}" = editors ]; then
    need_program nvim neovim
    need_program node nodejs
    need_program npm npm
    need_program unzip unzip
elif [ "${1:-}" = web ]; then
    need_build
    need_program emcc emscripten
    need_program node nodejs
    need_program npm npm
    need_program dpkg-source dpkg-dev
    need_program chromium chromium
elif [ "${1:-}" = mutants ]; then
    need_program bwrap bubblewrap
    need_program ld.lld lld
elif [ "${1:-}" = compilers ]; then
    need_clang_runtime asan-
    need_program llvm-symbolizer llvm
    if [ "$(uname -m)" = x86_64 ]; then
        compiler="gcc -m32"
        need_header errno.h gcc-multilib
    fi
else
    need_build
    need_header check.h check
    need_program pkg-config pkg-config
    need_program python3 python3
    need_program readelf binutils
    need_program palbart palbart
    need_program pdp8 simh
    need_program hercules hercules
    need_program s390x-linux-gnu-as binutils-s390x-linux-gnu
    need_program gdb-multiarch gdb-multiarch
    need_program ca65 cc65
    need_program z80asm z80asm
    need_program srec_cat srecord
    need_program iverilog iverilog
    need_program sigrok-cli sigrok-cli
    [ -x /usr/bin/time ] || missing="$missing time"
    need_program groff groff-base
    need_program dpkg-deb dpkg
fi

if [ -z "$missing" ]; then
    echo "setup: nothing is missing"
    exit 0
fi
if ! command -v apt-get >/dev/null 2>&1; then
    echo "setup: install these (the names are Debian's), then run make again:$missing" >&2
    case $missing in *bison*) echo "setup: bison must be 3.6 or later" >&2 ;; esac
    exit 1
fi
as_root=
if [ "$(id -u)" != 0 ]; then
    if ! command -v sudo >/dev/null 2>&1; then
        echo "setup: as root, run: apt-get install$missing" >&2
        exit 1
    fi
    as_root=sudo
fi

echo "setup: installing$missing"
$as_root apt-get update -qq
# gcc-multilib conflicts with Debian's cross compilers, which are not ours to remove.
# shellcheck disable=SC2086 # one word for each package
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    --no-remove $missing >/dev/null
case $missing in *bison*) check_bison ;; esac

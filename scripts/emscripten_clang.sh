#!/bin/sh
# Prints the command by which emcc compiles C: its own clang, with its options.
set -eu
version=$(em-config CLANG_ADD_VERSION 2>/dev/null) || version=
echo "$(em-config LLVM_ROOT)/clang${version:+-$version} $(emcc --cflags)"

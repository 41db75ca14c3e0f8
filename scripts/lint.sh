#!/bin/sh
# usage: lint.sh COMPILER-OPTIONS PATH...
# Formatting and clang-tidy on all C code, cppcheck on the product's, flake8 and shellcheck.
# NODES bounds the states that clang-tidy's analyser explores in a function, 225,000 by default.
set -eu
options=$1
shift
jobs=$(getconf _NPROCESSORS_ONLN)
if [ -n "${NODES:-}" ]; then
    options="$options -Xclang -analyzer-config -Xclang max-nodes=$NODES"
fi

echo "clang-format"
find "$@" -name '*.[ch]' -print0 | xargs -0 -r clang-format --dry-run --Werror

echo "flake8, shellcheck"
find "$@" -name '*.py' -print0 | xargs -0 -r flake8
find .ci scripts examples \( -name '*.sh' -o -name '*.bash' -o -name run \) -print0 | xargs -0 -r shellcheck

# Two checks are left out: cppcheck 2.10 misses a VECTOR's uses through macros, and what a call
# changes behind a pointer. It cannot read the address of a label, and so gets the plain fallbacks.
# It knows _Noreturn only as an attribute.
echo "cppcheck"
find "$@" -name '*.c' ! -path 'tests/*' -print0 |
    xargs -0 -r cppcheck --quiet --error-exitcode=1 --std=c11 -j "$jobs" -I. -DISERE_PLAIN_C \
        '-D_Noreturn=__attribute__((noreturn))' \
        --library=posix --inline-suppr --enable=warning,style,performance,portability \
        --suppress=unusedStructMember --suppress=knownConditionTrueFalse

echo "clang-tidy"
# shellcheck disable=SC2016 # the inner shell expands these
find "$@" -name '*.c' -print0 |
    xargs -0 -r -n 1 -P "$jobs" sh -c \
        'report=$(clang-tidy --quiet "$1" -- $0 2>&1) || { echo "$report"; exit 1; }' "$options"

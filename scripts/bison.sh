#!/bin/sh
# usage: bison.sh [ARGUMENT...]
# Runs bison if it is new enough; with no arguments, only names its version.
# The grammars use YYEOF and `parse.error detailed`, which came with 3.6.
set -eu
version=$(bison --version 2>/dev/null | sed -n '1s/.* //p')
case $version in
'' | [12].* | 3.[0-5] | 3.[0-5].*)
    echo "error: bison 3.6 or later is needed, and the PATH has ${version:-none}" >&2
    exit 1
    ;;
esac
[ $# = 0 ] || exec bison "$@"
echo "bison $version (3.6 or later is needed)"

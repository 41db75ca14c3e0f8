#!/bin/sh
# usage: vsix.sh VERSION OUTPUT
# Packs the VS Code extension: one script, with the licences of the packages that are in it.
set -eu
PATH=$PWD/node_modules/.bin:$PATH
stage=$(dirname "$2")/vscode

rm -rf "$stage"
mkdir -p "$stage"
for part in package.json README.md languages syntaxes; do
    cp -R "workbench/vscode/$part" "$stage"
done
esbuild workbench/vscode/src/extension.ts --bundle --platform=node --target=node18 \
    --external:vscode --log-level=warning --outfile="$stage/extension.js"

cp LICENSE "$stage/LICENSE.txt"
sed -n 's,^// \(.*node_modules/[^/]*\)/.*,\1,p' "$stage/extension.js" | sort -u | while read -r package; do
    printf '\n\n%s\n\n' "${package##*/}"
    find "$package" -maxdepth 1 -iname 'license*' -exec cat {} +
done >> "$stage/LICENSE.txt"

cd "$stage"
: > .vscodeignore
npm pkg set "version=$1"
vsce package --no-dependencies --allow-missing-repository --out "../$(basename "$2")" > /dev/null

# shellcheck shell=bash
# Completion for Isère's programs. The words come from their own --help.

_isere_words() {
    local program=${1##*/} word=$2 previous=$3 help
    help=$("$1" --help 2>/dev/null)
    if [[ $word == -* ]]; then
        grep -oE -- '--[a-zA-Z][-a-zA-Z0-9]*' <<<"$help"
    elif [[ $previous == -?* ]]; then
        # An option's help that lists its values has them after a colon, or starts with them.
        grep -E -- "^ +(-., )?${previous}[ ,]" <<<"$help" |
            sed -E 's/^ +-.*  +//; s/.*: //; s/ \([^)]*\)//; s/,? or /, /g' |
            grep -E '^[-a-z0-9]+, ' | tr ',' '\n' | grep -xE ' ?[a-z0-9][-a-z0-9]*'
    elif [[ $program =~ ^isere(-load|-sim)?$ ]] && ((COMP_CWORD == 1)); then
        sed -nE 's/^  ([a-z0-9]+) .*/\1/p' <<<"$help"
    elif [[ $program == isere-sim && $word != = && $previous != = ]]; then
        "$1" "${COMP_WORDS[1]}" --help 2>/dev/null </dev/null |
            sed -nE 's/^  ([a-z_]+)[ =].*/\1=/p'
    fi
}

_isere() {
    mapfile -t COMPREPLY < <(compgen -W "$(_isere_words "$1" "$2" "$3")" -- "$2")
    if [[ ${COMPREPLY[0]:-} == *= ]]; then
        compopt -o nospace 2>/dev/null
    fi
}

complete -o default -F _isere isere asm360 asmpdp8 asm8x300 isere-link isere-load isere-sim isere-rje

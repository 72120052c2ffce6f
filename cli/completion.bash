# shellcheck shell=bash
# Bash completion for rk. The commands and options come from its --help, so they are never stale.

# Adds the words of $1 that begin with $2 to the completions.
_rk_offer() {
    mapfile -t COMPREPLY < <(compgen -W "$1" -- "$2")
}

_rk() {
    local rk=${1/#\~\//$HOME/} word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]}
    local command=${COMP_WORDS[1]} joined=''
    COMPREPLY=()

    if [[ $COMP_CWORD == 1 || ($COMP_CWORD == 2 && $command == help) ]]; then
        _rk_offer "$("$rk" --help | sed -n 's/^  \([a-z]*\) .*/\1/p') --help --version" "$word"
        return
    fi

    # Bash splits --name=value into three words.
    if [[ $word == = ]]; then
        joined=yes word=
    elif [[ $option == = ]]; then
        joined=yes option=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    # Where nothing is offered, Bash completes the names of files.
    if [[ $joined && $option == --colo*r ]]; then
        _rk_offer 'always auto never' "$word"
    elif [[ $option == --binary-files ]]; then
        _rk_offer 'binary text without-match' "$word"
    elif [[ ! $joined && $word == -* && " ${COMP_WORDS[*]:0:COMP_CWORD} " != *' -- '* ]]; then
        _rk_offer "$("$rk" help "$command" 2>/dev/null |
            sed -n 's/^  \(-., \)\{0,1\} *\(--[a-z0-9-]*=\{0,1\}\).*/\2/p')" "$word"
        [[ ${COMPREPLY[*]} != *= ]] || compopt -o nospace 2>/dev/null
    fi
    return 0
}

complete -o default -o bashdefault -F _rk rk

# Bash completion for hopfkit. It asks the command for its help, so the two cannot differ.

# Offers the folders, and the files that match a pattern.
_hopfkit_files() {
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(shopt -s extglob; compgen -d -- "$1"; compgen -f -X "!$2" -- "$1")
}

_hopfkit() {
    local program=${1/#\~\//$HOME/} word=$2 option=$3 command=${COMP_WORDS[1]} help words value
    COMPREPLY=()
    if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
        words=$("$program" --help 2>/dev/null | sed -n 's/^  \([a-z][a-z]*\)   *[A-Z].*/\1/p')
        mapfile -t COMPREPLY < <(compgen -W "$words --help --version" -- "$word")
        return
    fi
    help=$("$program" "$command" --help 2>/dev/null)
    # Bash makes three words of --name=value.
    [[ $option == = ]] && option=${COMP_WORDS[COMP_CWORD - 2]}
    [[ $option == -o ]] && option=--output
    value=$(awk -v name="$option" '$1 == name && /^  --[^ ]+ [^ ]/ { print $2 }' <<<"$help")
    if [[ $value == FILE ]]; then
        _hopfkit_files "$word" '*'
    elif [[ $value || $option == : || $3 == = ]]; then
        return
    elif [[ $word == -* ]]; then
        words=$(awk '/^  --/ { print $1 }' <<<"$help")
        mapfile -t COMPREPLY < <(compgen -W "$words --help" -- "$word")
    elif [[ $help == *'MODEL CLAIMS'* && ${COMP_WORDS[*]:2:COMP_CWORD-2} == *.[do]de* ]]; then
        _hopfkit_files "$word" '*'
    else
        _hopfkit_files "$word" '*.@(dde|ode|DDE|ODE)'
    fi
}

complete -F _hopfkit hopfkit

# Bash completion for Tantools. It reads the program's --help, so it cannot fall behind.

# Prints a line for each name of each option: the name, then its argument if it has one.
_tantools_options() {
    "$1" --help 2>/dev/null | awk '
        /^Options:/ { listing = 1 }
        /^$/ { listing = 0 }
        listing && /^  -/ {
            $0 = substr($0, 3)
            sub(/  .*/, "")
            gsub(/, /, " ")
            for (i = 1; i <= NF; i++)
                if ($i ~ /^-/)
                    print $i, ($NF ~ /^-/ ? "" : $NF)
        }'
}

# With nothing to offer, bash falls back on file names.
_tantools() {
    local program=${1/#\~/$HOME} word=$2 previous=$3 name argument words=
    if [[ $previous == = ]]; then # bash splits --machine=bare into three words
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    elif [[ $word == = ]]; then
        word=
    fi
    while read -r name argument; do
        if [[ $name == "$previous" && $argument ]]; then
            words=
            [[ $argument != *'|'* ]] || words=${argument//|/ }
            break
        fi
        [[ $word != -* ]] || words+=" $name"
    done < <(_tantools_options "$program")
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _tantools @PROGRAMS@

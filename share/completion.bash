# Completes each bake tool's options, and their choices, from its --help.
_bake() {
    local word=$2 previous=$3 help choices
    help=$("$1" --help 2>/dev/null)
    if [[ $word == -* ]]; then
        choices=$(sed '/^Example/d' <<<"$help" | grep -oE -- '--[a-z][a-z-]*' | sort -u)
    elif [[ $previous == --* ]]; then
        choices=$(grep -oE -- " $previous .*" <<<"$help" | grep -oE '[a-z0-9-]+(\|[a-z0-9-]+)+' | tr '|' ' ')
    fi
    mapfile -t COMPREPLY < <(compgen -W "${choices-}" -- "$word")
}
complete -o default -F _bake bake-{ao,cage,cube,diff,groom,hair,info,lut,merge,play,slurm,surround}

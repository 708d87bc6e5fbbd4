# shellcheck shell=bash
# Completes highwater and highwater-cli from what their --help prints.

_highwater() {
  local program=${1/#\~\//$HOME/} current=$2 previous=$3 command=() words=

  # Bash splits "--format=json" into three words.
  if [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  elif [[ $current == = ]]; then
    current=
  fi
  [[ $program != *-cli ]] || ((COMP_CWORD == 1)) || command=("${COMP_WORDS[1]}")

  local help
  help=$(LC_ALL=C.UTF-8 LANGUAGE=C "$program" "${command[@]}" --help 2>/dev/null)

  if [[ $program == *-cli ]] && ((COMP_CWORD == 1)); then
    words="$(sed -n 's/^  \([a-z]\+\) .*/\1/p' <<<"$help") --help --version"
  elif [[ $current == -* ]]; then
    words=$(sed -n 's/^  \(-., \)\?\(--[a-z0-9-]*\).*/\2/p' <<<"$help")
  elif [[ $previous =~ ^--[a-z-]+$ ]]; then
    # Choices are listed as "--format=a|b|c" or as "--view=VIEW  a, b or c".
    words=$(sed -n -e "s/^  $previous=\([a-z|]\+\) .*/\1/p" \
      -e "s/^  $previous=[A-Z]* \+\([a-z, -]*\) or \([a-z-]*\)$/\1 \2/p" <<<"$help" | tr '|,' ' ')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _highwater highwater highwater-cli

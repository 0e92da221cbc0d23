#compdef m2c
# Completion of m2c for zsh. Subcommands and options come from `--help`.

local -a choices
if (( CURRENT == 2 )); then
  choices=(${(f)"$($words[1] --help | sed -n '/^Subcommands:/,/^$/s/^  \([a-z]*\)  */\1:/p')"})
  _describe subcommand choices
elif [[ $PREFIX == -* ]]; then
  choices=(${(f)"$($words[1] $words[2] --help 2>/dev/null | grep -o -e '--[a-z][a-z-]*')"})
  compadd -a choices
else
  _files -g '*.m'
fi

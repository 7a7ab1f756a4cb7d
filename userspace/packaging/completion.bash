# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Completion for isis and isis-bgpls. It reads the grammar that they print as their help,
# follows the typed words through it, and offers what may come next.
#
# The functions share the local variables of _isis:
#   token    the grammar, with each defined NAME replaced by its definition
#   partner  for a bracket, the place of the other one; for "|", that of the opening one
#   form     for each token, which line of the usage it is from
#   next     the places of the tokens that may come next

_isis_append()
{
	local word parts

	read -ra parts <<<"$1"
	for word in "${parts[@]}"; do
		case $word in
		'}...') token+=('}' ...) ;;
		'}'*) token+=('}') ;;
		']'*) token+=(']') ;;
		-*) token+=("${word//[][]/}") ;;
		*)
			# Other definitions, such as that of TIME, spell a single word.
			if [[ ${rules[$word]-} == [[:lower:]\{\[]* ]]; then
				_isis_append "{ ${rules[$word]} }"
			else
				token+=("$word")
			fi
			;;
		esac
	done
}

# The arguments are a command that prints a usage.
_isis_load()
{
	local -A rules=()
	local line name='' count=0 i open=()

	while IFS= read -r line; do
		line=${line%%;*}
		[[ $line =~ \ as\ in\ [[:lower:]\ ]+ ]] && line=${line/"${BASH_REMATCH[0]}"/ }
		if [[ $line =~ ^(Usage:)?\ +isis[^\ ]*\ (.*) ]]; then
			name="form $((++count))"
			rules[$name]=${BASH_REMATCH[2]}
		elif [[ $line =~ ([[:upper:]-]+)\ :=\ (.*) ]]; then
			name=${BASH_REMATCH[1]}
			rules[$name]=${BASH_REMATCH[2]}
		elif [[ $name && $line == ' '* ]]; then
			rules[$name]+=$line
		fi
	done < <("$@" 2>/dev/null)

	token=('{') partner=() form=()
	for ((i = 1; i <= count; i++)); do
		_isis_append "${rules[form $i]} |"
		while ((${#form[@]} < ${#token[@]})); do form+=("$i"); done
	done
	token+=(help '}' END)
	for i in "${!token[@]}"; do
		case ${token[i]} in
		'{' | '[') open+=("$i") ;;
		'|') partner[i]=${open[-1]} ;;
		'}' | ']')
			partner[i]=${open[-1]}
			partner[open[-1]]=$i
			unset 'open[-1]'
			;;
		esac
	done
	_isis_reach 0
}

# Sets next to the words that are reached from these places through brackets alone.
_isis_reach()
{
	local todo=("$@") seen=() i j

	next=()
	while ((${#todo[@]})); do
		i=${todo[-1]}
		unset 'todo[-1]'
		[[ ${seen[i]-} ]] && continue
		seen[i]=1
		case ${token[i]} in
		'{' | '[')
			todo+=($((i + 1)))
			[[ ${token[i]} == '[' ]] && todo+=($((partner[i] + 1)))
			for ((j = i + 1; j < partner[i]; j++)); do
				[[ ${token[j]} == '|' ]] && ((partner[j] == i)) && todo+=($((j + 1)))
			done
			;;
		'|') todo+=("${partner[partner[i]]}") ;;
		'}') todo+=($((i + 1))) ;;
		...) todo+=($((i + 1)) "${partner[i - 1]}") ;;
		']')
			# Options that stand side by side may come in any order.
			j=${partner[i]}
			while [[ ${token[j - 1]} == ']' ]]; do j=${partner[j - 1]}; done
			todo+=($((i + 1)) "$j")
			;;
		*) next+=("$i") ;;
		esac
	done
}

# Moves next past a typed word.
_isis_step()
{
	local exact=() loose=() i

	for i in "${next[@]}"; do
		case ${token[i]} in
		"$1") exact+=($((i + 1))) ;;
		END) ;;
		"$1"* | [[:upper:]]*) loose+=($((i + 1))) ;;
		esac
	done
	# The programs also take the words of a command in another order.
	if ((${#next[@]} && !${#exact[@]} && !${#loose[@]})); then
		for i in "${!form[@]}"; do
			[[ ${token[i]} == "$1" && ${form[i]} == "$current" ]] && exact+=($((i + 1)))
		done
	fi
	((${#exact[@]})) || exact=("${loose[@]}")
	((${#exact[@]})) && current=${form[exact[0]]-}
	_isis_reach "${exact[@]}"
}

_isis_expects()
{
	local i

	for i in "${next[@]}"; do
		[[ ${token[i]} == "$1" && ${token[i - 1]} == "${2:-${token[i - 1]}}" ]] && return
	done
	return 1
}

_isis_links()
{
	ip ${netns:+-netns "$netns"} -brief link show "$@" 2>/dev/null | sed 's/[@ ].*//'
}

_isis_offer()
{
	local i

	for i in "${next[@]}"; do
		case "${token[i - 1]} ${token[i]}" in
		*' DEV') _isis_links ;;
		'vrf NAME') _isis_links type vrf ;;
		'-netns NAME') ip netns list 2>/dev/null | sed 's/ .*//' ;;
		*' '[![:upper:]]*) echo "${token[i]}" ;;
		esac
	done
}

_isis()
{
	local program=${1/#\~\//${HOME-}/} token partner form next current='' netns='' words word
	local offers=() object=-1 i

	# COMP_WORDS would have an IPv6 address in pieces. The dot keeps an empty last word.
	# shellcheck disable=SC2162 # a backslash quotes here as it does for the shell
	read -a words <<<"${COMP_LINE:0:COMP_POINT}."
	word=${words[-1]%.}
	unset 'words[-1]'

	COMPREPLY=()
	_isis_load "$program" help
	for ((i = 1; i < ${#words[@]}; i++)); do
		_isis_expects NAME -netns && netns=${words[i]}
		# isis takes "vrf NAME" anywhere, so its usage does not show where.
		if [[ $program != *-bgpls && ${words[i]} == vrf ]]; then
			((++i < ${#words[@]})) && continue
			token=(vrf NAME) next=(1)
			break
		fi
		[[ ${words[i]} == neighbour ]] && words[i]=neighbor
		_isis_step "${words[i]}"
		if _isis_expects COMMAND; then
			_isis_load "$program" "${words[i]}" help
			_isis_step "${words[i]}"
			object=$i
		fi
	done

	if _isis_expects FILE || _isis_expects CAPTURE || _isis_expects PATH; then
		compopt -o default
		return
	fi
	mapfile -t offers < <(_isis_offer)
	((object == ${#words[@]} - 1)) && offers+=(help)
	if ((object > 0)) && _isis_expects END && [[ " ${words[*]} " != *' vrf '* ]]; then
		offers+=(vrf)
	fi
	# Not compgen -W, which would expand whatever is in the name of a device.
	for i in "${offers[@]}"; do
		[[ $i == "$word"* && ($i != -* || $word) ]] || continue
		printf -v i %q "$i"
		[[ " ${COMPREPLY[*]} " == *" $i "* ]] || COMPREPLY+=("$i")
	done
}

complete -F _isis isis isis-bgpls

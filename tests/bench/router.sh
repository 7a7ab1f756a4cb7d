#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# router.sh { isis | frr[-newest]-interval | frr[-newest]-ietf } { ipv4 | ipv6 } [ protected ]
# router.sh version
# Starts a level-2 router for one family on the devices a and b. All tuning is here.
set -eu
router=$1 family=${2-} protected=${3-} net=49.0001.0000.0000.0001.00
newest=$ISIS_CACHE/debian-unstable

start_isis() {
	[ "$family" = ipv4 ] && other=ipv6 || other=ipv4
	backoff="spf-initial 0ms spf-short 5ms spf-long 200ms spf-learn 500ms spf-holddown 1s"
	exec isis -batch - <<-END
		router add net $net level 2 $backoff ${protected:+fast-reroute lfa}
		interface add dev a type point-to-point hello-interval 1s $other off ${protected:+bfd on}
		interface add dev b type point-to-point hello-interval 1s $other off
	END
}

frr_daemon() {
	name=$1
	shift
	set -- "$frr/usr/lib/frr/$name" \
		-u root -g root -P 0 --limit-fds 256 --log "file:$run/$name.log" \
		--log-level errors -i "$run/$name.pid" -z "$run/zserv" --vty_socket "$run" "$@"
	# The newest libyang has models in files, where its package would have put them.
	# shellcheck disable=SC2016
	[ ! -e "$frr/usr/lib/frr/mgmtd" ] || set -- unshare --mount \
		sh -ec 'mount --bind "$0" /usr/share; exec "$@"' "$frr/usr/share" "$@"
	exec "$@" > "$run/$name.out" 2>&1
}

frr_interface() {
	[ "$family" = ipv4 ] && ip=ip || ip=ipv6
	cat <<-END
		interface $1
		 $ip router isis bench
		 isis network point-to-point
		 isis hello-interval 1
		 isis psnp-interval 1
		 isis csnp-interval 600
		 ${protected:+isis fast-reroute lfa level-2}
	END
}

start_frr() {
	run=$(mktemp -d)
	mkdir -p /run/frr
	# The daemons insist on a group that their package would have made.
	if ! grep -q ^frrvty: /etc/group; then
		echo frrvty:x:64990:root | cat - /etc/group > "$run/group"
		mount --bind "$run/group" /etc/group
	fi

	cat > "$run/isisd.conf" <<-END
		router isis bench
		 lsp-gen-interval 1
		 $1
		 is-type level-2-only
		 metric-style wide
		 net $net
		$(frr_interface a)
		 ${protected:+isis bfd}
		 ${protected:+isis bfd profile fast}
		$(frr_interface b)
	END
	# Without it, zebra keeps trying to tell it of each interface.
	[ ! -e "$frr/usr/lib/frr/mgmtd" ] || frr_daemon mgmtd &
	frr_daemon zebra --nl-bufsize 90000000 &
	until [ -S "$run/zserv" ]; do
		kill -0 $!
		sleep 0.2
	done
	printf 'bfd\n profile fast\n  receive-interval 100\n  transmit-interval 100\n' > "$run/bfdd.conf"
	[ -z "$protected" ] || frr_daemon bfdd -f "$run/bfdd.conf" &
	frr_daemon isisd -f "$run/isisd.conf"
}

case $router in
frr-newest-*)
	frr=$newest ;;
*)
	frr=$ISIS_FRR ;;
esac

case $router in
version)
	for frr in "$frr" "$newest"; do
		"$frr/usr/lib/frr/isisd" --version | head -n 1
	done ;;
isis)
	start_isis ;;
frr*-interval)
	start_frr "spf-interval 1" ;;
frr*-ietf)
	# With every delay at 0 it runs SPF for each LSP, and a cold start takes minutes.
	delays="init-delay 0 short-delay 2000 long-delay 2000"
	start_frr "spf-delay-ietf $delays holddown 2100 time-to-learn 500" ;;
esac

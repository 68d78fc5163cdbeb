#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Takes the place of FRR's frrcommon.sh, whose list of daemons is fixed, so that "mrtd=yes" in the
# daemons file starts mrtd and loads its module into the IGPs.

# shellcheck source=/dev/null
. "${BASH_SOURCE[0]}.distrib"

# Adds the module to one daemon's options, unless the operator has.
mrtd_load_module() {
	local -n options=${1}_options
	[[ " $options " =~ \ (-M\ *|--module[=\ ]\ *)mrt\  ]] || options+=" -M mrt"
}

[[ " $DAEMONS " == *" mrtd "* ]] || DAEMONS+=" mrtd"
: "${mrtd_options=-A 127.0.0.1}"

case ${mrtd:-no} in
no | 0) ;;
*)
	mrtd_load_module ospfd
	mrtd_load_module ospf6d
	mrtd_load_module isisd
	;;
esac

#!/bin/sh
# Usage: check-clients.sh SYMBOLS OBJECT...
# Fails if an object calls a function of libbake's that is not in the list of public ones.
set -eu
public=$1
shift
wanted=$(${NM:-nm} --undefined-only --print-file-name "$@")
echo "$wanted" | awk -v list="$public" '
    BEGIN { while ((getline name <list) > 0) is_public[name] = 1 }
    $NF ~ /^(bake|ao|cage|cube|diff|hair|info)_/ && !($NF in is_public) {
        print $1 " " $NF " is not a public function of libbake" >"/dev/stderr"
        failed = 1
    }
    END { exit failed }'

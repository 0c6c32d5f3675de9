#!/bin/sh
# Usage: run.sh BUILD UNIT_TEST...
# Runs every test, also after one has failed. Run it from the top of the tree.
BUILD=$1
shift
export BUILD
# See the file for what it excuses.
export LSAN_OPTIONS="suppressions=$PWD/test/leaks.supp:print_suppressions=0"
# Else a sanitizer's report would exit 1, just as the errors that the tests expect do.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99
status=0
for unit; do
    "$unit" || status=1
done
# A file on each core, and each one's output in one piece.
# shellcheck disable=SC2016
printf '%s\n' test/cli/*.bats | xargs -n 1 -P "$(getconf _NPROCESSORS_ONLN)" \
    sh -c 'log=$(bats "$0" 2>&1); status=$?; printf "%s\n%s\n" "$0" "$log"; exit $status' || status=1
exit $status

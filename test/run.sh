#!/bin/sh
# Usage: run.sh quick|long|all BUILD PROGRAM...
# Runs cmocka programs and bats files, one on each core, and goes on after a failure. It prints a
# line for each as it ends, then the whole output of those that failed, and last the totals.
# A bats test is long if the line above it is "# bats test_tags=long"; every other test is quick.
# Run it from the top of the tree. Each program's output is kept in BUILD/test/logs.
set -u

# Prints the log's path for a program.
log_of() {
    echo "$BUILD/test/logs/${1##*/}.log"
}

# Reads a log, which is TAP and then the exit status, and prints "PASSED FAILED SKIPPED". A test
# that was announced but gave no result has failed. So has a program that announced nothing, or
# that exited badly after passing every test, as it does when a sanitizer finds a leak.
count() {
    awk '/^1\.\.[0-9]+$/ { planned += substr($0, 4); has_plan = 1 }
         /^(not )?ok [0-9]+ / {
             if (/^ok .* # skip/ || /^(not )?ok [0-9]+ # SKIP/) skipped++
             else if (/^ok/) passed++
             else failed++
         }
         END {
             if (planned > passed + failed + skipped) failed = planned - passed - skipped
             if (!failed && (!has_plan || $0 != "exit status 0")) failed = 1
             print passed + 0, failed + 0, skipped + 0
         }' "$1"
}

# run_one quick|long|all PROGRAM
run_one() {
    log=$(log_of "$2")
    start=$(date +%s)
    case $1:$2 in
    quick:*.bats) bats --tap --timing --filter-tags '!long' "$2" ;;
    long:*.bats) bats --tap --timing --filter-tags long "$2" ;;
    all:*.bats) bats --tap --timing "$2" ;;
    *) CMOCKA_MESSAGE_OUTPUT=TAP "$2" ;;
    esac >"$log" 2>&1
    printf '\nexit status %d\n' $? >>"$log"
    count "$log" | {
        read -r passed failed skipped
        [ $((passed + failed + skipped)) != 0 ] || exit 0
        [ "$failed" = 0 ] && verdict=ok || verdict=FAILED
        printf '%-6s %3d of %3d %4d s  %s\n' "$verdict" "$passed" $((passed + failed)) \
            $(($(date +%s) - start)) "$2"
    }
}

# Prints the programs that have tests to run, in the order of their starting. The slow ones come
# first, so that the cores finish together: bats files, the largest first, and then the rest.
queue() {
    for program; do
        case $selection:$program in
        long:*.bats) grep -qs '^# bats .*_tags=.*long' "$program" || continue ;;
        long:*) continue ;;
        esac
        case $program in
        *.bats) echo "$(wc -c <"$program" || echo 0) $program" ;;
        *) echo "0 $program" ;;
        esac
    done | sort -snr | cut -d ' ' -f 2-
}

# xargs starts this script again for each program.
if [ "${1-}" = --one ]; then
    run_one "$2" "$3"
    exit
fi

case ${1-}:${3+programs} in
quick:programs | long:programs | all:programs) ;;
*) echo "Usage: $0 quick|long|all BUILD PROGRAM..." >&2 && exit 2 ;;
esac
selection=$1
export BUILD="$2"
shift 2

# See the file for what it excuses.
export LSAN_OPTIONS="suppressions=$PWD/test/leaks.supp:print_suppressions=0"
# Else a sanitizer's report would exit 1, just as the errors that the tests expect do.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99
# GCC 12's ASan may misjudge the bounds of a loaded library's thread-local storage, and then its
# leak check crashes: https://github.com/google/sanitizers/issues/1322
ASAN_OPTIONS=$ASAN_OPTIONS:intercept_tls_get_addr=0
# Else OpenMP's idle threads spin, on a core that another test needs.
export OMP_WAIT_POLICY=passive

logs=$BUILD/test/logs
rm -rf "$logs" && mkdir -p "$logs" || exit
queue "$@" >"$logs/queue"
tr '\n' '\0' <"$logs/queue" | xargs -0 -r -n 1 -P "$(getconf _NPROCESSORS_ONLN)" "$0" --one "$selection"

all_passed=0 all_failed=0 all_skipped=0
while read -r program; do
    log=$(log_of "$program")
    [ -e "$log" ] || echo "It was never started." >"$log"
    read -r passed failed skipped <<END
$(count "$log")
END
    [ "$failed" = 0 ] || { printf '\n%s:\n' "$program" && cat "$log"; }
    all_passed=$((all_passed + passed))
    all_failed=$((all_failed + failed))
    all_skipped=$((all_skipped + skipped))
done <"$logs/queue"

totals="$all_passed passed, $all_failed failed"
[ $all_skipped = 0 ] || totals="$totals, $all_skipped skipped"
echo "$totals"
[ $all_failed = 0 ] && [ $all_passed != 0 ]

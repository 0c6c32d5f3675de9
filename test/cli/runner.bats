#!/usr/bin/env bats
# test/run.sh, on small suites of its own: every kind of failure reaches the totals and the status.
load helpers

# unit NAME BODY: a cmocka program of three tests. The second has this body; the others pass.
unit() {
    "${CC:-cc}" -x c - -o "$1" -lcmocka <<END
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <unistd.h>
#include <cmocka.h>
static void exit_badly(void) { _exit(99); }
static void passes(void **state) {}
static void chosen(void **state) { $2; }
int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(passes), cmocka_unit_test(chosen), cmocka_unit_test(passes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
END
}

# totals STATUS LAST_LINE SELECTION PROGRAM...: without the variables of the bats that runs this.
totals() {
    exits "$1" "" env -i PATH="${PATH//"$BATS_LIBEXEC:"/}" "$ROOT/test/run.sh" "$3" "$PWD/out" "${@:4}"
    [[ ${lines[-1]} == "$2" ]]
}

# bats test_tags=long
@test "a unit program that fails, crashes, stops early, exits badly or is missing is counted" {
    unit good '' && unit skips 'skip()' && unit fails 'assert_int_equal(41, 42)'
    unit crashes 'abort()' && unit stops 'exit(0)' && unit leaks 'atexit(exit_badly)'
    totals 0 "5 passed, 0 failed, 1 skipped" quick ./good ./skips
    totals 1 "5 passed, 1 failed" quick ./fails ./good
    [[ $output == *"not ok 2 - chosen"* ]]
    totals 1 "1 passed, 2 failed" quick ./crashes
    totals 1 "1 passed, 2 failed" quick ./stops
    totals 1 "3 passed, 1 failed" quick ./leaks
    totals 1 "3 passed, 1 failed" quick ./missing ./good
    totals 1 "0 passed, 0 failed" long ./good
}

# bats test_tags=long
@test "bats's tests are counted with the rest, and each is either quick or long" {
    unit good ''
    printf '%s\n' '@test "passes" { true; }' '@test "skips" { skip; }' '# bats test_tags=long' \
        '@test "fails" { echo the reason; false; }' >some.bats
    totals 0 "4 passed, 0 failed, 1 skipped" quick some.bats ./good
    totals 1 "0 passed, 1 failed" long some.bats ./good
    [[ $output == *"the reason"* ]]
    totals 1 "4 passed, 1 failed, 1 skipped" all some.bats ./good
    totals 1 "3 passed, 1 failed" quick missing.bats ./good
}

#include "fault.h"

#include <stdarg.h>
#include <stdio.h>

bool cli_fail(cli_fault *fault, bake_cause cause, const char *format, ...) {
    va_list args;
    va_start(args, format);
    (void)vsnprintf(fault->err.message, sizeof fault->err.message, format, args);
    va_end(args);
    fault->own_cause = cause;
    return false;
}

bake_cause cli_fault_cause(const cli_fault *fault) {
    return fault->own_cause != BAKE_ERROR_NONE ? fault->own_cause : bake_error_cause(&fault->err);
}

#include "formats/io/number.h"

#include "core/maths.h"

#include <string.h>

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* Compares with three lower-case letters in either case, which strncasecmp would do by the locale.
 */
static bool starts_with(const char *text, const char word[3]) {
    return (text[0] | ' ') == word[0] && (text[1] | ' ') == word[1] && (text[2] | ' ') == word[2];
}

/* Powers of ten up to 22 are exact, so up to 15 digits come out correctly rounded. */
static double scale_by_ten(double digits, long exponent) {
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    const size_t size = (size_t)(exponent < 0 ? -exponent : exponent);
    const double power = size < BAKE_COUNT_OF(powers) ? powers[size] : pow(10, (double)size);
    return exponent < 0 || digits == 0 ? digits / power : digits * power;
}

static const char *read_exponent(long *exponent, const char *at) {
    const char *digits = at + 1 + (at[1] == '-' || at[1] == '+');
    if (!is_digit(*digits)) {
        return at;
    }
    long size = 0;
    for (; is_digit(*digits); digits++) {
        size = BAKE_MIN(10 * size + (*digits - '0'), 100000);
    }
    *exponent += at[1] == '-' ? -size : size;
    return digits;
}

const char *bake_read_decimal(double *value, const char *text) {
    const uint64_t full = UINT64_MAX / 100;
    const char *at = text + (*text == '-' || *text == '+');
    uint64_t digits = 0;
    long exponent = 0;
    bool any = false;
    for (; is_digit(*at); at++, any = true) {
        exponent += digits >= full;
        digits = digits < full ? 10 * digits + (uint64_t)(*at - '0') : digits;
    }
    const bool has_mark = *at == '.' || *at == ',';
    for (at += has_mark; has_mark && is_digit(*at); at++, any = true) {
        exponent -= digits < full;
        digits = digits < full ? 10 * digits + (uint64_t)(*at - '0') : digits;
    }
    /* "nan", "inf", and Microsoft's "1.#QNAN" and "1.#INF". */
    if (any ? *at == '#' && at[-1] == '.' : starts_with(at, "nan") || starts_with(at, "inf")) {
        *value = (double)NAN;
        return at + strcspn(at, " \t\r\n");
    }
    if (*at == 'e' || *at == 'E') {
        at = read_exponent(&exponent, at);
    }
    *value = scale_by_ten(*text == '-' ? -(double)digits : (double)digits, exponent);
    return any ? at : NULL;
}

#include "formats/io/c_locale.h"

/* glibc and musl keep one static "C" locale, so newlocale neither allocates nor fails there. */
locale_t bake_enter_c_locale(void) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : (locale_t)0;
}

void bake_leave_c_locale(locale_t previous) {
    if (previous) {
        freelocale(uselocale(previous));
    }
}

/* Working in the "C" locale inside a host that has chosen another. Without this, strtod and printf
 * would take a comma for the decimal mark in a German Blender. Only the calling thread changes. */
#ifndef BAKE_FORMATS_C_LOCALE_H
#define BAKE_FORMATS_C_LOCALE_H

#include <locale.h>

/* Switches this thread to the "C" locale, and returns the locale that it had. */
locale_t bake_enter_c_locale(void);

/* Gives the thread back the locale that bake_enter_c_locale returned. */
void bake_leave_c_locale(locale_t previous);

#endif

/* Loads a library when a file first needs it. Every tool links every codec, and loading all their
 * libraries at the start would take several times as long as baking a small mesh. The Makefile
 * defines a BAKE_SONAME_ for each library. A codec lists the functions that it calls, and gets a
 * struct of pointers to them, with the types that the library's header gives:
 *
 *     #define FUNCTIONS(F) F(png_read_info) F(png_read_row)
 *     BAKE_LAZY_LIBRARY(libpng, BAKE_SONAME_PNG, FUNCTIONS)
 *     ...
 *     libpng lib;
 *     if (libpng_load(&lib, err)) { lib.png_read_info(png, info); }
 */
#ifndef BAKE_FORMATS_LAZY_H
#define BAKE_FORMATS_LAZY_H

#include <bake/core.h>

#include <stddef.h>

/* Loads a library, which then stays loaded, and stores the address of each named function in
 * `functions`, which is a struct of `count` function pointers. Fails if the library or one of the
 * functions is missing, or for lack of memory. */
bool bake_lazy_bind(void *functions, const char *soname, const char *const *names, size_t count,
                    bake_error *err);

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names that are being declared. */
#define BAKE_LAZY_MEMBER(function) __typeof__(function) *function;
#define BAKE_LAZY_NAME(function) #function,

/* Defines the struct `type`, and the function `type`_load, which fills one by bake_lazy_bind. */
#define BAKE_LAZY_LIBRARY(type, soname, FUNCTIONS)                                                 \
    typedef struct type {                                                                          \
        FUNCTIONS(BAKE_LAZY_MEMBER)                                                                \
    } type;                                                                                        \
    static inline bool type##_load(type *library, bake_error *err) {                               \
        static const char *const names[] = {FUNCTIONS(BAKE_LAZY_NAME)};                            \
        return bake_lazy_bind(library, soname, names, sizeof names / sizeof *names, err);          \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

#endif

/* Libraries that are loaded when a file first needs them. Loading them all would take several
 * times as long as baking a small mesh. The Makefile defines each one's BAKE_SONAME_. */
#ifndef BAKE_FORMATS_LAZY_H
#define BAKE_FORMATS_LAZY_H

#include <bake/core.h>

/* It stays loaded. */
bool bake_lazy_load(const char *soname, bake_error *err);

typedef void bake_any_function(void);
bake_any_function *bake_lazy_function(const char *soname, const char *name);

/* A function of a library that has been loaded, with the type that its header gives it. */
#define BAKE_LAZY(soname, function) ((__typeof__(&(function)))bake_lazy_function(soname, #function))

#endif

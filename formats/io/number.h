/* Parses decimal numbers in text files. strtod would follow the host's locale, and is slow for a
 * mesh of millions of numbers. Up to 15 digits, times a power of ten up to 22, are rounded
 * correctly. */
#ifndef BAKE_FORMATS_NUMBER_H
#define BAKE_FORMATS_NUMBER_H

/* Reads the number at the very start of `text`, and returns where it ends; or NULL if there is
 * none. The decimal mark may be a point or a comma. Each C library's spelling of NaN and of
 * infinity gives NaN. */
const char *bake_read_decimal(double *value, const char *text);

#endif

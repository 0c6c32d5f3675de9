/* Decimal numbers in text files, fast and whatever the locale. */
#ifndef BAKE_FORMATS_NUMBER_H
#define BAKE_FORMATS_NUMBER_H

/* Reads the number at the very start of text, and returns where it ends; or NULL if there is none.
 * The decimal mark may be a comma. Each C library's spelling of NaN and infinity gives NaN. */
const char *bake_read_decimal(double *value, const char *text);

#endif

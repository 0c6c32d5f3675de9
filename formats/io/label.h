/* A label is the line by which a baked file says what it is, such as "kind=ao version=1 rays=64".
 * Every format has some place for it. It lets the player pick a mode, bake-diff compare directions
 * by their angle, and a reader undo the packing of values into integers. */
#ifndef BAKE_FORMATS_LABEL_H
#define BAKE_FORMATS_LABEL_H

#include <bake/core.h>

#include <stddef.h>

#define BAKE_LABEL_VERSION 1

#define BAKE_KIND_AO "ao"
#define BAKE_KIND_BENT_NORMAL "bent-normal"
#define BAKE_KIND_APERTURE "aperture"
#define BAKE_KIND_VERTEX_OCCLUSION "vertex-occlusion"
#define BAKE_KIND_HEIGHT "height"
#define BAKE_KIND_THICKNESS "thickness"
#define BAKE_KIND_NORMAL "normal"
#define BAKE_KIND_SURROUND "surround"
#define BAKE_KIND_HEAT "heat"

/* The text is empty for a file that is not ours. The size is what fits a TGA's identification
 * field. */
typedef struct bake_label {
    char text[250];
} bake_label;

/* Returns a label with this kind and the current version. */
bake_label bake_label_of(const char *kind);

/* Appends "key=value" pairs, separated by spaces. The caller makes sure that they fit. */
__attribute__((format(printf, 2, 3))) void bake_label_add(bake_label *label, const char *format,
                                                          ...);

/* Appends those pairs of another label that have one of the keys, which spaces separate. A pair
 * that would not fit is left out. */
void bake_label_copy(bake_label *label, const bake_label *from, const char *keys);

/* Makes a label of the bytes in a file. What is not printable ASCII becomes '?'. */
bake_label bake_label_from(const void *text, size_t size);

/* Returns whether the label holds key=value. */
bool bake_label_says(const bake_label *label, const char *key, const char *value);

/* Returns the number that follows key=, or else the fallback. */
double bake_label_number(const bake_label *label, const char *key, double fallback);

/* Reads `count` numbers, with commas between them, that follow key=. Returns whether it found them.
 */
bool bake_label_numbers(double *numbers, size_t count, const bake_label *label, const char *key);

/* Returns whether the first three channels of an image are a direction. */
bool bake_label_has_direction(const bake_label *label);

/* An integer format stores value * scale + bias, from 0 to 1. */
typedef struct bake_packing {
    float scale;
    float bias;
} bake_packing;

/* Returns how one channel of a file with this label is packed, by the table of map kinds. */
bake_packing bake_label_packing(const bake_label *label, uint32_t channel);

#endif

/* A small font of rectangles, for ASCII. */
#ifndef BAKE_CORE_FONT_H
#define BAKE_CORE_FONT_H

#include <stddef.h>

enum { BAKE_MAX_GLYPH_BOXES = 32 };

/* In the font's own pixels, from the top left. */
typedef struct bake_glyph {
    /* Left, top, right and bottom. */
    float boxes[BAKE_MAX_GLYPH_BOXES][4];
    size_t count;
    float advance;
} bake_glyph;

/* What cannot be printed becomes '?'. */
void bake_glyph_of(bake_glyph *glyph, char character);

#endif

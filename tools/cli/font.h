/* A small font of rectangles, for ASCII. */
#ifndef BAKE_CLI_FONT_H
#define BAKE_CLI_FONT_H

#include <stddef.h>

enum { CLI_MAX_GLYPH_BOXES = 32 };

/* In the font's own pixels, from the top left. */
typedef struct cli_glyph {
    /* Left, top, right and bottom. */
    float boxes[CLI_MAX_GLYPH_BOXES][4];
    size_t count;
    float advance;
} cli_glyph;

/* What cannot be printed becomes '?'. */
void cli_glyph_of(cli_glyph *glyph, char character);

#endif

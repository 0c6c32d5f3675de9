/* A chain of levels: each is a convolution, or a resampling where the lobe is a mirror's. */
#include "cube/filter.h"

#include "core/error.h"
#include "cube/convolve.h"
#include "cube/resample.h"

#include <stdlib.h>

typedef struct chain {
    const bake_sky *sky;
    const bake_filter_options *options;
    bake_sphere source;
    bake_sky levels[BAKE_MAX_LEVELS];
    bake_sphere spheres[BAKE_MAX_LEVELS];
    /* Built when a level first needs it. */
    bake_tree tree;
    bake_lobe lobe;
    bake_steps steps;
} chain;

uint32_t bake_full_level_count(uint32_t size) {
    uint32_t count = 0;
    for (; size > 0; size /= 2) {
        count++;
    }
    return count;
}

double bake_curve_roughness(bake_curve curve, double fraction) {
    return curve == BAKE_CURVE_FILAMENT ? 1 - sqrt(1 - fraction) : fraction;
}

float bake_level_roughness(const bake_filter_options *options, uint32_t level) {
    if (options->perceptual_roughness >= 0) {
        return options->perceptual_roughness;
    }
    return (float)bake_curve_roughness(options->curve,
                                       level / (double)BAKE_MAX(options->level_count - 1, 1));
}

/* Sets the lobe for a level. One that would fit between the source's texels is a mirror's;
 * but not sheen's, which is a ring. */
static bool needs_convolution(chain *c, uint32_t level) {
    bake_lobe_init(&c->lobe, c->options->filter, bake_level_roughness(c->options, level),
                   c->options->exponent);
    return c->options->filter == BAKE_FILTER_SHEEN ||
           c->lobe.width > bake_sphere_texel_size(&c->source) / 4;
}

static bool make_levels(chain *c, bake_error *err) {
    const bake_filter_options *o = c->options;
    for (uint32_t i = 0; i < o->level_count; i++) {
        if (!bake_sky_create(&c->levels[i], o->layout, o->size >> i, err) ||
            !bake_sphere_of(&c->spheres[i], &c->levels[i], err)) {
            return false;
        }
        c->steps.step_count +=
            needs_convolution(c, i) ? bake_convolve_step_count(&c->spheres[i]) : 0;
    }
    bool ok = true;
    for (uint32_t i = 0; ok && i < o->level_count; i++) {
        if (needs_convolution(c, i)) {
            bake_lobe_tabulate(&c->lobe);
            ok = (c->tree.quads || bake_tree_create(&c->tree, &c->source, &o->run, err)) &&
                 bake_convolve(&c->spheres[i], &c->tree, &c->lobe, &c->steps, err);
        } else {
            /* Roughness never falls along a chain, so the level before was resampled too. */
            ok = bake_resample(&c->levels[i], i ? &c->levels[i - 1] : c->sky, &o->run, err);
        }
    }
    return ok;
}

static bool check_options(const bake_filter_options *o, bake_error *err) {
    if (o->size < 1 || o->size > BAKE_MAX_SKY_SIZE) {
        return BAKE_FAIL(err, USAGE, "size is %u; it must be 1 to %d", o->size, BAKE_MAX_SKY_SIZE);
    }
    if (o->level_count < 1 || o->level_count > bake_full_level_count(o->size)) {
        return BAKE_FAIL(err, USAGE, "a size of %u has 1 to %u levels, not %u", o->size,
                         bake_full_level_count(o->size), o->level_count);
    }
    if (!(o->perceptual_roughness <= 1) || !(o->exponent >= 1 && o->exponent <= 65536)) {
        return BAKE_FAIL(err, USAGE,
                         "perceptual_roughness must be at most 1, and exponent 1 to 65536");
    }
    return ((unsigned)o->filter <= BAKE_FILTER_NONE && (unsigned)o->curve <= BAKE_CURVE_FILAMENT &&
            (unsigned)o->layout <= BAKE_LAYOUT_OCTAHEDRAL) ||
           BAKE_FAIL(err, USAGE, "this filter, curve or layout cannot be made");
}

bake_filter_options bake_filter_defaults(void) {
    return (bake_filter_options){.layout = BAKE_LAYOUT_VERTICAL_STRIP,
                                 .size = 256,
                                 .level_count = 5,
                                 .perceptual_roughness = -1,
                                 .exponent = 64};
}

bool bake_sky_filter(bake_image *levels, const bake_sky *sky, const bake_filter_options *options,
                     bake_error *err) {
    const bool is_sound =
        BAKE_GIVEN(levels, err) && BAKE_GIVEN(options, err) && check_options(options, err);
    chain *c = is_sound ? bake_alloc(1, sizeof *c, err) : NULL;
    if (!c) {
        return false;
    }
    c->sky = sky;
    c->options = options;
    c->steps.run = options->run;
    const bool ok = bake_sphere_of_rgb(&c->source, sky, err) && make_levels(c, err);
    for (uint32_t i = 0; i < options->level_count; i++) {
        levels[i] = c->levels[i].image;
        if (!ok) {
            bake_image_free(&levels[i]);
        }
    }
    bake_tree_free(&c->tree);
    free(c);
    return ok;
}

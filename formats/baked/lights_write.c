/* Writing harmonics and suns as text. Numbers have nine digits, which keep a float exactly. In
 * source code each coefficient has its basis function beside it, as engines differ in their order
 * and signs. */
#include "formats/baked/lights.h"

#include "formats/io/file.h"
#include "formats/io/json.h"

/* The real spherical harmonics of bands 0 to 2, in the order of the coefficients. */
static const char *const basis[9] = {"0.282095",
                                     "0.488603 * y",
                                     "0.488603 * z",
                                     "0.488603 * x",
                                     "1.092548 * x * y",
                                     "1.092548 * y * z",
                                     "0.315392 * (3.0 * z * z - 1.0)",
                                     "1.092548 * x * z",
                                     "0.546274 * (x * x - y * y)"};

bool bake_is_harmonics_name(const char *path) {
    return bake_has_extension(path, ".json") || bake_has_extension(path, ".h") ||
           bake_has_extension(path, ".glsl");
}

static json_t *triple(const float values[3]) {
    return json_pack("[fff]", (double)values[0], (double)values[1], (double)values[2]);
}

/* Appends the value, and takes the reference. */
static void write_json(bake_bytes *out, json_t *value) {
    bake_json_write(out, value);
    json_decref(value);
}

void bake_harmonics_encode(bake_bytes *out, const char *path, const bake_harmonics *harmonics,
                           const bake_label *label) {
    if (bake_has_extension(path, ".json")) {
        json_t *terms = json_array();
        for (size_t i = 0; i < 9; i++) {
            out->failed |= json_array_append_new(terms, triple(harmonics->coefficients[i])) != 0;
        }
        write_json(out, json_pack("{ss so so}", "bake", label->text, "window",
                                  triple(harmonics->window), "coefficients", terms));
        return;
    }
    const bool glsl = bake_has_extension(path, ".glsl");
    const char *name =
        bake_label_says(label, "kind", "radiance-sh") ? "bake_radiance_sh" : "bake_irradiance_sh";
    bake_bytes_print(out,
                     "/* bake %s */\n/* For a unit direction (x, y, z), sum each RGB times the "
                     "term beside it. */\n",
                     label->text);
    bake_bytes_print(
        out, glsl ? "const vec3 %s[9] = vec3[9](\n" : "static const float %s[9][3] = {\n", name);
    for (size_t i = 0; i < 9; i++) {
        const float *rgb = harmonics->coefficients[i];
        bake_bytes_print(out,
                         glsl ? "    vec3(% .8e, % .8e, % .8e)%s /* %s */\n"
                              : "    {% .8ef, % .8ef, % .8ef}%s /* %s */\n",
                         (double)rgb[0], (double)rgb[1], (double)rgb[2], i < 8 ? "," : " ",
                         basis[i]);
    }
    bake_bytes_print(out, glsl ? ");\n" : "};\n");
}

void bake_sun_encode(bake_bytes *out, const bake_sun *sun, const bake_label *label) {
    write_json(out,
               json_pack("{ss sb so sf so so}", "bake", label->text, "found", sun->found,
                         "direction", triple(sun->direction), "radius", (double)sun->radius_radians,
                         "irradiance", triple(sun->irradiance), "radiance", triple(sun->radiance)));
}

/* bake-ao's options. */
#include "tools/ao/job.h"

#include <string.h>

ao_args ao_default_args(void) {
    return (ao_args){.padding = BAKE_UNSET,
                     .depth = BAKE_UNSET,
                     .space = BAKE_UNSET,
                     .distance = HUGE_VAL,
                     .ground_height = -HUGE_VAL,
                     .crease_degrees = BAKE_CREASE_DEGREES,
                     .height_scale = (double)NAN};
}

const char *ao_path_option(size_t path) {
    return (const char *const[AO_PATHS]){"output", "bent",   "aperture",
                                         "normal", "height", "thickness"}[path];
}

void ao_list_options(cli_option options[CLI_MAX_OPTIONS], ao_args *args) {
    ao_args *a = args;
    const cli_option table[] = {
        {"output", "FILE", ".ply .glb .gltf .cage; or ao in .png .tga .exr", 'o',
         .text = &a->paths[AO_OUTPUT]},
        {"size", "N|WxH", "bake maps of this size, not vertices", .size = &a->size, .least = 1,
         .most = BAKE_MAX_IMAGE_SIZE},
        {"rays", "N", "default: 256 for maps, 1024 for vertices", .count = &a->rays, .least = 1,
         .most = BAKE_MAX_RAYS},
        {"distance", "D", "ignore what is further away", .real = &a->distance, .least = 1e-30,
         .most = 1e30},
        {"select", "NAME", "bake only these parts; may be repeated", .list = &a->selection},
        {"occluder", "FILE", "a mesh that casts shade; may be repeated", .list = &a->occluders},
        {"ground", NULL, "stand the mesh on endless ground", .flag = &a->ground},
        {"bent", "FILE", "write the bent normal map", .text = &a->paths[AO_BENT]},
        {"aperture", "FILE", "write the aperture map: direction and radius",
         .text = &a->paths[AO_APERTURE]},
        {"thickness", "FILE", "write the thickness map", .text = &a->paths[AO_THICKNESS]},
        {"high", "MESH", "take the maps from this detailed mesh", .text = &a->high},
        {"normal", "FILE", "with that, write the normal map", .text = &a->paths[AO_NORMAL]},
        {"height", "FILE", "and the height map", .text = &a->paths[AO_HEIGHT]},
        {"height-scale", "S", "of a height map as input, in texels", .real = &a->height_scale,
         .least = -1e12, .most = 1e12},
        {"fit", NULL, "fit a coarse mesh's vertices to its faces", .flag = &a->fit},
        {"apertures", "N", "add up to 4 caps for each vertex", .count = &a->apertures, .least = 1,
         .most = BAKE_MAX_CAPS},
        {"harmonics", NULL, "add its visibility as 9 spherical harmonics", .flag = &a->harmonics},
        {"animation", "NAME", "glTF: bake each frame; may be repeated", .list = &a->animations},
        {"colors", NULL, "glTF: multiply COLOR_0 by ao", .flag = &a->colors},
        {"shard", "I/N", "bake one part, for bake-merge", .text = &a->shard},
        {"falloff", "E", .real = &a->falloff, .most = 100},
        {"ground-height", "Y", .real = &a->ground_height, .least = -BAKE_MAX_COORDINATE,
         .most = BAKE_MAX_COORDINATE},
        {"two-sided", .flag = &a->two_sided},
        {"ignore-back-faces", .flag = &a->ignore_back_faces},
        {"opaque", .flag = &a->opaque},
        {"crease-angle", "DEG", .real = &a->crease_degrees, .most = 180},
        {"space", "tangent|object", .choice = &a->space},
        {"flip-green", .flag = &a->flip_green},
        {"cosine-bent", .flag = &a->cosine_bent},
        {"depth", "8|16|32", .choice = &a->depth},
        {"uv-set", "N", .count = &a->uv_set, .most = 7},
        {"padding", "N", .count = &a->padding, .most = BAKE_MAX_IMAGE_SIZE},
        {"exhaustive", .flag = &a->exhaustive},
        {"high-distance", "D", .real = &a->high_distance, .least = 1e-30,
         .most = BAKE_MAX_COORDINATE},
        {"high-cage", "MESH", .text = &a->high_cage},
        {"fps", "F", .real = &a->fps, .least = 0.01, .most = 1000},
        {"keep-instances", .flag = &a->keep_instances},
        {"channel", "NAME", .text = &a->channel},
        {"raw-size", "WxH", .size = &a->raw_size, .least = 1, .most = BAKE_MAX_IMAGE_SIZE},
        {"big-endian", .flag = &a->big_endian},
        {0},
    };
    _Static_assert(BAKE_COUNT_OF(table) <= CLI_MAX_OPTIONS, "They must fit.");
    memcpy(options, table, sizeof table);
}

/* The table of bake-ao's options. The order of its rows is the order of a shard's settings. */
#include "jobs/ao/work.h"

void ao_declare_outputs(bake_options *options, const char *paths[BAKE_MAX_MAP_KINDS]) {
    for (size_t i = 0; i < bake_map_kind_count; i++) {
        const bake_map_kind *kind = &bake_map_kinds[i];
        bake_options_add(options, (const bake_option_row[]){
                                      {kind->option, "FILE", kind->help, .text = &paths[i]}, {0}});
    }
}

void ao_declare_options(bake_options *options, ao_args *args) {
    ao_args *a = args;
    *a = (ao_args){.padding = BAKE_UNSET,
                   .depth = BAKE_UNSET,
                   .space = BAKE_UNSET,
                   .distance = HUGE_VAL,
                   .ground_height = -HUGE_VAL,
                   .crease_degrees = BAKE_CREASE_DEGREES,
                   .height_scale = (double)NAN};
    const bake_option_row rows[] = {
        {"size", "N|WxH", "bake maps of this size, not vertices", .size = &a->size, .least = 1,
         .most = BAKE_MAX_IMAGE_SIZE},
        {"rays", "N", "default: 256 for maps, 1024 for vertices", .count = &a->rays, .least = 1,
         .most = BAKE_MAX_RAYS},
        {"distance", "D", "ignore what is further away", .real = &a->distance, .least = 1e-30,
         .most = 1e30},
        {"select", "NAME", "bake only these parts; may be repeated", .list = &a->selection},
        {"occluder", "FILE", "a mesh that casts shade; may be repeated", .list = &a->occluders},
        {"ground", NULL, "stand the mesh on endless ground", .flag = &a->ground},
        {"high", "MESH", "take the maps from this detailed mesh", .text = &a->high},
        {"height-scale", "S", "how many texels tall a terrain's height of 1 is",
         .real = &a->height_scale, .least = -1e12, .most = 1e12},
        {"fit", NULL, "fit a coarse mesh's vertices to its faces", .flag = &a->fit},
        {"apertures", "N", "add up to 4 caps for each vertex", .count = &a->apertures, .least = 1,
         .most = BAKE_MAX_CAPS},
        {"harmonics", NULL, "add each vertex's visibility as 9 harmonics", .flag = &a->harmonics},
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
    ao_declare_outputs(options, a->paths);
    bake_options_add(options, rows);
}

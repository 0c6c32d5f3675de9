#include "tools/play/scene/files.h"

#include "core/error.h"
#include "core/maths.h"
#include "formats/baked/hair_tables.h"
#include "formats/codecs.h"
#include "formats/gltf/gltf.h"
#include "formats/image/sky.h"
#include "formats/io/file.h"

#include <stdlib.h>
#include <string.h>

const char *play_role_name(play_role role) {
    return (const char *const[PLAY_ROLES]){
        "ao",       "bent",   "aperture", "albedo",   "normal", "roughness", "metallic", "bump",
        "surround", "reveal", "velocity", "inner",    "inner2", "sky",       "specular", "diffuse",
        "sheen",    "old",    "mesh",     "vertices", "cage",   "harmonics", "sun",      "strands",
        "dfg",      "paint",  "rust",     "caps",     "hair",   "cube",      "picture"}[role];
}

/* Returns the role in ROLE=FILE, or PLAY_ROLES if the text is not of that form. */
static play_role bound_role(const char *text) {
    for (play_role role = 0; role < (play_role)PLAY_TEXTURE_ROLES; role++) {
        const size_t length = strlen(play_role_name(role));
        if (strncmp(text, play_role_name(role), length) == 0 && text[length] == '=' &&
            text[length + 1]) {
            return role;
        }
    }
    return PLAY_ROLES;
}

bool play_sources_check(const play_sources *sources, bake_error *err) {
    for (size_t i = 0; i < sources->textures.count; i++) {
        if (bound_role(sources->textures.items[i]) == PLAY_ROLES) {
            bake_error_set(err, BAKE_ERROR_USAGE,
                           "--texture takes ROLE=FILE, not '%s'; the roles are",
                           sources->textures.items[i]);
            for (play_role role = 0; role < (play_role)PLAY_TEXTURE_ROLES; role++) {
                bake_error_reword(err, "%s %s", err->message, play_role_name(role));
            }
            return false;
        }
    }
    return true;
}

/* Of a cube that was baked to several files, only the first stands for the whole. */
static play_role role_of_sky(const bake_label *label, bake_filter filter) {
    if (strstr(label->text, " face=") &&
        !(bake_label_says(label, "face", "px") && bake_label_says(label, "level", "0"))) {
        return PLAY_PICTURE;
    }
    if (bake_label_number(label, "level", 0) > 0) {
        return PLAY_OTHER_CUBE;
    }
    return (const play_role[]){[BAKE_FILTER_GGX] = PLAY_SPECULAR,
                               [BAKE_FILTER_SHEEN] = PLAY_SHEEN,
                               [BAKE_FILTER_PHONG] = PLAY_OTHER_CUBE,
                               [BAKE_FILTER_DIFFUSE] = PLAY_DIFFUSE,
                               [BAKE_FILTER_NONE] = PLAY_SKY}[filter];
}

static play_role role_of(const bake_table *table) {
    const struct {
        const char *kind;
        play_role role;
    } kinds[] = {{BAKE_KIND_AO, PLAY_AO},
                 {BAKE_KIND_BENT_NORMAL, PLAY_BENT},
                 {BAKE_KIND_APERTURE, PLAY_APERTURE},
                 {BAKE_KIND_VERTEX_OCCLUSION, PLAY_VERTICES},
                 {"irradiance-sh", PLAY_HARMONICS},
                 {"radiance-sh", PLAY_HARMONICS},
                 {"sun", PLAY_SUN},
                 {BAKE_KIND_NORMAL, PLAY_NORMAL},
                 {BAKE_KIND_SURROUND, PLAY_SURROUND},
                 {"dfg", PLAY_DFG},
                 {"paint", PLAY_PAINT},
                 {"rust", PLAY_RUST},
                 {"caps", PLAY_CAPS},
                 {BAKE_KIND_HAIR, PLAY_HAIR}};
    for (size_t i = 0; i < BAKE_COUNT_OF(kinds); i++) {
        if (bake_label_says(&table->label, "kind", kinds[i].kind)) {
            return kinds[i].role;
        }
    }
    if (table->is_mesh && strcmp(table->format, "CAGE") == 0) {
        return PLAY_CAGE;
    }
    if (table->is_mesh && strcmp(table->format, "HAIR") == 0) {
        return PLAY_STRANDS;
    }
    if (table->is_mesh) {
        return bake_table_find(table, "aperture") >= 0 ? PLAY_VERTICES : PLAY_MESH;
    }
    bake_filter filter = BAKE_FILTER_NONE;
    if (play_filter_of(&filter, &table->label)) {
        return role_of_sky(&table->label, filter);
    }
    bake_layout layout = BAKE_LAYOUT_LATLONG;
    bake_error misfit;
    const bool is_sky = bake_table_layout(&layout, table) ||
                        (!table->label.text[0] && !table->is_integer &&
                         bake_layout_by_shape(&layout, &table->values, &misfit));
    return is_sky ? PLAY_SKY : PLAY_PICTURE;
}

/* Fails unless the table has what the rest of the player reads from a file of its role. */
static bool fits_role(const play_file *file, bake_error *err) {
    const bake_table *table = &file->table;
    const uint32_t least_channels[PLAY_ROLES] = {
        [PLAY_BENT] = 3,     [PLAY_APERTURE] = 4,  [PLAY_NORMAL] = 3,
        [PLAY_SURROUND] = 4, [PLAY_DFG] = 3,       [PLAY_PAINT] = 3,
        [PLAY_RUST] = 3,     [PLAY_HARMONICS] = 3, [PLAY_SUN] = 10};
    if (bake_label_number(&table->label, "version", 1) > BAKE_LABEL_VERSION) {
        return BAKE_FAIL(err, UNSUPPORTED, "baked by a later release than this one");
    }
    if (table->is_mesh != (file->role == PLAY_VERTICES || file->role == PLAY_CAGE ||
                           file->role == PLAY_STRANDS) ||
        (file->role < (play_role)PLAY_MAP_ROLES && table->is_cube) ||
        (file->role == PLAY_HARMONICS && table->values.width != 9) ||
        (play_is_lut(file) &&
         (table->values.width < 2 || table->values.channel_count > 4 ||
          table->values.height !=
              table->values.width * (file->role == PLAY_CAPS ? table->values.width : 1)))) {
        return BAKE_FAIL(err, UNSUPPORTED, "this %s cannot serve as %s", table->format,
                         play_role_name(file->role));
    }
    return table->values.channel_count >= least_channels[file->role] ||
           BAKE_FAIL(err, UNSUPPORTED, "%s needs %u channels, and this has %u",
                     play_role_name(file->role), least_channels[file->role],
                     table->values.channel_count);
}

bake_phi_axis play_hair_axis(const play_file *file) {
    return bake_label_says(&file->table.label, "phi", "linear") ? BAKE_PHI_LINEAR : BAKE_PHI_COS;
}

bake_label play_hair_label(const play_file *file) {
    const bake_fibre fibre = bake_fibre_of_label(&file->table.label);
    return bake_hair_label(&fibre, play_hair_axis(file), BAKE_HAIR_TABLES);
}

/* Fails unless the file holds one hair table, or all three, of the same bake as `first`. */
static bool check_hair_tables(const play_file *file, const play_file *first, bake_error *err) {
    const bake_image *image = &file->table.values;
    const bake_fibre fibre = bake_fibre_of_label(&file->table.label);
    const bake_hair_table which = bake_hair_table_of_label(&file->table.label);
    if (image->width < 2 || image->width > BAKE_MAX_HAIR_SIZE ||
        image->height != (which == BAKE_HAIR_TABLES ? BAKE_HAIR_TABLES : 1) * image->width ||
        image->channel_count > 4 || image->channel_count < (which == BAKE_TABLE_N_TRT ? 3U : 4U)) {
        return BAKE_FAIL(err, DAMAGED, "%ux%u with %u channels is not the shape of hair tables",
                         image->width, image->height, image->channel_count);
    }
    /* The fibre comes from the label, so a bad one is the file's fault and not the user's. */
    if (!bake_fibre_check(&fibre, err)) {
        return BAKE_FAIL(err, DAMAGED, "%s", err->message);
    }
    return (image->width == first->table.values.width &&
            strcmp(play_hair_label(file).text, play_hair_label(first).text) == 0) ||
           BAKE_FAIL(err, UNSUPPORTED, "baked with other options than %s; name one of them",
                     first->path);
}

static bool decode_maps(play_file *file, bake_error *err) {
    file->maps = bake_alloc(file->table.maps.count, sizeof *file->maps, err);
    bool ok = file->maps != NULL;
    for (size_t i = 0; ok && i < file->table.maps.count; i++) {
        file->maps[i] = (play_file){file->path, PLAY_AO};
        ok = bake_table_decode_map(&file->maps[i].table, &file->table, i, err);
    }
    return ok;
}

/* A file that is not an image or a bake is taken for a mesh, which geometry.c reads later. */
static bool read_file(play_file *file, bake_bytes *opened, const bake_run *run, bake_error *err) {
    bake_bytes bytes;
    bake_bytes_add(opened, file->path, strlen(file->path) + 1);
    bool ok = bake_file_read(&bytes, file->path, NULL, err);
    const bool is_bound = file->role != PLAY_ROLES;
    if (ok && (is_bound || bake_table_recognises(&bytes, file->path))) {
        ok = bake_table_decode(&file->table, &bytes, file->path, NULL, err);
        file->role = ok && !is_bound ? role_of(&file->table) : file->role;
    } else {
        file->role = PLAY_MESH;
    }
    file->is_gltf =
        ok && bake_gltf_mentions(&bytes, "\"asset\"") && bake_is_gltf_file(file->path, NULL);
    file->moves = file->is_gltf && (bake_gltf_mentions(&bytes, "\"joints\"") ||
                                    bake_gltf_mentions(&bytes, "\"targets\"") ||
                                    bake_gltf_mentions(&bytes, "\"channels\""));
    bake_bytes_free(&bytes);
    if (!ok || file->role == PLAY_MESH) {
        return ok;
    }
    if (!fits_role(file, err)) {
        return BAKE_FAIL_IN(err, file->path);
    }
    return decode_maps(file, err) &&
           (!play_is_cube(file) || play_cube_take(&file->cube, &file->table, opened, run, err));
}

static bool add_file(play_files *files, const char *path, play_role role, bake_bytes *opened,
                     const bake_run *run, bake_error *err) {
    play_file *file = &files->items[files->count++];
    *file = (play_file){.path = path, .role = role};
    if (!read_file(file, opened, run, err)) {
        return false;
    }
    const play_file *first = files->with_role[file->role];
    if (!first) {
        files->with_role[file->role] = file;
    }
    if (file->role == PLAY_HAIR) {
        return check_hair_tables(file, first ? first : file, err) || BAKE_FAIL_IN(err, path);
    }
    return !first || file->role >= PLAY_OTHER_CUBE ||
           BAKE_FAIL(err, UNSUPPORTED, "%s: %s gives the %s already; name one of them", path,
                     first->path, play_role_name(file->role));
}

/* An unlabelled image beside a mesh is surely meant as a map, but its role cannot be guessed. */
static bool check_pictures(const play_files *files, bake_error *err) {
    const bool has_mesh = play_mesh_file(files);
    for (const play_file *f = files->items; has_mesh && f < files->items + files->count; f++) {
        if (f->role == PLAY_PICTURE && !f->table.label.text[0]) {
            return BAKE_FAIL(
                err, UNSUPPORTED,
                "%s: does not say what it is; give it a role, as in --texture albedo=%s", f->path,
                f->path);
        }
    }
    return true;
}

bool play_files_read(play_files *files, const play_sources *sources, bake_bytes *opened,
                     bake_error *err) {
    *files = (play_files){
        bake_alloc(sources->paths.count + sources->textures.count, sizeof *files->items, err)};
    bool ok = files->items != NULL;
    for (size_t i = 0; ok && i < sources->paths.count; i++) {
        ok = add_file(files, sources->paths.items[i], PLAY_ROLES, opened, &sources->run, err);
    }
    for (size_t i = 0; ok && i < sources->textures.count; i++) {
        const char *binding = sources->textures.items[i];
        ok = add_file(files, strchr(binding, '=') + 1, bound_role(binding), opened, &sources->run,
                      err);
    }
    return ok && check_pictures(files, err);
}

void play_files_free(play_files *files) {
    for (size_t i = 0; i < files->count; i++) {
        for (size_t k = 0; files->items[i].maps && k < files->items[i].table.maps.count; k++) {
            bake_table_free(&files->items[i].maps[k].table);
        }
        free(files->items[i].maps);
        bake_table_free(&files->items[i].table);
        play_cube_free(&files->items[i].cube);
    }
    free(files->items);
    *files = (play_files){0};
}

bool play_is_lut(const play_file *file) {
    return file->role >= PLAY_DFG && file->role <= PLAY_CAPS;
}

bool play_is_srgb(const play_file *file) {
    return file->table.is_integer &&
           (file->role == PLAY_ALBEDO || file->role == PLAY_INNER || file->role == PLAY_INNER2);
}

bool play_is_image(const play_file *file) {
    return file->role < (play_role)PLAY_MAP_ROLES || play_is_lut(file) || file->role == PLAY_HAIR ||
           file->role == PLAY_PICTURE;
}

bool play_is_cube(const play_file *file) {
    return (file->role >= PLAY_SKY && file->role <= PLAY_OLD) || file->role == PLAY_OTHER_CUBE;
}

play_file *play_files_pick(const play_files *files, bool (*test)(const play_file *), size_t index) {
    size_t count = 0;
    for (size_t i = 0; i < files->count; i++) {
        count += test(&files->items[i]);
    }
    for (size_t i = 0, seen = 0; count && i < files->count; i++) {
        if (test(&files->items[i]) && seen++ == index % count) {
            return &files->items[i];
        }
    }
    return NULL;
}

play_file *play_bent_map(const play_files *files) {
    return files->with_role[files->with_role[PLAY_BENT] ? PLAY_BENT : PLAY_APERTURE];
}

play_file *play_painted_map(const play_files *files) {
    play_role role = PLAY_ALBEDO;
    while (role < PLAY_INNER2 && !files->with_role[role]) {
        role++;
    }
    return files->with_role[role];
}

play_file *play_mesh_file(const play_files *files) {
    play_role role = PLAY_CAGE;
    while (role > PLAY_MESH && !files->with_role[role]) {
        role--;
    }
    return files->with_role[role];
}

play_file *play_vertex_bake(const play_files *files) {
    play_file *file = play_mesh_file(files);
    return file && file->role != PLAY_MESH && bake_table_find(&file->table, "aperture") >= 0 ? file
                                                                                             : NULL;
}

play_file *play_mapped_bake(const play_files *files) {
    play_file *file = play_vertex_bake(files);
    return file && file->table.maps.count && !files->with_role[PLAY_AO] && !play_bent_map(files)
               ? file
               : NULL;
}

bool play_has_sky(const play_files *files) {
    return files->with_role[PLAY_SKY] || files->with_role[PLAY_SPECULAR] ||
           files->with_role[PLAY_DIFFUSE] || files->with_role[PLAY_HARMONICS];
}

static bool has_channel(const play_files *files, const char *name) {
    const play_file *file = play_vertex_bake(files);
    return file && file->role == PLAY_VERTICES && bake_table_find(&file->table, name) >= 0;
}

bool play_has_caps(const play_files *files) {
    return has_channel(files, "cap0_weight");
}

bool play_has_visibility_harmonics(const play_files *files) {
    return has_channel(files, "sh0");
}

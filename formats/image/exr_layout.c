#include "formats/image/exr_layout.h"

#include "core/error.h"
#include "core/maths.h"

#include <string.h>
#include <strings.h>

#define CUT_SHORT "damaged EXR: the file is cut short"

/* The flags of the version field. */
enum { TILED = 0x200, LONG_NAMES = 0x400, DEEP = 0x800, MULTI_PART = 0x1000 };
enum {
    NO_COMPRESSION,
    RLE_COMPRESSION,
    ZIPS_COMPRESSION,
    ZIP_COMPRESSION,
    PIZ_COMPRESSION,
    PXR24_COMPRESSION,
    B44_COMPRESSION,
    B44A_COMPRESSION,
    DWAA_COMPRESSION,
    DWAB_COMPRESSION,
    COMPRESSION_COUNT
};

static const uint32_t rows_per_chunk[COMPRESSION_COUNT] = {
    [NO_COMPRESSION] = 1,    [RLE_COMPRESSION] = 1,   [ZIPS_COMPRESSION] = 1,
    [ZIP_COMPRESSION] = 16,  [PIZ_COMPRESSION] = 32,  [PXR24_COMPRESSION] = 16,
    [B44_COMPRESSION] = 32,  [B44A_COMPRESSION] = 32, [DWAA_COMPRESSION] = 32,
    [DWAB_COMPRESSION] = 256};

/* After a channel's name come four words: its type, its flags, and its sampling in x and y. A name
 * may have 255 bytes, and one is kept for a mark. */
enum { CHANNEL_WORDS = 4, MAX_NAME = 254 };

typedef struct attribute {
    const char *name;
    /* The attribute from its name to its end, and its value alone. Both point into the file. */
    bake_bytes whole, value;
} attribute;

typedef struct part {
    /* Where the part's header starts, and how many chunks the parts before it have. */
    size_t start, chunks_before;
    bake_bytes channels;
    int32_t data_window[4], display_window[4];
    uint32_t tile[2], chunk_count;
    uint8_t compression, line_order, level_mode, envmap;
    bool has_tiles, has_envmap, is_deep;
    bake_label label;
    /* What the names of the part's colour channels start with, such as "beauty.". */
    bake_bytes layer;
    /* How well the part does as the picture: 0 if it is deep, 1 without colour, 2 with colour in a
     * layer, 3 in a renderer's final layer, and 4 in no layer. */
    int rank;
} part;

/* Reads the attribute at *at, and moves past it. At the header's end the name is empty. Returns
 * false if the file ends first. */
static bool next_attribute(attribute *a, size_t *at, const bake_bytes *file) {
    const size_t start = *at;
    if (start >= file->size) {
        return false;
    }
    *a = (attribute){(const char *)file->data + start};
    *at += strlen(a->name) + 1;
    if (!*a->name) {
        return true;
    }
    *at += *at < file->size ? strlen((const char *)file->data + *at) + 1 : 0;
    uint32_t size = 0;
    if (!bake_bytes_get(&size, sizeof size, file, *at) || size > file->size - *at - sizeof size) {
        return false;
    }
    a->value = (bake_bytes){file->data + *at + sizeof size, size};
    *at += sizeof size + size;
    a->whole = (bake_bytes){file->data + start, *at - start};
    return true;
}

static bool is(const attribute *a, const char *name) {
    return strcmp(a->name, name) == 0;
}

static void take_attribute(part *p, const attribute *a) {
    const struct {
        const char *name;
        void *out;
        size_t size, offset;
    } plain[] = {{"dataWindow", p->data_window, sizeof p->data_window},
                 {"displayWindow", p->display_window, sizeof p->display_window},
                 {"tiles", p->tile, sizeof p->tile},
                 {"tiles", &p->level_mode, 1, sizeof p->tile},
                 {"chunkCount", &p->chunk_count, sizeof p->chunk_count},
                 {"compression", &p->compression, 1},
                 {"lineOrder", &p->line_order, 1},
                 {"envmap", &p->envmap, 1}};
    for (size_t i = 0; i < BAKE_COUNT_OF(plain); i++) {
        if (is(a, plain[i].name)) {
            (void)bake_bytes_get(plain[i].out, plain[i].size, &a->value, plain[i].offset);
        }
    }
    p->has_envmap |= is(a, "envmap");
    p->channels = is(a, "channels") ? a->value : p->channels;
    p->label = is(a, "bake") ? bake_label_from(a->value.data, a->value.size) : p->label;
    if (is(a, "type")) {
        p->has_tiles = bake_bytes_start_with(&a->value, "tiled");
        p->is_deep = bake_bytes_start_with(&a->value, "deep");
    }
}

/* Returns the name of the channel at *at, and moves past it; or NULL at the list's end. */
static const char *next_channel(uint32_t words[CHANNEL_WORDS], size_t *at, const bake_bytes *list) {
    if (*at >= list->size || !list->data[*at]) {
        return NULL;
    }
    const char *name = (const char *)list->data + *at;
    const size_t length = strnlen(name, list->size - *at);
    *at += length + 1 + CHANNEL_WORDS * sizeof *words;
    return length <= MAX_NAME && bake_bytes_get(words, CHANNEL_WORDS * sizeof *words, list,
                                                *at - CHANNEL_WORDS * sizeof *words)
               ? name
               : NULL;
}

static bool is_final_layer(const char *name, size_t length) {
    const char *const endings[] = {"combined.", "beauty.", "rgba.", "rgb."};
    bool is_final = false;
    for (size_t i = 0; i < BAKE_COUNT_OF(endings); i++) {
        const size_t size = strlen(endings[i]);
        is_final |= length >= size && strncasecmp(name + length - size, endings[i], size) == 0;
    }
    return is_final;
}

/* A layer has colour if it has G. Y will do outside a layer, where it cannot be a vector's. */
static void choose_layer(part *p) {
    uint32_t words[CHANNEL_WORDS];
    const char *name = NULL;
    p->rank = p->is_deep ? 0 : 1;
    for (size_t at = 0, start = 0; p->rank && (name = next_channel(words, &at, &p->channels));
         start = at) {
        const size_t length = strrchr(name, '.') ? (size_t)(strrchr(name, '.') - name) + 1 : 0;
        const bool has_colour = strcmp(name + length, "G") == 0 || strcmp(name, "Y") == 0;
        const int rank = length ? 2 + is_final_layer(name, length) : 4;
        if (has_colour && rank > p->rank) {
            p->rank = rank;
            p->layer = (bake_bytes){p->channels.data + start, length};
        }
    }
}

/* Finds the part of the highest rank, and sets *at to where the tables of offsets start. */
static bool read_headers(part *best, size_t *at, const bake_bytes *file, uint32_t flags,
                         bake_error *err) {
    *at = 8;
    *best = (part){0};
    size_t chunks = 0;
    do {
        part p = {*at, chunks, .has_tiles = flags & TILED,
                  .is_deep = flags & DEEP && !(flags & MULTI_PART)};
        attribute a = {"-"};
        while (*a.name) {
            if (!next_attribute(&a, at, file)) {
                return BAKE_FAIL(err, DAMAGED, CUT_SHORT);
            }
            take_attribute(&p, &a);
        }
        choose_layer(&p);
        chunks += p.chunk_count;
        *best = p.rank > best->rank ? p : *best;
    } while (flags & MULTI_PART && file->data[*at]);
    *at += (flags & MULTI_PART) != 0;
    return best->rank || BAKE_FAIL(err, UNSUPPORTED, "a deep EXR; save it as a flat image");
}

/* Counts the chunks of the part's first level. */
static bool count_chunks(size_t *count, const part *p, bake_error *err) {
    int64_t sides[2];
    for (size_t i = 0; i < 2; i++) {
        sides[i] = (int64_t)p->data_window[2 + i] - p->data_window[i] + 1;
    }
    if (BAKE_MIN(sides[0], sides[1]) < 1 || BAKE_MAX(sides[0], sides[1]) > BAKE_MAX_IMAGE_SIZE) {
        bake_error_set(
            err, BAKE_MIN(sides[0], sides[1]) < 1 ? BAKE_ERROR_DAMAGED : BAKE_ERROR_OVER_LIMIT,
            "an image of %.0fx%.0f; each side must be 1 to %d", (double)sides[0], (double)sides[1],
            BAKE_MAX_IMAGE_SIZE);
        return false;
    }
    if (p->compression >= COMPRESSION_COUNT) {
        return BAKE_FAIL(err, UNSUPPORTED,
                         "an EXR with compression %u, which is not read; save it as ZIP",
                         p->compression);
    }
    const uint32_t rows = rows_per_chunk[p->compression];
    const uint32_t *tile = p->has_tiles ? p->tile : (const uint32_t[]){BAKE_MAX_IMAGE_SIZE, rows};
    if (BAKE_MIN(tile[0], tile[1]) < 1 || BAKE_MAX(tile[0], tile[1]) > BAKE_MAX_IMAGE_SIZE) {
        return BAKE_FAIL(err, DAMAGED, "damaged EXR: tiles of %ux%u", tile[0], tile[1]);
    }
    *count = (size_t)bake_ceil_div((uint32_t)sides[0], tile[0]) *
             bake_ceil_div((uint32_t)sides[1], tile[1]);
    return true;
}

/* Appends the channel list, with the picture's layer taken off its names and the others marked. */
static void add_channels(bake_bytes *out, const part *p) {
    bake_bytes_print(out, "channels%cchlist%c", 0, 0);
    const size_t start = out->size;
    bake_bytes_add_u32(out, 0);
    uint32_t words[CHANNEL_WORDS];
    const char *name = NULL;
    for (size_t at = 0; (name = next_channel(words, &at, &p->channels));) {
        const int order = strncmp(name, (const char *)p->layer.data, p->layer.size);
        bake_bytes_add(out, &BAKE_EXR_MARKS[order > 0], order != 0);
        bake_bytes_print(out, "%s%c", name + (order ? 0 : p->layer.size), 0);
        bake_bytes_add(out, words, sizeof words);
    }
    bake_bytes_add_u8(out, 0);
    if (!out->failed) {
        memcpy(out->data + start, &(uint32_t){(uint32_t)(out->size - start - 4)}, 4);
    }
}

static void add_header(bake_bytes *out, const part *p, const bake_bytes *file) {
    bake_bytes_add(out, BAKE_EXR_MAGIC, 4);
    bake_bytes_add_u32(out, 2 | LONG_NAMES | (p->has_tiles ? TILED : 0));
    attribute a;
    for (size_t at = p->start; next_attribute(&a, &at, file) && *a.name;) {
        if (is(&a, "channels") && p->layer.size) {
            add_channels(out, p);
        } else if (!is(&a, "chunkCount") && !is(&a, "type") && !is(&a, "name")) {
            bake_bytes_add(out, a.whole.data, a.whole.size);
        }
        /* Each ends in the byte that says how chunks are ordered. */
        if ((is(&a, "tiles") || is(&a, "lineOrder")) && !out->failed) {
            out->data[out->size - 1] = 0;
        }
    }
    bake_bytes_add_u8(out, 0);
}

/* Finds the chunk whose offset is stored at `entry`. A chunk is its part's number, in a multi-part
 * file only; its row, or its tile's four coordinates; its size; and its data. */
static bool find_chunk(bake_bytes *chunk, const part *p, const bake_bytes *file, size_t entry,
                       bool is_numbered) {
    const size_t lead = p->has_tiles ? 16 : 4;
    uint64_t offset = 0;
    uint32_t size = 0;
    if (!bake_bytes_get(&offset, sizeof offset, file, entry) || offset <= entry ||
        offset > file->size) {
        return false;
    }
    offset += is_numbered ? 4 : 0;
    if (!bake_bytes_get(&size, sizeof size, file, offset + lead) || size == 0 ||
        size > file->size - offset - lead - sizeof size) {
        return false;
    }
    *chunk = (bake_bytes){file->data + offset, lead + sizeof size + size};
    return true;
}

/* Checks that every chunk is in the file, and copies each to the plain file if that has been
 * started. */
static bool add_chunks(bake_exr_layout *layout, const part *p, const bake_bytes *file, size_t table,
                       bake_error *err) {
    bake_bytes *out = &layout->plain;
    const size_t own_table = out->size;
    size_t count = 0;
    size_t total = 0;
    if (!count_chunks(&count, p, err)) {
        return false;
    }
    if (count > file->size / 8) {
        return BAKE_FAIL(err, DAMAGED, CUT_SHORT);
    }
    layout->chunk_rows = p->has_tiles ? 0 : rows_per_chunk[p->compression];
    if (own_table) {
        (void)bake_bytes_extend(out, 8 * count);
    }
    for (size_t i = 0; i < count; i++) {
        bake_bytes chunk;
        if (!find_chunk(&chunk, p, file, table + 8 * (p->chunks_before + i),
                        layout->has_other_parts) ||
            (total += chunk.size) > file->size) {
            return BAKE_FAIL(err, DAMAGED, "damaged EXR: chunk %zu of %zu is missing or cut short",
                             i + 1, count);
        }
        int32_t row = 0;
        memcpy(&row, chunk.data, sizeof row);
        if (row != p->data_window[1] + (int64_t)i * layout->chunk_rows) {
            layout->chunk_rows = 0;
        }
        if (own_table && !out->failed) {
            memcpy(out->data + own_table + 8 * i, &(uint64_t){out->size}, 8);
            bake_bytes_add(out, chunk.data, chunk.size);
        }
    }
    return bake_bytes_check(out, err);
}

/* DWA stores layers of colour in the order of their names, so one can be left without a name only
 * if it is the first. */
static bool check_dwa_layer(const part *p, bake_error *err) {
    uint32_t words[CHANNEL_WORDS];
    const char *name = NULL;
    for (size_t at = 0; p->compression >= DWAA_COMPRESSION && p->layer.size &&
                        (name = next_channel(words, &at, &p->channels));) {
        const char *dot = strrchr(name, '.');
        const size_t length = dot ? (size_t)(dot - name) : 0;
        const int order =
            strncmp(name, (const char *)p->layer.data, BAKE_MIN(length, p->layer.size - 1));
        const char *kind = dot ? dot + 1 : name;
        if ((order < 0 || (order == 0 && length < p->layer.size - 1)) &&
            (strcasecmp(kind, "g") == 0 || strcasecmp(kind, "green") == 0 ||
             strcasecmp(kind, "grn") == 0)) {
            return BAKE_FAIL(err, UNSUPPORTED,
                             "with DWA compression only an EXR's first layer of colour can be "
                             "read, and %s is not that; save it alone, or as ZIP",
                             bake_label_from(p->layer.data, p->layer.size - 1).text);
        }
    }
    return true;
}

bool bake_exr_survey(bake_exr_layout *layout, const bake_bytes *file, bake_error *err) {
    uint32_t flags = 0;
    part p;
    size_t table = 0;
    *layout = (bake_exr_layout){.envmap = 0};
    if (!bake_bytes_get(&flags, sizeof flags, file, 4)) {
        return BAKE_FAIL(err, DAMAGED, CUT_SHORT);
    }
    if (!read_headers(&p, &table, file, flags, err) || !check_dwa_layer(&p, err)) {
        return false;
    }
    *layout = (bake_exr_layout){.label = p.label,
                                .header_size = table,
                                .envmap = p.has_envmap && p.envmap < 2 ? p.envmap + 1U : 0,
                                .needs_openexr = p.compression > PIZ_COMPRESSION,
                                .has_marks = p.layer.size > 0,
                                .has_other_parts = flags & MULTI_PART};
    memcpy(layout->data_window, p.data_window, sizeof p.data_window);
    memcpy(layout->display_window, p.display_window, sizeof p.display_window);
    uint32_t words[CHANNEL_WORDS];
    for (size_t at = 0; next_channel(words, &at, &p.channels);) {
        layout->needs_openexr |= words[2] != 1 || words[3] != 1;
    }
    if (layout->has_marks || layout->has_other_parts || p.line_order || p.level_mode) {
        add_header(&layout->plain, &p, file);
    }
    return add_chunks(layout, &p, file, table, err);
}

void bake_exr_copy_band(bake_bytes *band, const bake_bytes *plain, size_t header_size, size_t first,
                        size_t count) {
    bake_bytes_add(band, plain->data, header_size);
    (void)bake_bytes_extend(band, 8 * count);
    for (size_t i = 0; i < count && !band->failed; i++) {
        bake_bytes chunk = {0};
        (void)find_chunk(&chunk, &(part){.has_tiles = false}, plain, header_size + 8 * (first + i),
                         false);
        memcpy(band->data + header_size + 8 * i, &(uint64_t){band->size}, 8);
        bake_bytes_add(band, chunk.data, chunk.size);
    }
}

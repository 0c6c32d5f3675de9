#include "formats/baked/shard.h"

#include "core/error.h"
#include "core/maths.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

/* The checksum covers all that follows it in the file. */
enum { SECTIONS = 4, CHECKED_FROM = 16 };

typedef struct header {
    char magic[8];
    uint32_t version, checksum, number, count;
    uint64_t sizes[SECTIONS];
} header;

/* One input in the listing, where its path follows. */
typedef struct entry {
    uint64_t size;
    uint32_t checksum;
    /* 1 if the shard has no slice of it, and otherwise 0, as it always is in version 1. */
    uint32_t is_left_out;
} entry;

static uint32_t checksum_of(const uint8_t *data, size_t size) {
    return (uint32_t)crc32_z(0, data, size);
}

static bake_bytes *section_of(bake_shard *shard, size_t index) {
    return (bake_bytes *const[SECTIONS]){&shard->job, &shard->listing, &shard->slice,
                                         &shard->results}[index];
}

/* Reads the listing's entry at *at, moves past it, and returns its path; or NULL at the end. */
static const char *next_entry(entry *e, size_t *at, const bake_bytes *listing) {
    if (!bake_bytes_get(e, sizeof *e, listing, *at) || *at + sizeof *e == listing->size) {
        return NULL;
    }
    const char *path = (const char *)listing->data + *at + sizeof *e;
    *at += sizeof *e + strlen(path) + 1;
    return path;
}

/* Each file is cut into as many pieces as there are parts. */
static size_t piece_start(uint64_t size, uint32_t index, uint32_t count) {
    return size / count * index + size % count * index / count;
}

/* Returns how many bytes of the file the shard carries, given its own entry for it. */
static size_t piece_size(entry e, const bake_shard *shard) {
    return e.is_left_out ? 0
                         : piece_start(e.size, shard->number, shard->count) -
                               piece_start(e.size, shard->number - 1, shard->count);
}

static bool is_among(const char *path, const bake_bytes *paths) {
    bool found = false;
    BAKE_EACH_TEXT(other, paths) {
        found = found || strcmp(other, path) == 0;
    }
    return found;
}

static bool add_input(bake_shard *shard, const char *path, bool is_carried, const bake_files *files,
                      bake_error *err) {
    bake_bytes content;
    if (bake_file_is_special(path, files)) {
        return BAKE_FAIL(err, CANNOT_OPEN, "%s: a shard's input must be a plain file", path);
    }
    if (!bake_file_read(&content, path, files, err)) {
        return false;
    }
    const entry e = {content.size, checksum_of(content.data, content.size), !is_carried};
    bake_bytes_add(&shard->listing, &e, sizeof e);
    bake_bytes_add(&shard->listing, path, strlen(path) + 1);
    bake_bytes_add(&shard->slice,
                   content.data + piece_start(e.size, shard->number - 1, shard->count),
                   piece_size(e, shard));
    bake_bytes_free(&content);
    return true;
}

bool bake_shard_encode(bake_bytes *file, bake_shard shard, const bake_bytes *paths,
                       const bake_bytes *carried, const bake_files *files, bake_error *err) {
    shard.listing = shard.slice = (bake_bytes){0};
    bool ok = true;
    BAKE_EACH_TEXT(path, paths) {
        ok = ok && add_input(&shard, path, is_among(path, carried), files, err);
    }
    header h = {.version = BAKE_SHARD_VERSION, .number = shard.number, .count = shard.count};
    memcpy(h.magic, BAKE_SHARD_MAGIC, sizeof h.magic);
    for (size_t i = 0; i < SECTIONS; i++) {
        h.sizes[i] = section_of(&shard, i)->size;
    }
    bake_bytes_add(file, &h, sizeof h);
    for (size_t i = 0; ok && i < SECTIONS; i++) {
        ok = bake_bytes_check(section_of(&shard, i), err);
        bake_bytes_add(file, section_of(&shard, i)->data, h.sizes[i]);
    }
    ok = ok && bake_bytes_check(file, err);
    if (ok) {
        h.checksum = checksum_of(file->data + CHECKED_FROM, file->size - CHECKED_FROM);
        memcpy(file->data, &h, sizeof h);
    }
    bake_bytes_free(&shard.listing);
    bake_bytes_free(&shard.slice);
    return ok;
}

static bool ends_in_zero(const bake_bytes *section) {
    return section->size > 0 && section->data[section->size - 1] == 0;
}

/* Points the shard's four sections into the file. */
static bool find_sections(bake_shard *shard, const bake_bytes *file, bake_error *err) {
    header h;
    if (!bake_bytes_start_with(file, BAKE_SHARD_MAGIC)) {
        return BAKE_FAIL(err, UNSUPPORTED, "not a shard; bake-ao --shard makes them");
    }
    if (!bake_bytes_get(&h, sizeof h, file, 0)) {
        return BAKE_FAIL(err, DAMAGED, "damaged shard: it is cut short");
    }
    if (h.version < 1 || h.version > BAKE_SHARD_VERSION) {
        return BAKE_FAIL(err, UNSUPPORTED,
                         "a shard of version %u, which is damaged or from a later release",
                         h.version);
    }
    *shard = (bake_shard){h.number, h.count, h.version};
    size_t at = sizeof h;
    for (size_t i = 0; i < SECTIONS; at += h.sizes[i++]) {
        if (h.sizes[i] > file->size - at) {
            return BAKE_FAIL(err, DAMAGED, "damaged shard: it is cut short");
        }
        *section_of(shard, i) = (bake_bytes){file->data + at, h.sizes[i]};
    }
    if (h.checksum != checksum_of(file->data + CHECKED_FROM, file->size - CHECKED_FROM)) {
        return BAKE_FAIL(err, DAMAGED, "damaged shard: its checksum is wrong");
    }
    const bool makes_sense = h.number >= 1 && h.number <= h.count && h.count <= BAKE_MAX_SHARDS &&
                             ends_in_zero(&shard->job) && ends_in_zero(&shard->listing);
    return makes_sense || BAKE_FAIL(err, DAMAGED, "damaged shard: its header makes no sense");
}

bool bake_shard_decode(bake_shard *shard, const bake_bytes *file, bake_error *err) {
    *shard = (bake_shard){0};
    const bool is_sound = find_sections(shard, file, err);
    const bake_bytes stored = shard->job;
    shard->job = (bake_bytes){0};
    if (!is_sound) {
        return false;
    }
    if (shard->version == 1) {
        return bake_shard_job_convert_v1(&shard->job, &stored, err);
    }
    bake_bytes_add(&shard->job, stored.data, stored.size);
    return bake_bytes_check(&shard->job, err) &&
           bake_shard_job_decode(&(bake_shard_job){0}, &shard->job, err);
}

/* Shards of two versions may differ in what they carry of the same inputs. */
bool bake_shards_match(const bake_shard *a, const bake_shard *b) {
    bool is_same = a->count == b->count && bake_bytes_equal(&a->job, &b->job) &&
                   a->listing.size == b->listing.size;
    const char *path = NULL;
    entry e;
    for (size_t at = 0, other_at = 0; is_same && (path = next_entry(&e, &at, &a->listing));) {
        entry other;
        const char *other_path = next_entry(&other, &other_at, &b->listing);
        is_same = other_path && strcmp(path, other_path) == 0 && e.size == other.size &&
                  e.checksum == other.checksum;
    }
    return is_same;
}

bool bake_shard_is_current(const bake_shard *shard) {
    bool is_current = true;
    const char *path = NULL;
    entry e;
    for (size_t at = 0; is_current && (path = next_entry(&e, &at, &shard->listing));) {
        bake_bytes content;
        is_current = bake_file_read(&content, path, NULL, &(bake_error){{0}}) &&
                     content.size == e.size &&
                     checksum_of(content.data, content.size) == e.checksum;
        bake_bytes_free(&content);
    }
    return is_current;
}

/* Joins the file whose entry lies at `at` in each listing, and adds it to `files` if every shard
 * carries it. `taken` says how much of each slice has been used. */
static bool join_file(const bake_files *files, size_t *taken, const bake_shard *shards, size_t at,
                      bake_error *err) {
    const char *path = (const char *)shards->listing.data + at + sizeof(entry);
    bake_bytes contents = {0};
    bool is_sound = true;
    bool is_carried = true;
    entry e = {0};
    for (uint32_t i = 0; is_sound && i < shards->count; i++) {
        is_sound = bake_bytes_get(&e, sizeof e, &shards[i].listing, at) &&
                   piece_size(e, &shards[i]) <= shards[i].slice.size - taken[i];
        if (is_sound) {
            bake_bytes_add(&contents, shards[i].slice.data + taken[i], piece_size(e, &shards[i]));
            taken[i] += piece_size(e, &shards[i]);
        }
        is_carried = is_carried && !e.is_left_out;
    }
    bool ok = bake_bytes_check(&contents, err);
    if (ok &&
        (!is_sound || (is_carried && checksum_of(contents.data, contents.size) != e.checksum))) {
        ok = BAKE_FAIL(err, DAMAGED, "the shards' copy of %s is damaged", path);
    }
    if (ok && is_carried && files->write(files->user, path, contents.data, contents.size) != 0) {
        ok = BAKE_FAIL_MEMORY(err);
    }
    bake_bytes_free(&contents);
    return ok;
}

bool bake_shards_inputs(bake_files *files, const bake_shard *shards, bake_error *err) {
    size_t *taken = bake_alloc(shards->count, sizeof *taken, err);
    bool ok = taken && bake_memory_files_create(files, err);
    entry e;
    for (size_t at = 0, next = 0; ok && next_entry(&e, &next, &shards->listing); at = next) {
        ok = join_file(files, taken, shards, at, err);
    }
    free(taken);
    return ok;
}

/* Writing a surface as an OBJ. printf would take many times as long as the subdivision, so numbers
 * are written here, in fixed point and whatever the locale. Each range of lines is measured first,
 * and then all threads write their ranges in place. */
#include "formats/baked/surface_write.h"

#include "cage/surface.h"
#include "core/memory.h"
#include "core/parallel.h"

#include <stdlib.h>
#include <string.h>

/* The least float is 1.4e-45. */
enum { MAX_DECIMALS = 45, MAX_UV_DECIMALS = 9, NORMAL_DECIMALS = 6 };

/* The last decimal is worth at most 10 to the minus so many of the largest value. */
enum { FLOAT_DIGITS = 7, PRECISE_DIGITS = 12 };

/* Lines of one kind: `count` vectors of `width` floats; or, if `width` is 0, `count` of the
 * surface's faces from `first_face` on. */
typedef struct lines {
    const char *keyword;
    const float *values;
    size_t width, count;
    double origin[3];
    int decimals;
    /* 10 to the power of `decimals`. */
    double scale;
    const bake_surface *surface;
    size_t first_face;

    /* For each range of lines: its size, and then where it starts. */
    size_t *offsets;
    char *text;
} lines;

BAKE_INLINE size_t digit_count(uint64_t n) {
    static const uint64_t powers[] = {0,
                                      10,
                                      100,
                                      1000,
                                      10000,
                                      100000,
                                      1000000,
                                      10000000,
                                      100000000,
                                      1000000000,
                                      10000000000,
                                      100000000000,
                                      1000000000000,
                                      10000000000000,
                                      100000000000000,
                                      1000000000000000,
                                      10000000000000000,
                                      100000000000000000,
                                      1000000000000000000,
                                      UINT64_MAX};
    /* 1233 / 4096 is log10(2). */
    const size_t guess = (size_t)(64 - __builtin_clzll(n | 1)) * 1233 >> 12;
    return guess + (n >= powers[guess]);
}

/* Writes the last `count` digits of n, two at a time, and returns what is left of it. */
BAKE_INLINE uint64_t put_digits(char *out, uint64_t n, size_t count) {
    static const char pairs[] =
        "00010203040506070809101112131415161718192021222324252627282930313233343536373839"
        "40414243444546474849505152535455565758596061626364656667686970717273747576777879"
        "8081828384858687888990919293949596979899";
    for (; count >= 2; count -= 2, n /= 100) {
        memcpy(out + count - 2, pairs + 2 * (n % 100), 2);
    }
    if (count) {
        *out = (char)('0' + n % 10);
        n /= 10;
    }
    return n;
}

/* Writes a character and then an index, counted from 1 as OBJ does. This and the put_ functions
 * below return their length, and only measure if `out` is NULL. */
BAKE_INLINE size_t put_index(char *out, char before, uint32_t index) {
    const size_t count = digit_count(index + 1);
    if (out) {
        *out = before;
        (void)put_digits(out + 1, index + 1, count);
    }
    return count + 1;
}

/* Writes a space and a number that has been multiplied by 10 to the power of `decimals`. */
BAKE_INLINE size_t put_real(char *out, double scaled, size_t decimals) {
    const uint64_t n = (uint64_t)(int64_t)(BAKE_MIN(fabs(scaled), 1e18) + 0.5);
    const size_t sign = scaled < 0 && n > 0;
    const size_t whole = BAKE_MAX(digit_count(n), decimals + 1) - decimals;
    if (out) {
        out[0] = ' ';
        out[1] = '-';
        out[1 + sign + whole] = '.';
        (void)put_digits(out + 1 + sign, put_digits(out + 2 + sign + whole, n, decimals), whole);
    }
    return 2 + sign + whole + decimals;
}

BAKE_INLINE size_t put_corners(char *out, const bake_surface *s, size_t face) {
    size_t size = 0;
    for (size_t c = bake_surface_start(s, face); c < bake_surface_start(s, face + 1); c++) {
        size += put_index(out ? out + size : NULL, ' ', s->indices[c]);
        if (s->uvs) {
            size += put_index(out ? out + size : NULL, '/', s->uv_indices[c]);
        } else if (s->normals && out) {
            out[size] = '/';
        }
        size += s->normals && !s->uvs;
        size += s->normals
                    ? put_index(out ? out + size : NULL, '/', bake_surface_normal_index(s, c))
                    : 0;
    }
    return size;
}

BAKE_INLINE size_t put_lines(char *out, const lines *shared, size_t first, size_t end) {
    const lines l = *shared;
    const bake_surface surface = *l.surface;
    const size_t keyword_size = strlen(l.keyword);
    size_t size = 0;
    for (size_t i = first; i < end; i++) {
        if (out) {
            memcpy(out + size, l.keyword, 2);
        }
        size += keyword_size;
        for (size_t k = 0; k < l.width; k++) {
            size += put_real(out ? out + size : NULL,
                             ((double)l.values[i * l.width + k] + l.origin[k]) * l.scale,
                             (size_t)l.decimals);
        }
        size += l.width ? 0 : put_corners(out ? out + size : NULL, &surface, l.first_face + i);
        if (out) {
            out[size] = '\n';
        }
        size++;
    }
    return size;
}

static void measure_range(void *context, size_t first, size_t end) {
    const lines *l = context;
    l->offsets[first / BAKE_RANGE_SIZE] = put_lines(NULL, l, first, end);
}

static void write_range(void *context, size_t first, size_t end) {
    const lines *l = context;
    (void)put_lines(l->text + l->offsets[first / BAKE_RANGE_SIZE], l, first, end);
}

static bool add_lines(bake_bytes *file, lines l, const bake_run *run, bake_error *err) {
    const size_t range_count = l.count / BAKE_RANGE_SIZE + 1;
    l.scale = pow(10, l.decimals);
    l.offsets = bake_alloc(range_count, sizeof *l.offsets, err);
    if (!l.offsets) {
        return false;
    }
    bake_parallel_ranges(run, l.count, measure_range, &l);
    size_t size = 0;
    for (size_t i = 0; i < range_count; i++) {
        size += l.offsets[i];
        l.offsets[i] = size - l.offsets[i];
    }
    l.text = (char *)bake_bytes_extend(file, size);
    if (l.text) {
        bake_expect_dense(file->data, file->capacity);
        bake_parallel_ranges(run, l.count, write_range, &l);
    }
    free(l.offsets);
    return bake_bytes_check(file, err);
}

/* Returns the decimal places that resolve the largest of the values to so many digits; or fewer if,
 * with the origin added, a number would pass the 18 digits that 64 bits hold. */
static int decimals_for(const float *values, size_t count, const double origin[3], int digits) {
    float largest = 0;
    for (size_t i = 0; i < count; i++) {
        largest = BAKE_MAX(largest, fabsf(values[i]));
    }
    const double furthest =
        (double)largest + fmax(fabs(origin[0]), fmax(fabs(origin[1]), fabs(origin[2])));
    return (int)bake_clamp(
        fmin(ceil(digits - log10((double)largest)), floor(17.9 - log10(furthest))), 1,
        MAX_DECIMALS);
}

bool bake_obj_add_points(bake_bytes *file, const float *points, size_t count, const bake_run *run,
                         bake_error *err) {
    const bake_surface none = {0};
    return add_lines(file,
                     (lines){"v",
                             points,
                             3,
                             count,
                             {0},
                             decimals_for(points, 3 * count, none.origin, FLOAT_DIGITS),
                             .surface = &none},
                     run, err);
}

/* Appends any faces before the cage's first part, and then each part's statements and faces. */
static bool add_faces(bake_bytes *file, const bake_surface *s, const bake_cage *cage,
                      const bake_run *run, bake_error *err) {
    const char *names = cage->names;
    bool ok = true;
    for (size_t part = 0; ok && part <= cage->part_count; part++) {
        const size_t first = part ? s->first_faces[cage->part_starts[part - 1]] : 0;
        const size_t end =
            part < cage->part_count ? s->first_faces[cage->part_starts[part]] : s->face_count;
        if (part) {
            bake_bytes_add(file, names, strlen(names));
            names += strlen(names) + 1;
        }
        ok = add_lines(file, (lines){"f", .count = end - first, .surface = s, .first_face = first},
                       run, err);
    }
    return ok;
}

/* Appends the label and the "v", "vt" and "vn" lines, with so many decimals for each kind. */
static bool add_vectors(bake_bytes *file, const bake_surface *s, const int decimals[3],
                        const bake_label *label, const bake_run *run, bake_error *err) {
    const lines vectors[] = {
        {"v",
         s->positions,
         3,
         s->vertex_count,
         {s->origin[0], s->origin[1], s->origin[2]},
         decimals[0],
         .surface = s},
        {"vt", s->uvs, 2, s->uv_count, {0}, decimals[1], .surface = s},
        {"vn", s->normals, 3, s->normal_count, {0}, decimals[2], .surface = s}};
    bake_bytes_print(file, "# bake %s\n", label->text);
    bool ok = true;
    for (size_t i = 0; ok && i < BAKE_COUNT_OF(vectors); i++) {
        ok = add_lines(file, vectors[i], run, err);
    }
    return ok;
}

bool bake_surface_encode_obj(bake_bytes *file, const bake_surface *surface, const bake_cage *cage,
                             const bake_label *label, const bake_run *run, bake_error *err) {
    const bake_surface *s = surface;
    const int uv_decimals =
        decimals_for(s->uvs, 2 * (size_t)s->uv_count, (const double[3]){0}, FLOAT_DIGITS);
    const int decimals[3] = {
        decimals_for(s->positions, 3 * (size_t)s->vertex_count, s->origin, FLOAT_DIGITS),
        BAKE_MIN(uv_decimals, MAX_UV_DECIMALS), NORMAL_DECIMALS};
    return add_vectors(file, s, decimals, label, run, err) && add_faces(file, s, cage, run, err);
}

bool bake_surface_encode_precise_obj(bake_bytes *file, const bake_surface *surface,
                                     const bake_label *label, const bake_run *run,
                                     bake_error *err) {
    const bake_surface *s = surface;
    const double zero[3] = {0};
    const int decimals[3] = {
        decimals_for(s->positions, 3 * (size_t)s->vertex_count, s->origin, PRECISE_DIGITS),
        decimals_for(s->uvs, 2 * (size_t)s->uv_count, zero, PRECISE_DIGITS),
        decimals_for(s->normals, 3 * (size_t)s->normal_count, zero, PRECISE_DIGITS)};
    return add_vectors(file, s, decimals, label, run, err) &&
           add_lines(file, (lines){"f", .count = s->face_count, .surface = s}, run, err);
}

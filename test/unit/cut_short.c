/* Every frozen file, cut short at every length. */
#include "formats/codecs.h"
#include "formats/io/file.h"
#include "formats/io/table.h"
#include "test/unit/support/support.h"

#include <glob.h>

static bool is_same(const bake_table *a, const bake_table *b) {
    const bake_image *image = &a->values;
    return image->width == b->values.width && image->height == b->values.height &&
           a->mip_count == b->mip_count && bake_bytes_equal(&a->faces, &b->faces) &&
           memcmp(image->texels, b->values.texels,
                  (size_t)image->width * image->height * image->channel_count * sizeof(float)) == 0;
}

TEST(is_refused_by_name_unless_nothing_is_lost) {
    glob_t found;
    CHECK(glob("test/frozen/v1/*", 0, NULL, &found) == 0 && found.gl_pathc > 30);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i];
        bake_bytes file;
        bake_table whole;
        bake_error err;
        CHECK(bake_file_read(&file, path, NULL, &err) &&
              bake_table_decode(&whole, &file, path, NULL, &err));
        while (file.size > 0) {
            bake_table cut;
            bake_bytes_cut(&file, file.size - 1);
            if (bake_table_decode(&cut, &file, path, NULL, &err)) {
                check_that(is_same(&whole, &cut), path, __FILE__, (int)file.size);
                bake_table_free(&cut);
            } else {
                CHECK(strncmp(err.message, path, strlen(path)) == 0);
            }
        }
        bake_table_free(&whole);
        bake_bytes_free(&file);
    }
    globfree(&found);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(is_refused_by_name_unless_nothing_is_lost)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

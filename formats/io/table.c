#include "formats/io/table.h"

#include "core/image.h"

#include <stdlib.h>
#include <string.h>

void bake_table_free(bake_table *table) {
    bake_image_free(&table->values);
    for (size_t i = 0; i < table->mip_count; i++) {
        bake_image_free(&table->mips[i]);
    }
    bake_bytes_free(&table->faces);
    for (size_t i = 0; i < table->maps.count; i++) {
        bake_bytes_free(&table->maps.files[i]);
    }
    free(table->maps.files);
    free(table->maps.of_faces);
    free((void *)table->maps.uvs);
    table->maps = (bake_face_maps){0};
}

int bake_table_find(const bake_table *table, const char *channel) {
    for (uint32_t c = 0; c < table->values.channel_count; c++) {
        if (strcmp(table->channels[c], channel) == 0) {
            return (int)c;
        }
    }
    return -1;
}

bool bake_table_create(bake_table *table, uint32_t width, uint32_t height, uint32_t channel_count,
                       uint32_t depth, bake_error *err) {
    for (uint32_t c = 0; c < channel_count; c++) {
        table->channels[c][0] = (channel_count < 3 ? "YA" : "RGBA")[c];
    }
    table->depth = depth;
    return bake_image_create(&table->values, width, height, channel_count, err);
}

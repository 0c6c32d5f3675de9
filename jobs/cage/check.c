#include "jobs/cage/check.h"

#include "cage/survey.h"

#include <inttypes.h>

/* For each oddity: its key in the report, its name in a line of text, and what that line counts. */
static const struct {
    const char *key, *name, *counted;
} kinds[BAKE_ODDITIES] = {
    [BAKE_POLE] = {"poles", "pole at vertex", "edges"},
    [BAKE_NON_MANIFOLD_VERTEX] = {"non_manifold_vertices", "non-manifold vertex"},
    [BAKE_UNUSED_VERTEX] = {"unused_vertices", "unused vertex"},
    [BAKE_BORDER_EDGE] = {"border_edges", "border edge"},
    [BAKE_NON_MANIFOLD_EDGE] = {"non_manifold_edges", "non-manifold edge", "faces"},
    [BAKE_FLIPPED_EDGE] = {"flipped_edges", "non-manifold edge", "faces wound against each other"},
    [BAKE_DEGENERATE_EDGE] = {"degenerate_edges", "degenerate edge"},
    [BAKE_DEGENERATE_FACE] = {"degenerate_faces", "degenerate face"}};

typedef struct checking {
    const bake_cage_input *input;
    bake_job *job;
    uint64_t counts[BAKE_ODDITIES];
} checking;

/* OBJ counts from 1 and every other format from 0, so is_obj is added to each index. */
static void note(void *context, const bake_finding *finding) {
    checking *c = context;
    const bake_polygons *p = &c->input->polygons;
    const bake_oddity oddity = finding->oddity;
    c->counts[oddity]++;
    if (c->job->quiet) {
        return;
    }
    const uint32_t *file_indices = oddity == BAKE_DEGENERATE_FACE
                                       ? (const uint32_t *)(const void *)p->file_faces.data
                                       : c->input->file_vertices;
    const size_t item_count = oddity >= BAKE_BORDER_EDGE && oddity < BAKE_DEGENERATE_FACE ? 2 : 1;
    bake_job_print(c->job, "%s", kinds[oddity].name);
    for (size_t i = 0; i < item_count; i++) {
        bake_job_print(c->job, " %u",
                       (file_indices ? file_indices[finding->items[i]] : finding->items[i]) +
                           p->is_obj);
    }
    if (kinds[oddity].counted) {
        bake_job_print(c->job, ": %u %s", finding->count, kinds[oddity].counted);
    }
    bake_job_print(c->job, "\n");
}

bool cage_check(bake_job *job, const bake_cage_input *input) {
    const bake_level *l = &input->cage->shape;
    checking c = {input, job};
    if (!bake_cage_survey(input->cage, note, &c, &job->err)) {
        return false;
    }
    uint64_t sizes[3] = {0};
    for (size_t f = 0; f < l->face_count; f++) {
        sizes[BAKE_MIN(bake_face_size(l, f), 5) - 3]++;
    }
    for (size_t i = 0; i < BAKE_ODDITIES; i++) {
        bake_job_count(job, kinds[i].key, c.counts[i]);
    }
    const uint64_t *n = c.counts;
    if (!job->quiet) {
        bake_job_print(
            job,
            "%s, counting from %d:\n  vertices: %u; poles %" PRIu64 ", non-manifold %" PRIu64
            ", unused %" PRIu64 "\n  edges: %u; border %" PRIu64 ", non-manifold %" PRIu64
            ", degenerate %" PRIu64 "\n  faces: %u; triangles %" PRIu64 ", quads %" PRIu64
            ", larger %" PRIu64 ", degenerate %" PRIu64 "\n",
            job->inputs.items[0], input->polygons.is_obj, l->vertex_count, n[BAKE_POLE],
            n[BAKE_NON_MANIFOLD_VERTEX], n[BAKE_UNUSED_VERTEX], l->edge_count, n[BAKE_BORDER_EDGE],
            n[BAKE_NON_MANIFOLD_EDGE] + n[BAKE_FLIPPED_EDGE], n[BAKE_DEGENERATE_EDGE],
            l->face_count, sizes[0], sizes[1], sizes[2], n[BAKE_DEGENERATE_FACE]);
    }
    return true;
}

#include "test/peer/opensubdiv.h"

#include <opensubdiv/far/primvarRefiner.h>
#include <opensubdiv/far/stencilTableFactory.h>
#include <opensubdiv/far/topologyDescriptor.h>
#include <opensubdiv/osd/cpuEvaluator.h>
#include <opensubdiv/osd/ompEvaluator.h>

#include <omp.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <map>
#include <memory>
#include <tuple>
#include <vector>

namespace {

namespace Far = OpenSubdiv::Far;
namespace Osd = OpenSubdiv::Osd;
using Options = OpenSubdiv::Sdc::Options;
using Refiner = std::unique_ptr<Far::TopologyRefiner>;

template <size_t N> struct Value : std::array<float, N> {
    void Clear() {
        this->fill(0);
    }
    void AddWithWeight(const Value &other, float weight) {
        for (size_t i = 0; i < N; i++) {
            (*this)[i] += weight * other[i];
        }
    }
};

template <size_t N> using Values = std::vector<Value<N>>;

/* Corners share a value where they have the same vertex and the same UV. */
std::vector<int> number_uvs(Values<2> &uvs, const bake_cage_source &s, size_t corner_count) {
    std::map<std::tuple<uint32_t, float, float>, int> known;
    std::vector<int> indices;
    for (size_t c = 0; s.uvs != nullptr && c < corner_count; c++) {
        const auto entry =
            known.try_emplace({s.indices[c], s.uvs[2 * c], s.uvs[2 * c + 1]}, known.size());
        if (entry.second) {
            uvs.push_back({{s.uvs[2 * c], s.uvs[2 * c + 1]}});
        }
        indices.push_back(entry.first->second);
    }
    return indices;
}

Refiner create_refiner(Values<2> &uvs, const bake_cage_source &s) {
    const std::vector<int> sizes(s.face_sizes, s.face_sizes + s.face_count);
    size_t corner_count = 0;
    for (const int size : sizes) {
        corner_count += size;
    }
    const std::vector<int> indices(s.indices, s.indices + corner_count);
    const std::vector<int> uv_indices = number_uvs(uvs, s, corner_count);
    std::array<std::vector<int>, 2> vertices;
    std::array<std::vector<float>, 2> weights;
    for (const bake_crease *c = s.creases; c < s.creases + s.crease_count; c++) {
        const size_t is_edge = c->vertices[0] != c->vertices[1] ? 1 : 0;
        vertices[is_edge].insert(vertices[is_edge].end(), c->vertices, c->vertices + 1 + is_edge);
        weights[is_edge].push_back(c->sharpness);
    }
    Far::TopologyDescriptor::FVarChannel channel;
    channel.numValues = static_cast<int>(uvs.size());
    channel.valueIndices = uv_indices.data();
    Far::TopologyDescriptor d;
    d.numVertices = static_cast<int>(s.vertex_count);
    d.numFaces = static_cast<int>(s.face_count);
    d.numVertsPerFace = sizes.data();
    d.vertIndicesPerFace = indices.data();
    d.numCorners = static_cast<int>(weights[0].size());
    d.cornerVertexIndices = vertices[0].data();
    d.cornerWeights = weights[0].data();
    d.numCreases = static_cast<int>(weights[1].size());
    d.creaseVertexIndexPairs = vertices[1].data();
    d.creaseWeights = weights[1].data();
    d.numFVarChannels = uvs.empty() ? 0 : 1;
    d.fvarChannels = &channel;

    Options options;
    options.SetVtxBoundaryInterpolation(s.border == BAKE_BORDER_EDGE_ONLY
                                            ? Options::VTX_BOUNDARY_EDGE_ONLY
                                            : Options::VTX_BOUNDARY_EDGE_AND_CORNER);
    const std::array linears = {Options::FVAR_LINEAR_BOUNDARIES, Options::FVAR_LINEAR_CORNERS_ONLY,
                                Options::FVAR_LINEAR_NONE, Options::FVAR_LINEAR_ALL};
    options.SetFVarLinearInterpolation(linears.at(s.uv_linear));
    using Factory = Far::TopologyRefinerFactory<Far::TopologyDescriptor>;
    return Refiner(Factory::Create(d, Factory::Options(OpenSubdiv::Sdc::SCHEME_CATMARK, options)));
}

template <size_t N> float *copy_of(const Values<N> &values) {
    if (values.empty()) {
        return nullptr;
    }
    auto *copy = static_cast<float *>(calloc(N * values.size(), sizeof(float)));
    for (size_t i = 0; i < values.size(); i++) {
        std::copy(values[i].begin(), values[i].end(), copy + N * i);
    }
    return copy;
}

void copy_faces(bake_surface *s, const Far::TopologyLevel &level, bool has_uvs) {
    s->face_count = level.GetNumFaces();
    s->corner_count = level.GetNumFaceVertices();
    s->indices = static_cast<uint32_t *>(calloc(s->corner_count, sizeof(uint32_t)));
    s->uv_indices =
        has_uvs ? static_cast<uint32_t *>(calloc(s->corner_count, sizeof(uint32_t))) : nullptr;
    for (int f = 0; f < level.GetNumFaces(); f++) {
        std::copy_n(level.GetFaceVertices(f).begin(), 4, s->indices + 4 * static_cast<size_t>(f));
        if (has_uvs) {
            std::copy_n(level.GetFaceFVarValues(f).begin(), 4,
                        s->uv_indices + 4 * static_cast<size_t>(f));
        }
    }
}

/* Returns the normals, or nothing where they are not wanted. */
Values<3> move_to_limit(Values<3> &points, Values<2> &uvs, const Far::PrimvarRefiner &primvars,
                        bool wants_normals) {
    Values<3> limits(points.size());
    Values<3> first(points.size());
    Values<3> second(points.size());
    primvars.Limit(points, limits, first, second);
    points.swap(limits);
    if (!uvs.empty()) {
        Values<2> uv_limits(uvs.size());
        primvars.LimitFaceVarying(uvs, uv_limits);
        uvs.swap(uv_limits);
    }
    for (size_t v = 0; wants_normals && v < first.size(); v++) {
        const Value<3> a = first[v];
        const Value<3> &b = second[v];
        first[v] = {
            {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]}};
    }
    return wants_normals ? first : Values<3>();
}

/* Its plain evaluator, on a share of the stencils in each thread. */
void evaluate_in_shares(float *out, const float *points, const Far::StencilTable &table) {
    const Osd::BufferDescriptor xyz(0, 3, 3);
#pragma omp parallel default(none) shared(out, points, table, xyz)
    {
        const size_t count = table.GetNumStencils();
        const size_t first = count * omp_get_thread_num() / omp_get_num_threads();
        const size_t end = count * (omp_get_thread_num() + 1) / omp_get_num_threads();
        const int offset = table.GetOffsets()[first];
        Osd::CpuEvaluator::EvalStencils(
            points, xyz, out + 3 * first, xyz, &table.GetSizes()[first], table.GetOffsets().data(),
            &table.GetControlIndices()[offset], &table.GetWeights()[offset], 0,
            static_cast<int>(end - first));
    }
}

} // namespace

double peer_subdivide(bake_surface *surface, const bake_cage_source *source, uint32_t level,
                      bool limit) {
    const double start = omp_get_wtime();
    Values<2> uvs;
    const Refiner refiner = create_refiner(uvs, *source);
    if (!refiner) {
        return -1;
    }
    Far::TopologyRefiner::UniformOptions options(static_cast<int>(level));
    options.fullTopologyInLastLevel = limit || !uvs.empty();
    refiner->RefineUniform(options);
    const Far::PrimvarRefiner primvars(*refiner);
    Values<3> points(source->vertex_count);
    for (size_t v = 0; v < points.size(); v++) {
        std::copy_n(source->positions + 3 * v, 3, points[v].begin());
    }
    for (int i = 1; i <= static_cast<int>(level); i++) {
        Values<3> next(refiner->GetLevel(i).GetNumVertices());
        primvars.Interpolate(i, points, next);
        points.swap(next);
        if (!uvs.empty()) {
            Values<2> next_uvs(refiner->GetLevel(i).GetNumFVarValues());
            primvars.InterpolateFaceVarying(i, uvs, next_uvs);
            uvs.swap(next_uvs);
        }
    }
    const Values<3> normals =
        limit ? move_to_limit(points, uvs, primvars, surface != nullptr) : Values<3>();
    const double seconds = omp_get_wtime() - start;
    if (surface != nullptr) {
        *surface = bake_surface();
        surface->vertex_count = points.size();
        surface->positions = copy_of(points);
        surface->normals = copy_of(normals);
        surface->uvs = copy_of(uvs);
        copy_faces(surface, refiner->GetLevel(static_cast<int>(level)), !uvs.empty());
    }
    return seconds;
}

double peer_evaluate(const bake_cage_source *source, uint32_t level, int run_count) {
    Values<2> uvs;
    const Refiner refiner = create_refiner(uvs, *source);
    refiner->RefineUniform(Far::TopologyRefiner::UniformOptions(static_cast<int>(level)));
    Far::StencilTableFactory::Options options;
    options.generateIntermediateLevels = 0;
    options.generateOffsets = 1;
    const std::unique_ptr<const Far::StencilTable> table(
        Far::StencilTableFactory::Create(*refiner, options));
    std::vector<float> points(3 * static_cast<size_t>(table->GetNumStencils()));
    const Osd::BufferDescriptor xyz(0, 3, 3);
    double least = 1e9;
    for (int run = 0; run < run_count; run++) {
        const double start = omp_get_wtime();
        Osd::OmpEvaluator::EvalStencils(source->positions, xyz, points.data(), xyz,
                                        table->GetSizes().data(), table->GetOffsets().data(),
                                        table->GetControlIndices().data(),
                                        table->GetWeights().data(), 0, table->GetNumStencils());
        const double middle = omp_get_wtime();
        evaluate_in_shares(points.data(), source->positions, *table);
        least = std::min({least, middle - start, omp_get_wtime() - middle});
    }
    return least;
}

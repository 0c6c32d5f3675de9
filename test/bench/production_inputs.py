"""Usage: production_inputs.py BUILD MESH FOLDER [LEVEL]

Makes inputs of the size that artists have, from a small mesh: a sculpt, and a field of instances.
Both are the same on every run. Lengths suit Spot, whose diagonal is 2.6, and scale with the mesh.
"""
import itertools
import json
import struct
import sys
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from measure import Floats, run

Indices = NDArray[np.integer[Any]]

SPOT_DIAGONAL = 2.588
CELL_SIZE, DENT_DEPTH = 0.05, 0.025
PLACEMENTS = 4000


def read_ply(path: Path) -> tuple[Floats, Floats, Indices]:
    """Reads the positions, normals and faces of a PLY of ours whose faces all have one size."""
    header, body = path.read_bytes().split(b"end_header\n", 1)
    lines = [line.split() for line in header.decode().splitlines()]
    counts = {words[1]: int(words[2]) for words in lines if words[0] == "element"}
    types = {"float": "<f4", "uchar": "u1"}
    vertex = np.dtype([(w[2], types[w[1]]) for w in lines if w[0] == "property" and w[1] in types])
    vertices = np.frombuffer(body, vertex, counts["vertex"])
    faces = np.frombuffer(body, np.uint8, offset=vertices.nbytes).reshape(counts["face"], -1)
    return (np.stack([vertices[axis] for axis in "xyz"], 1),
            np.stack([vertices["n" + axis] for axis in "xyz"], 1),
            faces[:, 1:1 + 4 * int(faces[0, 0])].copy().view("<i4"))


def scale_of(positions: Floats) -> float:
    return float(np.linalg.norm(positions.max(0) - positions.min(0))) / SPOT_DIAGONAL


def voronoi_distance(points: Floats) -> Floats:
    """Gives each point's distance to the nearest site, with one random site in each unit cube."""
    cells = np.floor(points).astype(np.int32)
    within = (points - cells).astype(np.float32)
    cells += 1 - cells.min(0)
    sites = np.random.default_rng(1).random((*(cells.max(0) + 2), 3), np.float32)
    nearest: Floats = np.full(len(points), np.inf, np.float32)
    for step in itertools.product((-1, 0, 1), repeat=3):
        way = sites[tuple((cells + step).T)] + np.array(step, np.float32) - within
        nearest = np.minimum(nearest, np.einsum("ij,ij->i", way, way))
    distances: Floats = np.sqrt(nearest)
    return distances


def write_sculpt(path: Path, build: Path, mesh: Path, level: int) -> int:
    """Subdivides the mesh and dents it along the borders of Voronoi cells. Writes a binary PLY of
    triangles without normals, and returns how many there are."""
    run(build / "bin/bake-cage", mesh, "--level", level, "--limit", "-o", path)
    positions, normals, quads = read_ply(path)
    scale = scale_of(positions)
    heights = 0.5 - np.minimum(voronoi_distance(positions / (CELL_SIZE * scale)), 1)
    positions = positions + normals * (DENT_DEPTH * scale * heights)[:, None]
    faces = np.empty(2 * len(quads), [("size", "u1"), ("corners", "<i4", 3)])
    faces["size"] = 3
    faces["corners"] = quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    path.write_bytes(
        f"ply\nformat binary_little_endian 1.0\nelement vertex {len(positions)}\n"
        "property float x\nproperty float y\nproperty float z\n"
        f"element face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n".encode()
        + positions.astype("<f4").tobytes() + faces.tobytes())
    return len(faces)


def write_field(path: Path, build: Path, mesh: Path) -> None:
    """Writes a GLB with a square of ground named "ground", and on it PLACEMENTS nodes that share
    the mesh, each turned and moved a little at random."""
    run(build / "bin/bake-ao", mesh, "--rays", 1, "-o", path.with_suffix(".ply"))
    positions, normals, triangles = read_ply(path.with_suffix(".ply"))
    across = int(np.ceil(np.sqrt(PLACEMENTS)))
    spacing = 2 * scale_of(positions)
    corners = np.array([[0, 0], [0, 1], [1, 1], [1, 0]], np.float32)
    arrays = [positions, normals, triangles.astype("<u4").reshape(-1, 1),
              np.insert(corners * across * spacing, 1, 0, axis=1).astype("<f4"), corners,
              np.array([[0], [1], [2], [0], [2], [3]], "<u4")]
    random = np.random.default_rng(2)
    nodes: list[dict[str, object]] = [{"name": "ground", "mesh": 1}]
    for i, (x, z, turn) in enumerate(random.random((PLACEMENTS, 3))):
        nodes.append({"mesh": 0, "rotation": [0, np.sin(np.pi * turn), 0, np.cos(np.pi * turn)],
                      "translation": [round(spacing * (i % across + 0.3 + 0.4 * x), 3),
                                      -float(positions[:, 1].min()),
                                      round(spacing * (i // across + 0.3 + 0.4 * z), 3)]})
    starts = np.cumsum([0] + [array.nbytes for array in arrays]).tolist()
    text = json.dumps({
        "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": list(range(len(nodes)))}],
        "nodes": nodes,
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1}, "indices": 2}]},
                   {"primitives": [{"attributes": {"POSITION": 3, "TEXCOORD_0": 4},
                                    "indices": 5}]}],
        "accessors": [{"bufferView": i, "count": len(array),
                       "componentType": 5126 if array.dtype.kind == "f" else 5125,
                       "type": ["SCALAR", "VEC2", "VEC3"][array.shape[1] - 1],
                       "min": array.min(0).tolist(), "max": array.max(0).tolist()}
                      for i, array in enumerate(arrays)],
        "bufferViews": [{"buffer": 0, "byteOffset": start, "byteLength": array.nbytes}
                        for start, array in zip(starts, arrays)],
        "buffers": [{"byteLength": starts[-1]}]}, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 4)
    path.write_bytes(struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + starts[-1], len(text),
                                 b"JSON") + text + struct.pack("<I4s", starts[-1], b"BIN")
                     + b"".join(array.tobytes() for array in arrays))


def main() -> None:
    build, mesh, folder = map(Path, sys.argv[1:4])
    level = int(sys.argv[4]) if len(sys.argv) > 4 else 4
    print(write_sculpt(folder / "sculpt.ply", build, mesh, level), "triangles in sculpt.ply")
    write_field(folder / "field.glb", build, mesh)


if __name__ == "__main__":
    main()

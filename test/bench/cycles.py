"""Runs inside Blender: bakes ambient occlusion with Cycles, and times the bake call alone.

blender -b --factory-startup -P cycles.py -- MODE MESH FOLDER AMOUNT RAYS THREADS

Each mode bakes twice, with two seeds, and leaves cycles-MODE.npz in FOLDER.
  texels    bakes a map whose side is AMOUNT.
  vertices  first brings the mesh to about AMOUNT triangles, and leaves that as dense.obj.
  sculpt    bakes such a map from FOLDER/sculpt.ply onto the mesh; `normals` bakes its normals.
  field     bakes such a map of the object "ground", under all the file's other objects.
"""
import math
import sys
import time
from pathlib import Path
from typing import Any, Callable

import bpy
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

CREASE_DEGREES = 80  # bake-ao's default
HIGH_DISTANCE = 0.05  # bake-ao's default, as a part of the low mesh's diagonal


def import_file(path: Path) -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    vars(np).setdefault("bool", bool)  # Blender 3.4's glTF importer needs this old alias.
    importers = {
        ".obj": bpy.ops.wm.obj_import,
        ".glb": bpy.ops.import_scene.gltf,
        ".gltf": bpy.ops.import_scene.gltf,
        ".fbx": bpy.ops.import_scene.fbx,
        ".dae": bpy.ops.wm.collada_import,
    }
    for suffix in ("ply", "stl"):
        modern = f"{suffix}_import" in dir(bpy.ops.wm) and bpy.app.version >= (4, 0)
        importers[f".{suffix}"] = (
            getattr(bpy.ops.wm, f"{suffix}_import") if modern
            else getattr(bpy.ops.import_mesh, suffix))
    importers[path.suffix.lower()](filepath=str(path))


def load(path: Path) -> Any:
    """Imports a mesh file as one selected object."""
    import_file(path)
    parts = [thing for thing in bpy.context.scene.objects if thing.type == "MESH"]
    bpy.ops.object.select_all(action="DESELECT")
    for part in parts:
        part.modifiers.clear()
        part.select_set(True)
    bpy.context.view_layer.objects.active = parts[0]
    if len(parts) > 1:
        bpy.ops.object.join()
    if not parts[0].data.has_custom_normals:
        smooth(parts[0].data, CREASE_DEGREES)
    return parts[0]


def smooth(mesh: Any, crease_degrees: float) -> None:
    mesh.polygons.foreach_set("use_smooth", [True] * len(mesh.polygons))
    if hasattr(mesh, "use_auto_smooth"):
        mesh.use_auto_smooth = True
        mesh.auto_smooth_angle = math.radians(crease_degrees)
    else:
        mesh.set_sharp_from_angle(angle=math.radians(crease_degrees))


def apply_modifier(model: Any, kind: str, **settings: Any) -> None:
    modifier = model.modifiers.new(kind, kind)
    for name, value in settings.items():
        setattr(modifier, name, value)
    bpy.ops.object.modifier_apply(modifier=modifier.name)


def count_triangles(model: Any) -> int:
    return len(model.data.loops) - 2 * len(model.data.polygons)


def densify(model: Any, triangles: int, path: Path) -> None:
    if model.data.shape_keys:
        model.shape_key_clear()
    bpy.ops.mesh.customdata_custom_splitnormals_clear()
    apply_modifier(model, "WELD", merge_threshold=1e-6 * max(model.dimensions))
    while count_triangles(model) < triangles:
        apply_modifier(model, "SUBSURF", levels=1)
    apply_modifier(model, "DECIMATE", ratio=triangles / count_triangles(model))
    apply_modifier(model, "TRIANGULATE")
    smooth(model.data, 180)
    bpy.ops.wm.obj_export(filepath=str(path), export_materials=False, export_uv=False,
                          export_selected_objects=True)


def bake_twice(result: Path, rays: int, threads: int, read: Callable[[], Floats],
               **settings: Any) -> None:
    scene = bpy.context.scene
    scene.render.engine = "CYCLES"
    scene.render.threads_mode = "FIXED"
    scene.render.threads = threads
    scene.cycles.samples = rays
    scene.cycles.use_adaptive_sampling = False
    scene.cycles.use_denoising = False
    scene.world = bpy.data.worlds.new("world")
    scene.world.light_settings.distance = 1e9
    seconds, bakes = [], []
    for seed in (1, 2):
        scene.cycles.seed = seed
        start = time.perf_counter()
        bpy.ops.object.bake(**{"type": "AO", "margin": 0, **settings})
        seconds.append(time.perf_counter() - start)
        bakes.append(read())
    np.savez(result, seconds=seconds, bakes=bakes, version=bpy.app.version_string)


def rgba(source: Any, attribute: str, count: int) -> Floats:
    values = np.empty(4 * count, np.float32)
    source.foreach_get(*([attribute] if attribute else []), values)
    return values.reshape(count, 4)


def bake_map(model: Any, result: Path, size: int, rays: int, threads: int, **settings: Any) -> None:
    image = bpy.data.images.new("ao", size, size, alpha=True, float_buffer=True, is_data=True)
    image.generated_color = (0, 0, 0, 0)
    material = bpy.data.materials.new("ao")
    material.use_nodes = True
    material.node_tree.nodes.active = material.node_tree.nodes.new("ShaderNodeTexImage")
    material.node_tree.nodes.active.image = image
    model.data.materials.clear()
    model.data.materials.append(material)

    def top_down() -> Floats:
        return rgba(image.pixels, "", size * size).reshape(size, size, 4)[::-1]

    bake_twice(result, rays, threads, top_down, use_clear=False, **settings)


def add_sculpt(low: Any, path: Path) -> dict[str, Any]:
    """Adds a PLY of triangles as the high mesh, and gives the settings that bake from it as
    bake-ao does. Blender's own importer would take a minute."""
    header, body = path.read_bytes().split(b"end_header\n", 1)
    count = int(header.split(b"element vertex ")[1].split()[0])
    corners = np.frombuffer(body, [("size", "u1"), ("corners", "<i4", 3)], offset=12 * count)
    mesh = bpy.data.meshes.new("sculpt")
    mesh.vertices.add(count)
    mesh.vertices.foreach_set("co", np.frombuffer(body, "<f4", 3 * count))
    mesh.loops.add(3 * len(corners))
    mesh.loops.foreach_set("vertex_index", corners["corners"].flatten())
    mesh.polygons.add(len(corners))
    mesh.polygons.foreach_set("loop_start", np.arange(0, 3 * len(corners), 3, np.int32))
    mesh.polygons.foreach_set("loop_total", np.full(len(corners), 3, np.int32))
    mesh.polygons.foreach_set("use_smooth", np.ones(len(corners), bool))
    mesh.update(calc_edges=True)
    high = bpy.data.objects.new("sculpt", mesh)
    high.matrix_world = low.matrix_world
    bpy.context.collection.objects.link(high)
    high.select_set(True)
    distance = HIGH_DISTANCE * low.dimensions.length
    return {"use_selected_to_active": True, "cage_extrusion": distance,
            "max_ray_distance": 2 * distance}


def select_alone(name: str) -> Any:
    bpy.ops.object.select_all(action="DESELECT")
    thing = bpy.data.objects[name]
    thing.select_set(True)
    bpy.context.view_layer.objects.active = thing
    return thing


def bake_vertices(model: Any, folder: Path, triangles: int, rays: int, threads: int) -> None:
    densify(model, triangles, folder / "dense.obj")
    mesh = load(folder / "dense.obj").data
    mesh.color_attributes.active_color = mesh.color_attributes.new("ao", "FLOAT_COLOR", "POINT")

    def colours() -> Floats:
        return rgba(mesh.color_attributes["ao"].data, "color", len(mesh.vertices))

    bake_twice(folder / "cycles-vertices.npz", rays, threads, colours, target="VERTEX_COLORS")


def main() -> None:
    mode, *words = sys.argv[sys.argv.index("--") + 1:]
    mesh, folder = map(Path, words[:2])
    amount, rays, threads = map(int, words[2:])
    result = folder / f"cycles-{mode}.npz"
    if mode == "field":
        import_file(mesh)
        bake_map(select_alone("ground"), result, amount, rays, threads)
        return
    model = load(mesh)
    if mode == "vertices":
        bake_vertices(model, folder, amount, rays, threads)
    elif mode == "texels":
        bake_map(model, result, amount, rays, threads)
    elif mode == "sculpt":
        bake_map(model, result, amount, rays, threads, **add_sculpt(model, folder / "sculpt.ply"))
    else:
        # A normal map has no noise, so one sample gives it.
        bake_map(model, result, amount, 1, threads, type="NORMAL",
                 **add_sculpt(model, folder / "sculpt.ply"))


if __name__ == "__main__":
    main()

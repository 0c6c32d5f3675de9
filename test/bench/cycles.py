"""Runs inside Blender: bakes ambient occlusion with Cycles, and times the bake call alone.

blender -b --factory-startup -P cycles.py -- texels MESH FOLDER SIZE RAYS THREADS
blender -b --factory-startup -P cycles.py -- vertices MESH FOLDER TRIANGLES RAYS THREADS

Each mode bakes twice, with two seeds, and leaves cycles-MODE.npz in FOLDER. `vertices` first
brings the mesh to about TRIANGLES triangles, and leaves that as dense.obj.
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


def load(path: Path) -> Any:
    """Imports a mesh file as one selected object."""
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
        bpy.ops.object.bake(type="AO", margin=0, **settings)
        seconds.append(time.perf_counter() - start)
        bakes.append(read())
    np.savez(result, seconds=seconds, bakes=bakes, version=bpy.app.version_string)


def rgba(source: Any, attribute: str, count: int) -> Floats:
    values = np.empty(4 * count, np.float32)
    source.foreach_get(*([attribute] if attribute else []), values)
    return values.reshape(count, 4)


def bake_texels(model: Any, folder: Path, size: int, rays: int, threads: int) -> None:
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

    bake_twice(folder / "cycles-texels.npz", rays, threads, top_down, use_clear=False)


def bake_vertices(model: Any, folder: Path, triangles: int, rays: int, threads: int) -> None:
    densify(model, triangles, folder / "dense.obj")
    mesh = load(folder / "dense.obj").data
    mesh.color_attributes.active_color = mesh.color_attributes.new("ao", "FLOAT_COLOR", "POINT")

    def colours() -> Floats:
        return rgba(mesh.color_attributes["ao"].data, "color", len(mesh.vertices))

    bake_twice(folder / "cycles-vertices.npz", rays, threads, colours, target="VERTEX_COLORS")


def main() -> None:
    mode, mesh, folder, *numbers = sys.argv[sys.argv.index("--") + 1:]
    bake = {"texels": bake_texels, "vertices": bake_vertices}[mode]
    bake(load(Path(mesh)), Path(folder), *map(int, numbers))


if __name__ == "__main__":
    main()

"""Usage: scaling.py BUILD. Each baker at a usual size, and at ten times the work."""
import math
import sys
import tempfile
from pathlib import Path
from typing import Callable

import numpy as np

from measure import processor, run
from surround import write_terrain

ROOT_TEN = math.sqrt(10)


def write_torus(path: Path, quads: int) -> Path:
    """A bumpy one, as a PLY."""
    side = round(math.sqrt(quads))
    u, v = np.meshgrid(*[np.arange(side) * 2 * math.pi / side] * 2)
    tube = 0.4 + 0.05 * np.sin(20 * u) * np.sin(9 * v)
    ring = 1 + tube * np.cos(v)
    points = np.stack([ring * np.sin(u), tube * np.sin(v), ring * np.cos(u)], -1)
    grid = np.arange(side * side).reshape(side, side)
    corners = [np.roll(grid, (-y, -x), (0, 1)) for x, y in [(0, 0), (1, 0), (1, 1), (0, 1)]]
    faces = np.stack([np.full_like(grid, 4), *corners], -1)
    header = (f"ply\nformat binary_little_endian 1.0\nelement vertex {side * side}\n"
              "property float x\nproperty float y\nproperty float z\n"
              f"element face {side * side}\nproperty list int int vertex_indices\nend_header\n")
    body = points.astype("<f4").tobytes() + faces.astype("<i4").tobytes()
    path.write_bytes(header.encode() + body)
    return path


def resize(source: Path, path: Path, width: float, height: float) -> Path:
    size = f"{round(width)}x{round(height)}"
    run("oiiotool", source, "--resize:filter=triangle", size, "-o", path)
    return path


def jobs(samples: Path, folder: Path) -> dict[str, Callable[[float], list[object]]]:
    """Each gives a command, for a factor on each side."""
    def heights(side: float) -> Path:
        return resize(samples / "churn-height.png", folder / "heights.png", side, side)

    def sky(height: int) -> Path:
        return resize(samples / "lake.hdr", folder / "sky.hdr", 2 * height, height)

    def torus(quads: float) -> Path:
        return write_torus(folder / "torus.ply", round(quads))

    ply, png, exr = (folder / f"out.{end}" for end in ["ply", "png", "exr"])
    return {
        "ao, a 1024² map": lambda k: [
            "ao", samples / "knot.obj", "--size", round(1024 * k), "--rays", 64, "-o", png],
        "ao, 200,000 triangles": lambda k: ["ao", torus(1e5 * k * k), "--rays", 64, "-o", ply],
        "ao, a 512² terrain": lambda k: [
            "ao", heights(512 * k), "--height-scale", 16 * k, "--rays", 64, "-o", png],
        "cube, 2048x1024 to 256²": lambda k: [
            "cube", sky(round(1024 * k)), "--size", round(256 * k), "--levels", 5,
            "-o", folder / "out.ktx2"],
        "cage, 30,000 quads to level 2": lambda k: [
            "cage", torus(3e4 * k * k), "--limit", "-o", ply],
        "hair, 512² tables": lambda k: ["hair", "--size", round(512 * k), "-o", exr],
        "groom, 40,000 strands": lambda k: [
            "groom", samples / "head.obj", "--strands", round(4e4 * k * k),
            "-o", folder / "out.hair"],
        "surround, 2048²": lambda k: ["surround", heights(2048 * k), "-o", png],
        "lut, a 128² dfg": lambda k: ["lut", "dfg", "--size", round(128 * k), "-o", exr],
    }


def main() -> None:
    build = Path(sys.argv[1])
    print(f"{processor()}\n{'':32}{'seconds':>8}{'MB':>6}   at ten times: time, memory")
    with tempfile.TemporaryDirectory() as folder:
        for name, job in jobs(build / "samples", Path(folder)).items():
            usual, large = (
                min((run(build / f"bin/bake-{tool}", *arguments) for _ in range(3)),
                    key=lambda done: done.seconds)
                for tool, *arguments in map(job, [1, ROOT_TEN]))
            print(f"{name:32}{usual.seconds:8.2f}{usual.megabytes:6.0f}"
                  f"{large.seconds / usual.seconds:20.1f}x"
                  f"{large.megabytes / usual.megabytes:7.1f}x")
        heights, ao, caps = (Path(folder) / f"{name}.png" for name in ["heights", "ao", "caps"])
        write_terrain(heights, 2.0)
        terrain = run(build / "bin/bake-ao", heights, "--height-scale", 600, "--rays", 16,
                      "-o", ao, "--aperture", caps)
        print(f"{'ao, a 4096² terrain':32}{terrain.seconds:8.2f}{terrain.megabytes:6.0f}")


main()

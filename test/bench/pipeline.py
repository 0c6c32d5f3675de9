"""Usage: pipeline.py BUILD MESH. Many small assets under bake.mk, and one large bake in shards."""
import math
import os
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np

from measure import THREADS, processor, run

ASSETS = 500
HERE = Path(__file__).resolve().parent


def write_torus(path: Path, thickness: float) -> None:
    """Of 512 triangles, with UVs."""
    side = 16
    lines = []
    for i in range((side + 1) ** 2):
        u, v = i % (side + 1) / side, i // (side + 1) / side
        radius = 1 + thickness * math.cos(2 * math.pi * v)
        lines.append(f"v {radius * math.sin(2 * math.pi * u):.5f} "
                     f"{thickness * math.sin(2 * math.pi * v):.5f} "
                     f"{radius * math.cos(2 * math.pi * u):.5f}\nvt {u} {v}")
    for i in range(side * side):
        first = i + i // side + 1
        corners = [first, first + 1, first + side + 2, first + side + 1]
        lines.append("f " + " ".join(f"{c}/{c}" for c in corners))
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines) + "\n")


def blender_seconds(mesh: Path, folder: Path) -> float:
    """The whole process, less the slower of the two bakes that the script makes."""
    done = run("blender", "-b", "--factory-startup", "--python-exit-code", 1, "-P",
               HERE / "cycles.py", "--", "texels", mesh, folder, 64, 64, THREADS)
    return done.seconds - float(max(np.load(folder / "cycles-texels.npz")["seconds"]))


def small_assets(tools: Path, folder: Path) -> None:
    for i in range(ASSETS):
        write_torus(folder / f"assets/{i % 20}/{i}.obj", 0.3 + 0.6 * i / ASSETS)
    (folder / "Makefile").write_text(
        f"include {HERE.parents[1]}/share/bake.mk\n"
        "$(call bake,ao,assets/%.obj,--size 64 --rays 64 -o baked/%.png)\n")
    make = ["make", "-s", "-C", folder, f"BAKE_BIN={tools}"]
    blender = ASSETS * min(blender_seconds(folder / "assets/0/0.obj", folder) for _ in range(3))
    print(f"{ASSETS} meshes of 512 triangles, each to a 64x64 map with 64 rays")
    print(f"{'':44}{'seconds':>8}{'times':>8}")
    print(f"{'Blender, started for each (one, scaled)':44}{blender:8.0f}{1:8}")
    for jobs in ["-j1", f"-j{THREADS}", "-j"]:
        shutil.rmtree(folder / "baked", ignore_errors=True)
        seconds = run(*make, jobs).seconds
        print(f"{'make ' + jobs:44}{seconds:8.2f}{blender / seconds:8.0f}")
    print(f"{'make, with nothing to do':44}{run(*make).seconds:8.2f}")


def shards(tools: Path, mesh: str, folder: Path) -> None:
    bake = [tools / "bake-ao", mesh, "--size", 4096]
    whole = run(*bake, "-o", folder / "whole.png").seconds
    fixed = min(run(*bake, "--shard", "1/100000", "-o", folder / "empty").seconds for _ in range(5))
    print(f"\n{Path(mesh).name} to a 4096x4096 map with 256 rays: {whole:.1f} s whole, "
          f"{fixed:.2f} s for a shard with no work")
    print("shards     sum  slowest   merge  projected speed-up")
    for count in [4, 10, 100]:
        parts = [folder / f"part.{i + 1}" for i in range(count)]
        times = [run(*bake, "--shard", f"{i + 1}/{count}", "-o", part).seconds
                 for i, part in enumerate(parts)]
        merge = run(tools / "bake-merge", *parts, "-o", folder / "merged.png").seconds
        run("cmp", folder / "whole.png", folder / "merged.png")
        print(f"{count:6}{sum(times):8.1f}{max(times):9.2f}{merge:8.2f}"
              f"{whole / (max(times) + merge):20.1f}")


def main() -> None:
    tools = Path(sys.argv[1]).resolve() / "bin"
    os.environ.pop("MAKEFLAGS", None)
    print(processor())
    with tempfile.TemporaryDirectory() as folder:
        small_assets(tools, Path(folder))
        shards(tools, sys.argv[2], Path(folder))


main()

"""Usage: ao.py BUILD MESH

Measures bake-ao beside Cycles and a bare Embree loop. docs/benchmarks.md has the method.
"""
import json
import sys
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from typing import Callable, Optional

import numpy as np
from numpy.typing import NDArray

from measure import THREADS, Floats, processor, read_grey_exr, read_ply_property, rms, run

SIZE = 1024
RAYS = 64
TRIANGLES = 120_000
CONVERGED_RAYS = 2048
REPEATS = 7


@dataclass
class Bench:
    build: Path
    mesh: Path
    output: Path
    size: int  # 0 per vertex

    def bake(self, *options: object) -> tuple[float, float, float]:
        """Gives the seconds and megabytes of the process, and its rays a second of compute."""
        report = self.output.with_suffix(".json")
        done = run(self.build / "bin/bake-ao", self.mesh, "-o", self.output, "--report", report,
                   "-j", THREADS, *(["--size", self.size] if self.size else []), *options)
        facts = json.loads(report.read_text())
        return done.seconds, done.megabytes, facts["counts"]["rays"] / facts["seconds"]["compute"]

    def result(self) -> Floats:
        if self.size:
            return read_grey_exr(self.output, self.size)
        return read_ply_property(self.output, "ao")

    def bare_rate(self, stride: int) -> float:
        loop = self.build / "test/bench/embree_loop"
        return float(run(loop, self.mesh, self.size, stride, RAYS).output)


@dataclass
class Cycles:
    version: str
    seconds: float
    megabytes: float
    covered: NDArray[np.bool_]
    bakes: Floats

    def noise(self) -> float:
        """From two seeds, so it holds nothing that Cycles and bake-ao define differently."""
        return rms((self.bakes[0] - self.bakes[1])[self.covered]) / float(np.sqrt(2))


def run_cycles(mode: str, mesh: Path, folder: Path, amount: int) -> Cycles:
    done = run("blender", "-b", "--factory-startup", "--python-exit-code", 1, "-P",
               Path(__file__).with_name("cycles.py"), "--", mode, mesh, folder, amount, RAYS,
               THREADS)
    saved = np.load(folder / f"cycles-{mode}.npz")
    return Cycles(str(saved["version"]), float(min(saved["seconds"])), done.megabytes,
                  saved["bakes"][0][..., 3] > 0, saved["bakes"][..., 0])


@dataclass
class Row:
    options: list[object]
    error: float = 0
    seconds: list[float] = field(default_factory=list)
    megabytes: list[float] = field(default_factory=list)
    rates: list[float] = field(default_factory=list)


def fewest_rays(error_of: Callable[[], float], bench: Bench, bound: float) -> Optional[int]:
    for rays in (16, 20, 24, 32, 40, 48):
        bench.bake("--rays", rays)
        if error_of() <= bound:
            return rays
    return None


def compare(bench: Bench, cycles: Cycles, loops: dict[str, int]) -> None:
    exhaustive: list[object] = ["--exhaustive"] if bench.size else []
    bench.bake("--rays", CONVERGED_RAYS, *exhaustive, *(["--depth", 32] if bench.size else []))
    converged = bench.result()

    def error_of(values: Optional[Floats] = None) -> float:
        ours = bench.result() if values is None else values
        count = len(cycles.covered)  # bake-ao appends the vertices that it splits.
        return rms((ours[:count] - converged[:count])[cycles.covered])

    rows = [Row(["--rays", RAYS])] + [Row(["--rays", RAYS, option]) for option in exhaustive]
    matching = fewest_rays(error_of, bench, cycles.noise())
    rows += [Row(["--rays", matching])] if matching else []
    bare: dict[str, list[float]] = {name: [] for name in loops}
    for _ in range(REPEATS):
        for row in rows:
            seconds, megabytes, rate = bench.bake(*row.options)
            row.seconds.append(seconds)
            row.megabytes.append(megabytes)
            row.rates.append(rate)
            row.error = error_of()
        for name, stride in loops.items():
            bare[name].append(bench.bare_rate(stride))

    print(f"{'':32}{'seconds':>9}{'times':>7}{'rms':>8}{'MB':>6}{'Mrays/s':>9}  of the bare loops")
    print(f"{f'Cycles {cycles.version}, {RAYS} samples':32}{cycles.seconds:9.2f}{1:7}"
          f"{error_of(cycles.bakes[0]):8.4f}{cycles.megabytes:6.0f}"
          f"  (noise alone: {cycles.noise():.4f})")
    for row in rows:
        shares = [median(a / b for a, b in zip(row.rates, rates)) for rates in bare.values()]
        print(f"{'bake-ao ' + ' '.join(map(str, row.options)):32}{median(row.seconds):9.3f}"
              f"{cycles.seconds / median(row.seconds):7.1f}{row.error:8.4f}"
              f"{max(row.megabytes):6.0f}{median(row.rates) / 1e6:9.1f}  "
              + ", ".join(f"{share:.0%}" for share in shares))
    for name, rates in bare.items():
        print(f"{'Embree, ' + name:62}{median(rates) / 1e6:9.1f}")


def has_uvs(build: Path, mesh: Path, folder: Path) -> bool:
    run(build / "bin/bake-ao", mesh, "--rays", 1, "-o", folder / "ao.ply")
    return b"property float s\n" in (folder / "ao.ply").read_bytes()[:1000]


def main() -> None:
    build, mesh = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()
    folder = build / "bench"
    folder.mkdir(exist_ok=True)
    print(f"{mesh.name} on {processor()}\n\nPer texel, {SIZE}x{SIZE}", flush=True)
    texels = Bench(build, mesh, folder / "ao.exr", SIZE)
    if has_uvs(build, mesh, folder):
        compare(texels, run_cycles("texels", mesh, folder, SIZE),
                {"4x4 texels, 4 apart": 4, "4x4 adjacent texels": 1})
        seconds, megabytes, _ = Bench(build, mesh, texels.output, 4096).bake("--rays", RAYS)
        print(f"4096x4096, {RAYS} rays: {seconds:.2f} s, {megabytes:.0f} MB")
    else:
        print("Left out: the mesh has no UVs.")

    print(f"\nPer vertex, brought to {TRIANGLES} triangles", flush=True)
    cycles = run_cycles("vertices", mesh, folder, TRIANGLES)
    compare(Bench(build, folder / "dense.obj", folder / "ao.ply", 0), cycles,
            {"16 directions from one vertex": 0})


if __name__ == "__main__":
    main()

"""Usage: production.py BUILD MESH

Measures bake-ao beside Cycles on jobs of the size that artists wait for: maps from a sculpt, and
the ground under a field of instances. MESH needs UVs. docs/benchmarks.md has the method.
"""
import sys
from pathlib import Path
from statistics import median
from typing import Optional

from ao import RAYS, SIZE, Bench, Cycles, run_cycles
from measure import THREADS, processor, rms, run
from production_inputs import PLACEMENTS, write_field, write_sculpt

SCULPT_TRIANGLES = 2_000_000
FIELD_SIZE = 512
CONVERGED_RAYS = 512
REPEATS = 5


def print_row(name: str, seconds: float, peer: Cycles, error: Optional[float],
              megabytes: float) -> None:
    print(f"{name:36}{seconds:9.2f}{peer.seconds / seconds:7.1f}"
          f"{'' if error is None else f'{error:.4f}':>8}{megabytes:7.0f}", flush=True)


def print_heading(title: str, peer: Cycles, error: Optional[float]) -> None:
    print(f"\n{title}\n{'':36}{'seconds':>9}{'times':>7}{'rms':>8}{'MB':>7}")
    print_row(f"Cycles {peer.version}", peer.seconds, peer, error, peer.megabytes)


def compare_ao(title: str, bench: Bench, peer: Cycles, *options: object) -> None:
    """Cycles's error is its noise alone, so that it holds nothing that the two define apart."""
    bench.bake(*options, "--rays", CONVERGED_RAYS, "--exhaustive", "--depth", 32)
    converged = bench.result()

    def error() -> float:
        return rms((bench.result() - converged)[peer.covered])

    def measure(rays: int, repeats: int) -> None:
        runs = [bench.bake(*options, "--rays", rays) for _ in range(repeats)]
        print_row(f"bake-ao --rays {rays}", median(each[0] for each in runs), peer, error(),
                  max(each[1] for each in runs))

    print_heading(title, peer, peer.noise())
    measure(256, 1)
    measure(RAYS, REPEATS)
    for rays in (16, 20, 24, 32, 48):
        bench.bake(*options, "--rays", rays)
        if error() <= peer.noise():
            measure(rays, REPEATS)
            break
    print(f"The two bakers' mean ao differs by "
          f"{(peer.bakes[0] - converged)[peer.covered].mean():+.4f}.")


def main() -> None:
    build, mesh = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()
    folder = build / "bench"
    folder.mkdir(exist_ok=True)
    sculpt, field = folder / "sculpt.ply", folder / "field.glb"
    level = 3
    while (triangles := write_sculpt(sculpt, build, mesh, level)) < SCULPT_TRIANGLES:
        level += 1
    write_field(field, build, mesh)
    print(f"{mesh.name} on {processor()}")

    compare_ao(f"ao, {SIZE}x{SIZE}, from a sculpt of {triangles} triangles",
               Bench(build, mesh, folder / "ao.exr", SIZE),
               run_cycles("sculpt", mesh, folder, SIZE), "--high", sculpt)

    peer = run_cycles("normals", mesh, folder, SIZE)
    print_heading("The normal map of the same", peer, None)
    runs = [run(build / "bin/bake-ao", mesh, "--high", sculpt, "--size", SIZE, "-j", THREADS,
                "--normal", folder / "normal.png") for _ in range(REPEATS)]
    print_row("bake-ao --normal", median(each.seconds for each in runs), peer, None,
              max(each.megabytes for each in runs))

    compare_ao(f"ao, {FIELD_SIZE}x{FIELD_SIZE}, of the ground under {PLACEMENTS} placements",
               Bench(build, field, folder / "ao.exr", FIELD_SIZE),
               run_cycles("field", field, folder, FIELD_SIZE), "--select", "ground")


if __name__ == "__main__":
    main()

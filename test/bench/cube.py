"""Usage: cube.py BUILD SKY

Measures bake-cube beside Filament's cmgen, on a latitude-longitude sky that is brought to
1024x512. docs/benchmarks.md has the method.
"""
import json
import sys
from pathlib import Path
from statistics import median

import numpy as np

from measure import THREADS, Floats, processor, run
from skies import brute_force, cube_directions, ggx, read_ktx2, read_rgb

SIZE = 256
LEVELS = 5
PROBES = 1536  # Every texel of the last level.
REPEATS = 5


def read_cmgen(folder: Path, level: int) -> Floats:
    faces = [read_rgb(folder / f"m{level}_{face}.exr")
             for face in ("px", "nx", "py", "ny", "pz", "nz")]
    return np.concatenate(faces).reshape(-1, 3)


def errors(values: Floats, exact: Floats) -> str:
    relative = np.abs(values - exact) / np.maximum(exact, 1e-30)
    return f"{relative.mean():9.3%}{relative.max():9.2%}"


def compare_errors(sky: Path, ours: Path, theirs: Path) -> None:
    print(f"{'level':6}{'roughness':>10}{'cmgen: mean':>13}{'worst':>9}"
          f"{'bake-cube':>13}{'worst':>9}")
    source = read_rgb(sky)
    generator = np.random.default_rng(1)
    for level, texels in list(enumerate(read_ktx2(ours)))[1:]:
        roughness = 1 - (1 - level / (LEVELS - 1)) ** 0.5
        probes = generator.choice(len(texels), PROBES, replace=False)
        # cmgen puts the middle of the map at +Z, so bake-cube was given --yaw -90.
        x, y, z = cube_directions(SIZE >> level)[probes].T
        exact = brute_force(source, np.stack([z, y, -x], axis=1), ggx(roughness))
        print(f"{level:<6}{roughness:10.3f}    {errors(read_cmgen(theirs, level)[probes], exact)}"
              f"    {errors(texels[probes], exact)}", flush=True)


def measure_large(tool: Path, sky: Path, folder: Path) -> None:
    floats = 8192 * 4096 * 12 / 1e6
    formats = {"8k.hdr": "", "8k.exr": "-d float --compression zip"}
    for name, options in formats.items():
        run("oiiotool", sky, "--resample", "8192x4096", *options.split(), "-o", folder / name)
        done = run(tool, folder / name, "--curve", "filament", "-o", folder / "8k.ktx2",
                   "--report", folder / "8k.json")
        read = json.loads((folder / "8k.json").read_text())["seconds"]["read"]
        print(f"{name}: {done.seconds:.2f} s, of which decoding {read:.2f}; "
              f"{done.megabytes:.0f} MB, {done.megabytes / floats:.2f} times its floats")
        (folder / name).unlink()


def main() -> None:
    build, given = Path(sys.argv[1]).resolve(), Path(sys.argv[2])
    folder, tool = build / "bench", build / "bin/bake-cube"
    folder.mkdir(exist_ok=True)
    sky = folder / "sky.hdr"
    run("oiiotool", given, "--ch", "R,G,B", "--clamp:min=0", "--resize:filter=box", "1024x512",
        "-o", sky)
    print(f"{given.name} on {processor()}", flush=True)
    pairs = [(run("cmgen", "-q", "-s", SIZE, "--format=exr", f"--ibl-ld={folder}", sky),
              run(tool, sky, "--size", SIZE, "--levels", LEVELS, "--curve", "filament",
                  "--yaw", -90, "-j", THREADS, "-o", folder / "sky.ktx2"))
             for _ in range(REPEATS)]
    for name, runs in zip(("cmgen", "bake-cube"), zip(*pairs)):
        print(f"{name:10}{median(r.seconds for r in runs):7.3f} s{runs[0].megabytes:5.0f} MB")
    print(f"{median(a.seconds / b.seconds for a, b in pairs):.1f} times faster")
    compare_errors(sky, folder / "sky.ktx2", folder / "sky")
    measure_large(tool, sky, folder)


if __name__ == "__main__":
    main()

"""bake-surround beside oiiotool, on 16-bit terrains of 4096 x 4096. Usage: surround.py BUILD"""
import statistics
import sys
import tempfile
from pathlib import Path

import numpy as np

from measure import processor, run

SIZE = 4096


def write_terrain(path: Path, smoothness: float) -> None:
    """Noise whose amplitude falls with this power of its frequency."""
    random = np.random.default_rng(1)
    waves = np.minimum(np.arange(SIZE), SIZE - np.arange(SIZE))
    frequency = (np.hypot(*np.meshgrid(waves[:SIZE // 2 + 1], waves)) + 1) / SIZE
    noise = random.normal(size=frequency.shape) + 1j * random.normal(size=frequency.shape)
    heights = np.fft.irfft2(noise / frequency**smoothness)
    levels = np.round((heights - heights.min()) / np.ptp(heights) * 65535).astype(">u2")
    path.with_suffix(".pgm").write_bytes(f"P5 {SIZE} {SIZE} 65535\n".encode() + levels.tobytes())
    run("oiiotool", path.with_suffix(".pgm"), "-o", path)


def main(tools: Path, folder: Path) -> None:
    source, ours, theirs = (folder / f"{name}.png" for name in ("heights", "ours", "theirs"))
    print(f"\n{processor()}\n")
    print("| terrain | oiiotool, s | ours, s | times faster | its file, MB | ours |"
          " its memory, MB | ours |\n" + "|---" * 8 + "|")
    for name, smoothness in ("rough", 2.0), ("medium", 2.4), ("smooth", 2.8):
        write_terrain(source, smoothness)
        shifts: list[object] = [source, "--cshift", "+1+0"]
        for shift in "-1+0", "+0+1", "+0-1":
            shifts += [source, "--cshift", shift, "--chappend"]
        peer = run("oiiotool", "--no-autopremult", *shifts, "--chnames", "R,G,B,A",
                   "--attrib", "oiio:UnassociatedAlpha", 1, "-d", "uint16", "-o", theirs)
        runs = [run(tools / "bake-surround", source, "-o", ours) for _ in range(5)]
        run(tools / "bake-diff", ours, theirs)
        seconds = statistics.median(one.seconds for one in runs)
        print(f"| {name} | {peer.seconds:.1f} | {seconds:.2f} | {peer.seconds / seconds:.0f} "
              f"| {theirs.stat().st_size / 1e6:.1f} | {ours.stat().st_size / 1e6:.1f} "
              f"| {peer.megabytes:.0f} | {runs[0].megabytes:.0f} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]) / "bin", Path(scratch))

"""bake-cage against OpenSubdiv. Usage: cage.py BUILD CAGE"""
import json
import sys
import tempfile
from pathlib import Path

from measure import Run, processor, run

QUADS = 32000
LEVEL = 3
RUNS = 7


def make_cage(tool: Path, source: Path, path: Path) -> int:
    """Subdivides and repeats the source to about QUADS quads, without UVs. Returns their number."""
    for level in range(1, 15):
        run(tool, source, "--level", level, "-o", path)
        lines = [line.split() for line in path.read_text(errors="replace").splitlines()]
        faces = [[int(w.split("/")[0]) for w in words[1:]] for words in lines if words[0] == "f"]
        if 4 * len(faces) > 1.15 * QUADS:
            break
    vertices = [" ".join(words) + "\n" for words in lines if words[0] == "v"]
    copies = max(round(QUADS / len(faces)), 1)
    with path.open("w") as out:
        for copy in range(copies):
            out.writelines(vertices)
            out.writelines(f"f {' '.join(str(i + copy * len(vertices)) for i in face)}\n"
                           for face in faces)
    return copies * len(faces)


def median(runs: list[Run]) -> Run:
    return sorted(runs, key=lambda r: r.seconds)[len(runs) // 2]


def compare(program: Path, job: str, cage: Path) -> tuple[Run, Run]:
    """Turn and turn about, each in a new process. The seconds are those that it prints."""
    runs: dict[str, list[Run]] = {"peer": [], "ours": []}
    for _ in range(1 if job == "evaluate" else RUNS):
        for who, results in runs.items():
            result = run(program, who, job, cage, LEVEL)
            results.append(Run(float(result.output), result.megabytes, ""))
    return median(runs["peer"]), median(runs["ours"])


def whole_command(tool: Path, cage: Path, options: list[str], output: Path) -> str:
    report = output.with_name("report.json")
    runs = []
    for _ in range(RUNS):
        output.unlink(missing_ok=True)
        result = run(tool, cage, *options, "-o", output, "--report", report)
        runs.append(Run(result.seconds, result.megabytes, report.read_text()))
    middle = median(runs)
    seconds = json.loads(middle.output)["seconds"]
    return (f"| `{' '.join(options)} -o {output.name}` | {seconds['compute']:.3f} | "
            f"{seconds['write']:.3f} | {middle.seconds:.2f} | {output.stat().st_size / 1e6:.0f} | "
            f"{middle.megabytes:.0f} |")


def main() -> None:
    build = Path(sys.argv[1])
    tool = build / "bin/bake-cage"
    with tempfile.TemporaryDirectory() as name:
        cage = Path(name) / "cage.obj"
        count = make_cage(tool, Path(sys.argv[2]), cage)
        print(f"\n## bake-cage: {count} quads to level {LEVEL}, on {processor()}\n")
        print("| job | OpenSubdiv, s | ours, s | times faster | its MB | ours |")
        print("|---|---|---|---|---|---|")
        for job, title in (("refine", "topology and positions"),
                           ("limit", "with limit positions and tangents"),
                           ("evaluate", "a deformed cage, by stencils")):
            peer, ours = compare(build / "test/bench/cage", job, cage)
            print(f"| {title} | {peer.seconds:.3f} | {ours.seconds:.3f} | "
                  f"{peer.seconds / ours.seconds:.1f} | {peer.megabytes:.0f} | "
                  f"{ours.megabytes:.0f} |")
        print("\n| whole command | compute, s | write, s | all, s | file, MB | memory, MB |")
        print("|---|---|---|---|---|---|")
        for suffix in (".ply", ".obj", ".cage"):
            for options in (f"--level {LEVEL}", f"--level {LEVEL} --limit"):
                print(whole_command(tool, cage, options.split(), Path(name) / f"x{suffix}"))


if __name__ == "__main__":
    main()

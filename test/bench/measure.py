"""Timing whole processes, and reading what they wrote."""
import os
import struct
import subprocess
import sys
import tempfile
import time
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]

THREADS = len(os.sched_getaffinity(0))


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str


def run(*command: object) -> Run:
    """Runs a command, and ends the benchmark if it fails."""
    words = [str(word) for word in command]
    with tempfile.NamedTemporaryFile("r") as peak:
        start = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-f", "%M", "-o", peak.name, *words],
                              capture_output=True, text=True, errors="replace", check=False)
        seconds = time.perf_counter() - start
        if done.returncode:
            sys.exit(f"{' '.join(words)} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
        return Run(seconds, int(peak.read()) * 1024 / 1e6, done.stdout)


def processor() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    names = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    return f"{names[0] if names else os.uname().machine}, {THREADS} threads"


def rms(values: Floats) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


def read_grey_exr(path: Path, size: int) -> Floats:
    """Reads a square, one-channel EXR as our tools write it: ZIP, 16 rows to a chunk."""
    data = path.read_bytes()
    depth = 2 * struct.unpack_from("<i", data, data.index(b"chlist\0") + 13)[0]
    last_attribute = b"screenWindowWidth\0float\0"
    table = data.index(last_attribute) + len(last_attribute) + 9
    rows = b""
    for offset in struct.unpack_from(f"<{(size + 15) // 16}Q", data, table):
        first_row, length = struct.unpack_from("<ii", data, offset)
        chunk = data[offset + 8:offset + 8 + length]
        if length < min(16, size - first_row) * size * depth:
            steps = np.frombuffer(zlib.decompress(chunk), np.uint8) - np.uint8(128)
            chunk = (np.cumsum(steps, dtype=np.uint8) + np.uint8(128)).reshape(2, -1).T.tobytes()
        rows += chunk
    return np.frombuffer(rows, f"<f{depth}").reshape(size, size).astype(np.float32)


def read_ply_property(path: Path, name: str) -> Floats:
    header, body = path.read_bytes().split(b"end_header\n", 1)
    lines = [line.split() for line in header.decode().splitlines()]
    count = next(int(words[2]) for words in lines if words[:2] == ["element", "vertex"])
    types = {"float": "<f4", "uchar": "u1"}
    fields = [(w[2], types[w[1]]) for w in lines if w[0] == "property" and w[1] in types]
    values: Floats = np.frombuffer(body, np.dtype(fields), count)[name]
    return values

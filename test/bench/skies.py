"""Skies as arrays, and the sum over every texel that filters are measured against."""
import struct
import tempfile
from pathlib import Path
from typing import Callable

import numpy as np

from measure import Floats, run

Weight = Callable[[Floats], Floats]


def read_rgb(path: Path) -> Floats:
    """Reads any image through OpenImageIO."""
    with tempfile.NamedTemporaryFile(suffix=".exr") as plain:
        run("oiiotool", path, "--ch", "R,G,B", "-d", "float", "--scanline", "--compression",
            "none", "-o", plain.name)
        data = Path(plain.name).read_bytes()
    left, top, right, bottom = struct.unpack_from("<4i", data, data.index(b"dataWindow\0") + 21)
    width, height = right - left + 1, bottom - top + 1
    rows = np.frombuffer(data[-height * (8 + 12 * width):], "<f4").reshape(height, -1)
    return rows[:, 2:].reshape(height, 3, width)[:, ::-1].transpose(0, 2, 1)


def read_ktx2(path: Path) -> list[Floats]:
    """Gives each level of a half or float cube as a list of RGB texels."""
    data = path.read_bytes()
    type_size, level_count = struct.unpack_from("<I20xI", data, 16)
    places = [struct.unpack_from("<2Q", data, 80 + 24 * level) for level in range(level_count)]
    return [np.frombuffer(data[offset:offset + size], f"<f{type_size}").reshape(-1, 4)[:, :3]
            .astype(np.float64) for offset, size in places]


def cube_directions(size: int) -> Floats:
    steps = (2 * np.arange(size) + 1) / size - 1
    u, v = np.meshgrid(steps, steps)
    one = np.ones_like(u)
    faces = [(one, -v, -u), (-one, -v, u), (u, one, v), (u, -one, -v), (u, -v, one),
             (-u, -v, -one)]
    directions: Floats = np.array(faces).transpose(0, 2, 3, 1).reshape(-1, 3)
    unit: Floats = directions / np.linalg.norm(directions, axis=1, keepdims=True)
    return unit


def ggx(roughness: float) -> Weight:
    def weight(cosine: Floats) -> Floats:
        return cosine / ((1 + cosine) / 2 * (roughness**4 - 1) + 1) ** 2
    return weight


def brute_force(latlong: Floats, normals: Floats, weight: Weight) -> Floats:
    height, width, _ = latlong.shape
    longitude, polar = np.meshgrid(((np.arange(width) + 0.5) / width - 0.5) * 2 * np.pi,
                                   (np.arange(height) + 0.5) / height * np.pi)
    lights = np.stack([np.sin(polar) * np.cos(longitude), np.cos(polar),
                       np.sin(polar) * np.sin(longitude)]).reshape(3, -1)
    colours = np.dstack([np.maximum(latlong, 0), np.ones((height, width))])
    energy = (colours * np.sin(polar)[..., None]).reshape(-1, 4)
    sums = np.zeros((len(normals), 4))
    for first in range(0, lights.shape[1], 256):
        cosines = np.maximum(normals @ lights[:, first:first + 256], 0)
        sums += weight(cosines) @ energy[first:first + 256]
    return sums[:, :3] / sums[:, 3:]

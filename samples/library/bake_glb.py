#!/usr/bin/env python3
"""Bakes ambient occlusion into a GLB, as `bake-ao IN --size 1024 -o OUT` does, through ctypes."""
import os
import sys
from ctypes import (CDLL, CFUNCTYPE, Structure, byref, c_bool, c_char_p, c_double, c_int, c_uint64,
                    c_void_p, create_string_buffer)

Progress = CFUNCTYPE(c_bool, c_void_p, c_double)
Message = CFUNCTYPE(None, c_void_p, c_int, c_char_p, c_char_p)
BAKE_MESSAGE_WARNING = 0


class Host(Structure):
    """This is bake_host, from <bake/job.h>."""
    _fields_ = [("progress", Progress), ("message", Message), ("user", c_void_p),
                ("files", c_void_p), ("reserved", c_uint64 * 8)]


def show_progress(_user: int, fraction: float) -> bool:
    print(f"\rbaking: {int(100 * fraction):3d}%", end="", file=sys.stderr)
    return True  # Returning False would cancel the job.


def show_warning(_user: int, kind: int, path: bytes, text: bytes) -> None:
    if kind == BAKE_MESSAGE_WARNING:
        print(f"\r{os.fsdecode(path)}: warning: {os.fsdecode(text)}", file=sys.stderr)


def main(source: str, destination: str) -> int:
    bake = CDLL("libbake.so.1")
    for name in "create_ao", "add_input", "set", "run":
        getattr(bake, f"bake_job_{name}").restype = c_bool
    bake.bake_job_figure.restype = c_double
    host = Host(Progress(show_progress), Message(show_warning))
    job, err = c_void_p(), create_string_buffer(1024)  # A bake_error is 1024 bytes.
    ok = (bake.bake_job_create_ao(byref(job), err)
          and bake.bake_job_add_input(job, os.fsencode(source), err)
          and bake.bake_job_set(job, b"size", b"1024", err)
          and bake.bake_job_set(job, b"output", os.fsencode(destination), err)
          and bake.bake_job_run(job, byref(host), err))
    print(f", with {bake.bake_job_figure(job, b'rays'):.0f} rays" if ok
          else f"\n{os.fsdecode(err.value)}", file=sys.stderr)
    bake.bake_job_free(job)
    return 0 if ok else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 3 else f"Usage: {sys.argv[0]} IN.glb OUT.glb")

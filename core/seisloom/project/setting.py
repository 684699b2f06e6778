"""The processor and the libraries that made a result. In one setting, a step always gives the same bits."""

import functools
import os
import platform
from collections.abc import Iterable
from importlib import metadata

import numpy as np

from seisloom.project.hashing import hash_data

Setting = dict[str, str]


@functools.cache
def this_setting() -> Setting:
    import numba
    from llvmlite import binding

    # numba, numpy and BLAS each choose their own vector instructions, and each can be told to use fewer.
    vectors = np.show_config("dicts")["SIMD Extensions"].get("found", [])
    features = numba.config.CPU_FEATURES or binding.get_host_cpu_features().flatten()
    instructions = hash_data([vectors, features, os.environ.get("OPENBLAS_CORETYPE")])[:8]
    return {
        "processor": f"{platform.machine()} {numba.config.CPU_NAME or binding.get_host_cpu_name()} {instructions}",
        "system": " ".join([platform.system(), *platform.libc_ver()]).strip(),
        **{name: metadata.version(name) for name in ("numpy", "scipy", "numba", "curvelets")},
    }


def merged(settings: Iterable[Setting]) -> Setting:
    """Of a result whose tiles were computed in several settings, as on a mixed cluster."""
    settings = list(settings)
    names = dict.fromkeys(name for each in settings for name in each)
    return {name: " and ".join(sorted({each.get(name, "unknown") for each in settings})) for name in names}


def changes(before: Setting, now: Setting) -> str:
    """In words. It is empty if the two are one setting."""
    if not before:
        return "its processor and libraries were not recorded"
    differing = [name for name in now if before.get(name) != now[name] or " and " in now[name]]
    return ", ".join(f"{name} {now[name]}, was {before.get(name, 'unknown')}" for name in differing)

"""Compiles every kernel into the folder that the bundle ships."""

import hashlib
import os
import shutil
import subprocess
import sys
from importlib.metadata import version

from build_spec.layout import KERNELS, ROOT
from build_spec.shipped_kernels import baseline_processor, numba_settings
from solver.kernels.cache_folder import source_key

_COMPILE = "import solver; solver.compile_kernels()"


def precompile() -> None:
    """What an earlier build compiled from the same source is kept."""
    if (processor := baseline_processor()) is None:
        sys.exit("The bundle must be built on a processor with AVX2, because its kernels are run once here.")
    inputs = source_key(), sys.version, version("numba"), version("llvmlite"), version("numpy"), processor
    folder = KERNELS / hashlib.sha256(repr(inputs).encode()).hexdigest()[:16]
    folder.mkdir(parents=True, exist_ok=True)
    for other in set(KERNELS.iterdir()) - {folder}:
        shutil.rmtree(other)
    # Numba reads its settings as it is imported, so this needs a new process.
    subprocess.run([sys.executable, "-c", _COMPILE], env=os.environ | numba_settings(folder), cwd=ROOT, check=True)

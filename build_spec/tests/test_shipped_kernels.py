import platform

import pytest
from llvmlite import binding

from build_spec.shipped_kernels import numba_settings


@pytest.mark.skipif(platform.machine().lower() not in ("x86_64", "amd64"), reason="for x86 processors")
def test_a_processor_without_avx2_does_not_get_the_shipped_kernels(monkeypatch, tmp_path):
    assert numba_settings(tmp_path)["NUMBA_CPU_NAME"] == "x86-64-v3"
    older = {**binding.get_host_cpu_features(), "avx2": False}
    monkeypatch.setattr(binding, "get_host_cpu_features", lambda: older)
    assert not {"NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES"} & set(numba_settings(tmp_path))

import shutil

import pytest

from build_spec.layout import SYSTEM
from build_spec.libraries import missing_libraries


@pytest.mark.skipif(SYSTEM != "linux", reason="for the Linux bundle")
def test_a_library_is_missed_even_if_this_machine_has_it(bundle, tmp_path):
    assert not missing_libraries(bundle)
    shutil.copy(next(bundle.rglob("libqxcb.so")), tmp_path)
    assert "libxcb-cursor.so.0, which libqxcb.so needs" in missing_libraries(tmp_path)

import shutil

import pytest

from build_spec.desktop import private_desktop
from build_spec.layout import SYSTEM
from build_spec.unpacked import User, unpacked_bundle


@pytest.fixture(scope="session")
def bundle():
    with unpacked_bundle() as folder:
        yield folder


@pytest.fixture
def user(bundle):
    return User(bundle)


@pytest.fixture
def desktop(tmp_path):
    if SYSTEM != "linux":
        pytest.skip("the window is driven through X")
    assert all(map(shutil.which, ("Xvfb", "openbox", "xdotool"))), "install xvfb, openbox and xdotool"
    with private_desktop(tmp_path) as screen:
        yield screen

import pytest

from solver.compiling import TIMETABLE_KERNELS


@pytest.fixture(scope="session", autouse=True)
def timetable_compiled():
    """A run that is stopped at once would otherwise end while the kernels load."""
    while not TIMETABLE_KERNELS.ready(1):
        pass

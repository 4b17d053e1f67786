import pytest

from solver import compile_kernels


@pytest.fixture(scope="session", autouse=True)
def compiled():
    """A run that is stopped at once would otherwise end while the kernels load."""
    compile_kernels()

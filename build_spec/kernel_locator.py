"""Tells numba where a kernel is cached. Its own locators go by the source's place, which a bundle does not keep."""

import os
from types import FunctionType

from numba.core.caching import _CacheLocator

from build_spec.shipped_kernels import FOLDER_VARIABLE


class KernelLocator(_CacheLocator):
    def __init__(self, function: FunctionType, source_file: str) -> None:
        self._module, self._py_file = function.__module__, source_file

    @classmethod
    def from_function(cls, function: FunctionType, source_file: str) -> "KernelLocator":
        return cls(function, source_file)

    def get_cache_path(self) -> str:
        return os.environ[FOLDER_VARIABLE]

    def get_source_stamp(self) -> None:
        """The folder's name changes with the source."""

    def get_disambiguator(self) -> str:
        return self._module

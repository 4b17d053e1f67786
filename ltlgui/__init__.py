"""LTL Load Planner, the application. The Python API is the `solver` package."""

__version__ = "1.0.0"

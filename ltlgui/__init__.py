"""LTL Load Planner, the application. What `__all__` names is its API for scripts; the mathematics is in `solver`."""

from typing import TYPE_CHECKING

__version__ = "1.2.0"
__all__ = ["NetworkProblem", "import_problem", "plan_records", "read_problem", "replay_plan", "write_plan"]

if TYPE_CHECKING:
    from ltlgui.scripting import NetworkProblem, import_problem, plan_records, read_problem, replay_plan, write_plan
else:
    # They are loaded on first use, so that `ltlgui --version` need not wait for numpy.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from ltlgui import scripting

        return getattr(scripting, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

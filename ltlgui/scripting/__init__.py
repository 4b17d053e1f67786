"""The functions for scripts, which `ltlgui` itself offers. Their signatures are frozen once released."""

from ltlgui.scripting.problems import NetworkProblem, import_problem, read_problem
from ltlgui.scripting.results import plan_records, replay_plan, write_plan

__all__ = ["NetworkProblem", "import_problem", "plan_records", "read_problem", "replay_plan", "write_plan"]

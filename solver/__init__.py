"""Load planning for less-than-truckload carriers. What `__all__` names is the public API."""

from solver.compiling import compile_kernels
from solver.model.broken_rules import BrokenRule
from solver.model.columns import Demands, Lanes, Terminals, Vehicles
from solver.model.evaluation import Evaluation, evaluate
from solver.model.plan import Plan
from solver.model.problem import Problem, ProblemError
from solver.paper.options import PaperMethod
from solver.running.progress import Progress, Result
from solver.running.stopping import AnyOf, GapLimit, IterationLimit, StopEvent, TimeLimit
from solver.solving import solve
from solver.timetable.costing import TimetableEvaluation, evaluate_timetable
from solver.timetable.itineraries import Timetable
from solver.timetable.timetable_run import TimetableResult
from solver.timetabling import schedule

__all__ = [
    "AnyOf",
    "BrokenRule",
    "Demands",
    "Evaluation",
    "GapLimit",
    "IterationLimit",
    "Lanes",
    "PaperMethod",
    "Plan",
    "Problem",
    "ProblemError",
    "Progress",
    "Result",
    "StopEvent",
    "Terminals",
    "TimeLimit",
    "Timetable",
    "TimetableEvaluation",
    "TimetableResult",
    "Vehicles",
    "compile_kernels",
    "evaluate",
    "evaluate_timetable",
    "schedule",
    "solve",
]

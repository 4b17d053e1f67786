"""Load planning for less-than-truckload carriers. What `__all__` names is the public API."""

from solver.broken_rules import BrokenRule
from solver.evaluation import Evaluation, evaluate
from solver.methods import PaperMethod
from solver.plan import Plan
from solver.problem import Demands, Lanes, Problem, ProblemError, Terminals
from solver.progress import Progress, Result
from solver.solving import solve
from solver.stopping import AnyOf, GapLimit, IterationLimit, StopEvent, TimeLimit
from solver.warm_up import compile_kernels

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
    "compile_kernels",
    "evaluate",
    "solve",
]

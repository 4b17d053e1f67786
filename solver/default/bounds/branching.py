"""Branch and bound on the Lagrangian: on lanes while some are half open, then on next terminals."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from solver.default.bounds.branching_rules import Pseudocosts, barred_by, follow_flows, score
from solver.default.bounds.dual_solver import DualSolver
from solver.default.bounds.lagrangian import Effort
from solver.default.bounds.multipliers import zero_multipliers
from solver.default.bounds.relaxation import CLOSED, FREE, OPEN, Decisions
from solver.default.bounds.root import Root
from solver.default.bounds.tree import LaneStates, NextDecision, Node, Tree
from solver.default.plan_workers import Candidate, PlanWorker, SharedPlan
from solver.model.arrays import Floats, Longs
from solver.model.evaluation import evaluate
from solver.model.plan import Plan
from solver.running.progress import OPTIMAL_GAP_PERCENT
from solver.running.scheduler import IDLE

_ITERATIONS = 180
_KNAPSACK_NODES = 3000
# Knapsacks of whole demands make a trial far slower.
_TRIALS_AT_ROOT, _UNSPLIT_TRIALS_AT_ROOT = 20, 5
_LEAST_FRACTION = 0.03
_NEAR_ENOUGH = 1 + 0.9 * OPTIMAL_GAP_PERCENT / 100


class BranchingContext:
    """What all branching workers share. Bounds are in the relaxation's unit of money."""

    def __init__(self, root: Root) -> None:
        self.root = root
        self.potentials = root.dual_solver.centre.demands.copy()
        self.start = root.dual_solver.warm_start(self.potentials)
        self.margin = root.margin
        self.tree = Tree(Node(root.bound / root.scale, root.bound / root.scale, root.decisions.lanes, (), self.start))
        self.pseudocosts = Pseudocosts(root.dual_solver.relaxation)

    @property
    def bound(self) -> float:
        return self.tree.bound * self.root.scale


class Brancher(PlanWorker):
    """A worker that takes open nodes from the tree, and branches on them."""

    def __init__(self, shared: SharedPlan, branching: BranchingContext) -> None:
        super().__init__(shared)
        self._branching = branching
        self._node: Node | None = None
        self._floor = math.inf
        """A bound on what has been cut off the node so far."""

    @property
    def has_work(self) -> bool:
        return not self.finished and (self._node is not None or self._branching.tree.has_waiting)

    @property
    def bound_in_hand(self) -> float:
        return self._node.bound if self._node else math.inf

    def work(self) -> Iterator[int]:
        tree, relaxation = self._branching.tree, self._branching.root.dual_solver.relaxation
        self._dual_solver = DualSolver(
            relaxation,
            zero_multipliers(relaxation),
            Effort(1e-4, _KNAPSACK_NODES) if relaxation.unsplit else Effort(1e-3),
            self.shared.halt,
        )
        self._dual_solver.set_control(
            growth=1.25, patience=5, blend=0.15, least_blend=0.009, margin=self._branching.margin
        )
        while True:
            self._node = tree.take()
            if self._node is None:
                yield IDLE
                continue
            self._floor = math.inf
            children = yield from self._branch(self._node)
            children = [child for child in children if not self._prunes(child.bound)]
            tree.replace(self._node, children, self._floor)

    @property
    def _cutoff(self) -> float:
        return min(self.shared.cost / _NEAR_ENOUGH, self.shared.ceiling) / self._branching.root.scale

    def _prunes(self, bound: float) -> bool:
        if bound >= self._cutoff:
            self._floor = min(self._floor, bound)
        return bound >= self._cutoff

    def _branch(self, node: Node) -> Generator[int, None, list[Node]]:
        if self._prunes(node.bound):
            return []
        if node.start is None:
            node = yield from self._solve(node, node.lanes, node.next_decisions)
        assert node.start is not None
        usage = node.start.usage.astype(float)
        candidates = np.flatnonzero((node.lanes == FREE) & (np.minimum(usage, 1 - usage) > _LEAST_FRACTION))
        if not len(candidates):
            return (yield from self._branch_on_next(node))
        return (yield from self._branch_on_lane(node, candidates, usage))

    def _branch_on_lane(self, node: Node, candidates: Longs, usage: Floats) -> Generator[int, None, list[Node]]:
        """Chooses a lane by pseudocosts and trials, and returns the two children. Near the root a choice shapes the
        whole tree, so more of the likely lanes get a trial."""
        branching = self._branching
        expected, known = branching.pseudocosts.expected(candidates, usage[candidates])
        at_root = _UNSPLIT_TRIALS_AT_ROOT if self._dual_solver.relaxation.unsplit else _TRIALS_AT_ROOT
        scores, trials = score(expected), 1 + int(at_root / math.sqrt(1 + branching.tree.nodes))
        best, best_score = list[Node](), -1.0
        for place in np.argsort(-scores, kind="stable")[:trials]:
            if known[place] and scores[place] < best_score:
                break
            lane, children = candidates[place], []
            for state in (CLOSED, OPEN):
                lanes = node.lanes.copy()
                lanes[lane] = state
                children.append((yield from self._solve(node, lanes, node.next_decisions)))
            values = np.minimum([child.value for child in children], self._cutoff)
            rises = np.maximum(values - node.value, 0.2 * branching.margin)
            branching.pseudocosts.record(lane, usage[lane], rises)
            if score(rises) > best_score:
                best, best_score = children, float(score(rises))
            if values.max() >= self._cutoff:
                return children
            # Every trial covers the whole node, so its weaker child bounds the node.
            node.bound = max(node.bound, values.min())
        for child in best:
            child.bound = max(child.bound, node.bound)
        return best

    def _branch_on_next(self, node: Node) -> Generator[int, None, list[Node]]:
        root, problem = self._branching.root, self.shared.problem
        decisions = self._prepare(node, node.lanes, node.next_decisions)
        self._dual_solver.set_control(enough=np.inf)
        flows = yield from self._dual_solver.average_flows(decisions, 60)
        next_terminals, undecided = follow_flows(problem, self._dual_solver.relaxation, decisions, flows)
        evaluation = evaluate(problem, Plan(next_terminals))
        yield 20_000 + 20 * len(problem.lanes)
        if evaluation.valid and evaluation.cost < self.shared.cost:
            self.candidates.append(Candidate(evaluation.cost, next_terminals))
        if undecided is None:
            # The freight has no choice left, so this plan is the node's only one.
            self._floor = min(self._floor, evaluation.cost / root.scale if evaluation.valid else math.inf)
            return []
        children = []
        for taken in (False, True):
            children.append(
                (yield from self._solve(node, node.lanes.copy(), (*node.next_decisions, (*undecided, taken))))
            )
        return children

    def _prepare(self, parent: Node, lanes: LaneStates, next_decisions: tuple[NextDecision, ...]) -> Decisions:
        branching, dual_solver = self._branching, self._dual_solver
        dual_solver.resume(branching.potentials, parent.start or branching.start)
        dual_solver.restart()
        target = max(branching.root.target(parent.value), parent.value + 40 * branching.margin)
        dual_solver.set_control(step=0.02, interval=10, target=target, enough=self._cutoff * (1 + 1e-5))
        return barred_by(branching.root.decisions, dual_solver.relaxation, next_decisions)._replace(lanes=lanes)

    def _solve(
        self, parent: Node, lanes: LaneStates, next_decisions: tuple[NextDecision, ...]
    ) -> Generator[int, None, Node]:
        dual_solver = self._dual_solver
        decisions = self._prepare(parent, lanes, next_decisions)
        bound = yield from dual_solver.ascend(decisions, _ITERATIONS)
        if dual_solver.estimates:
            gap = 1 - bound / self._cutoff if self._cutoff else 0.0
            bound = yield from dual_solver.prove(decisions, gap, 20 * self._branching.margin)
        yield 5000
        # A lane whose other state would lift the bound to the best plan's cost keeps the state that it has.
        slack = min(self.shared.cost, self.shared.ceiling) / self._branching.root.scale - bound
        fixed = (lanes == FREE) & (np.abs(dual_solver.floors) >= slack)
        if slack > 0 and fixed.any():
            lanes = np.where(fixed, np.where(dual_solver.floors > 0, CLOSED, OPEN), lanes).astype(np.int8)
            self._floor = min(self._floor, bound + slack)
        return Node(
            max(parent.bound, bound), bound, lanes, next_decisions, dual_solver.warm_start(self._branching.potentials)
        )

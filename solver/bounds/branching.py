# ruff: noqa: SIM113
"""Branch and bound on the Lagrangian: on lanes while some are half open, then on next terminals."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from solver.board import Board, Worker
from solver.bounds.climber import Climber
from solver.bounds.relaxation import CLOSED, FREE, OPEN, Decisions, zero_multipliers
from solver.bounds.root import Root
from solver.bounds.tree import Node, Tree
from solver.bounds.turns import barred_by, follow_flows
from solver.evaluation import evaluate
from solver.plan import Plan
from solver.progress import OPTIMAL_GAP_PERCENT
from solver.tune import T

_LEAST_FRACTION = 0.03
_NEAR_ENOUGH = 1 + 0.9 * OPTIMAL_GAP_PERCENT / 100


class Trunk:
    """What all branching workers share. Bounds are in the relaxation's unit of money."""

    def __init__(self, root: Root) -> None:
        self.root = root
        self.potentials = root.climber.centre.demands.copy()
        self.start = root.climber.warm_start(self.potentials)
        self.margin = T["margin"] * root.typical_cost()
        self.tree = Tree(Node(root.bound / root.scale, root.decisions.lanes, (), self.start))
        self.gains = np.zeros((2, len(root.kept)))
        """[closed or opened, lane]: the rises in the bound seen so far, per unit of usage changed."""
        self.trials = np.zeros(len(root.kept))

    @property
    def bound(self) -> float:
        return self.tree.bound * self.root.scale


class Brancher(Worker):
    def __init__(self, board: Board, trunk: Trunk) -> None:
        super().__init__(board)
        self._trunk = trunk
        self._floor = math.inf

    def work(self) -> Iterator[int]:
        tree, relaxation = self._trunk.tree, self._trunk.root.climber.relaxation
        self._climber = Climber(relaxation, zero_multipliers(relaxation), self.board.halt)
        self._climber.P[5] = T["nfails"]
        while not tree.exhausted:
            if (node := tree.take()) is None:
                yield -1
                continue
            self._floor = math.inf
            children = yield from self._branch(node)
            children = [child for child in children if not self._prunes(child.bound)]
            tree.replace(node, children, self._floor)

    @property
    def _cutoff(self) -> float:
        return min(self.board.cost / _NEAR_ENOUGH, self.board.ceiling) / self._trunk.root.scale

    def _prunes(self, bound: float) -> bool:
        if bound >= self._cutoff:
            self._floor = min(self._floor, bound)
        return bound >= self._cutoff

    def _branch(self, node: Node) -> Generator[int, None, list[Node]]:
        if self._prunes(node.bound):
            return []
        if node.start is None:
            node = yield from self._solve(node, node.lanes, node.turns)
        assert node.start is not None
        usage = node.start.usage.astype(float)
        candidates = np.flatnonzero((node.lanes == FREE) & (np.minimum(usage, 1 - usage) > _LEAST_FRACTION))
        if not len(candidates):
            return (yield from self._branch_on_turn(node))

        trunk, best, best_score = self._trunk, [], -1.0
        changes = np.array([usage[candidates], 1 - usage[candidates]])
        scores = (self._expected_gains(candidates) * changes).prod(axis=0)
        tried = 0
        for place in np.argsort(-scores, kind="stable"):
            lane = candidates[place]
            known = trunk.trials[lane] >= T["reliable"]
            if tried and (
                tried >= T["strong"] + T.get("top", 0) / (1 + trunk.tree.nodes) ** 0.5
                or (known and scores[place] < best_score)
            ):
                break
            tried += 1
            children = []
            for state in (CLOSED, OPEN):
                lanes = node.lanes.copy()
                lanes[lane] = state
                children.append((yield from self._solve(node, lanes, node.turns)))
            gains = np.array(
                [max(min(child.bound, self._cutoff) - node.bound, 1e-3 * trunk.margin) for child in children]
            )
            trunk.trials[lane] += 1
            trunk.gains[:, lane] += (gains / changes[:, place] - trunk.gains[:, lane]) / min(
                trunk.trials[lane], T.get("mem", 8)
            )
            if gains.prod() > best_score:
                best, best_score = children, gains.prod()
            if max(child.bound for child in children) >= self._cutoff:
                return children
        return best

    def _expected_gains(self, candidates: np.ndarray) -> np.ndarray:
        """A lane that was never branched on is taken to be like the others, for its cost."""
        trunk, lanes = self._trunk, self._climber.relaxation.lanes
        cost, known = lanes["cost"] * lanes["least"] + trunk.margin, trunk.trials > 0
        cost = cost ** T.get("cpow", 1)
        rate = (
            trunk.gains[:, known].sum(axis=1, keepdims=True) / cost[known].sum() * T.get("optim", 1.0)
            if known.any()
            else np.ones((2, 1))
        )
        return np.where(known[candidates], trunk.gains[:, candidates], rate * cost[candidates])

    def _branch_on_turn(self, node: Node) -> Generator[int, None, list[Node]]:
        root, problem = self._trunk.root, self.board.problem
        decisions = self._prepare(node, node.lanes, node.turns)
        self._climber.pace["enough"] = np.inf
        flows = yield from self._climber.average_flows(decisions, 60)
        following, undecided = follow_flows(problem, self._climber.relaxation, decisions, flows)
        evaluation = evaluate(problem, Plan(following.T))
        yield 20_000 + 20 * len(problem.lanes)
        if evaluation.valid and evaluation.cost < self.board.cost:
            self.plans.append((evaluation.cost, following))
        if undecided is None:
            # The freight has no choice left, so this plan is the node's only one.
            self._floor = min(self._floor, evaluation.cost / root.scale if evaluation.valid else math.inf)
            return []
        children = []
        for taken in (False, True):
            children.append((yield from self._solve(node, node.lanes.copy(), (*node.turns, (*undecided, taken)))))
        return children

    def _prepare(self, parent: Node, lanes: np.ndarray, turns: tuple) -> Decisions:
        trunk, climber = self._trunk, self._climber
        climber.resume(trunk.potentials, parent.start or trunk.start)
        climber.restart(T["nstep"], T["nblend"], T.get("nint", 10))
        climber.pace["target"] = max(trunk.root.target(parent.bound), parent.bound + T.get("tmin", 20) * trunk.margin)
        climber.pace["enough"], climber.pace["margin"] = self._cutoff * (1 + 1e-5), trunk.margin
        return barred_by(trunk.root.decisions, climber.relaxation, turns)._replace(lanes=lanes)

    def _solve(self, parent: Node, lanes: np.ndarray, turns: tuple) -> Generator[int, None, Node]:
        climber = self._climber
        decisions = self._prepare(parent, lanes, turns)
        bound = yield from climber.ascend(decisions, T["nits"])
        # A lane whose other state would lift the bound to the best plan's cost keeps the state that it has.
        slack = min(self.board.cost, self.board.ceiling) / self._trunk.root.scale - bound
        fixed = (lanes == FREE) & (np.abs(climber.values) >= slack)
        if slack > 0 and fixed.any():
            lanes = np.where(fixed, np.where(climber.values > 0, CLOSED, OPEN), lanes).astype(np.int8)
            self._floor = min(self._floor, bound + slack)
        return Node(max(parent.bound, bound), lanes, turns, climber.warm_start(self._trunk.potentials))

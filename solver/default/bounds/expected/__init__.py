"""A lane's subproblem under expected trailers, where each load pays for its own variance.

It chooses items x, each in or out, to minimise Σ value·x + G(Σ fill·x, Σ variance·x). G is the lane's expected cost,
which is neither convex nor concave. With volume, each item has a second fill and variance, and the dearer measure
counts. `local_search` finds a good choice quickly, and `proof` a lower bound on all choices.
"""

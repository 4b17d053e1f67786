"""Changes to a plan by hand, the best single changes, and baselines. Plain numpy, so nothing waits for compilation.

Prices in here only guide the choice of routes: what a change costs is always taken from `solver.evaluate`.
"""

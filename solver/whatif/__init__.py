"""Changes to a plan by hand, the best single changes, and baselines.

They run on the search's kernels, so from source they wait for the compilation. The kernels only choose the routes: what
a change costs is always taken from `solver.evaluate`.
"""

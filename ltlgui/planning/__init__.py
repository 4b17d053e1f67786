"""The ways in which a scenario gets a plan: the solver, changes by hand, baselines and sweeps. No Qt."""

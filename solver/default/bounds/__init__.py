"""Lower bounds: the Lagrangian relaxation, and branch and bound on it."""

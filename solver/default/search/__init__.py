"""The search for plans: annealing over services and over single entries of the plan."""

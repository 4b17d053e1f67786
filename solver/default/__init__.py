"""The default method: a Lagrangian bound and a search for plans, which share the cores."""

"""One run of any method: its clock, its stopping criteria, its first plans and what it reports."""

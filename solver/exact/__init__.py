"""The problem as a mixed-integer program, for HiGHS or for a solver of the user's own."""

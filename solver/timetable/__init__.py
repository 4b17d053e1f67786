"""When the freight of a plan leaves each terminal: the timetable, its cost, its lower bound and its search."""

"""What the search for plans and the search for timetables share."""

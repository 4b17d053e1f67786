"""Tonight: the trailers that one night's freight needs, and the changes to the standing timetable that pay."""

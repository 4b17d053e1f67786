"""The Timetable page: departures, a terminal's night, journeys and what the clock costs."""

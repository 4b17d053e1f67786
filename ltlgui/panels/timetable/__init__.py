"""The Timetable tab: departures, a terminal's night, journeys and what the clock costs."""

"""Every figure and result table, under stable keys, for the views and the exports alike. No Qt."""

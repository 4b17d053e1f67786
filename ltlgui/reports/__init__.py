"""Exports: network folders, workbooks, CSV, GeoJSON and GraphML. No Qt."""

"""Reading and writing users' CSV files, workbooks and network folders. No Qt."""

"""Models and radii as tables: CSV, workbooks and data frames."""

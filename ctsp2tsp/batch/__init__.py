"""Many routes at once: `routes` lists them, `execute` solves them, and `report` writes them.

`each` is the same from Python. Imports `workers`, `api` and all below it.
"""

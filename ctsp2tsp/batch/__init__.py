"""Many routes in one command: `routes` lists them, `execute` solves them, and `files` writes them.

Imports `workers`, `api` and all below it.
"""

"""What comparisons and batches share: processes that solve, here or on a cluster, and their folder.

Imports `api` and all below it.
"""

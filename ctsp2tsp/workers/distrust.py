"""The former name of `recheck`, until `batch/` has moved."""

from ctsp2tsp.workers.recheck import tour_holds

__all__ = ["tour_holds"]

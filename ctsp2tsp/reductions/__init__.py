"""From an `Instance` to what a solver takes, and back. Every variant lives here, so no solver holds one.

Imports `model` and the adapters' `contract`.

circuit    depots, open routes and a prescribed order become clusters of a closed tour
scaling    real-valued, negative and forbidden costs become whole numbers
doubling   asymmetric costs become symmetric ones on twice the stops
penalty    the choice of M
splitting  a price for splits goes into the costs, and the clusters are gone
tsp        these together, with M: the problem for every adapter
groups     stops and clusters as one tree, and rules as clauses over it
timing     time windows in whole ticks
routing    that with a matrix: the problem for solvers that need no M
consistency   a route that keeps the hard rules, or the rules at fault; with `siblings`
repair     valid routes made without search
way_back   what every reduction offers
"""

from ctsp2tsp.reductions.tsp import TspReduction, portable_reduction, reduce, reported_reduction
from ctsp2tsp.reductions.way_back import Reduction

__all__ = ["Reduction", "TspReduction", "portable_reduction", "reduce", "reported_reduction"]

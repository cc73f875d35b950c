"""What an instance needs, what a solver can take, and the match between the two."""

from typing import NamedTuple, get_args

from ctsp2tsp.checking.schedule import require_beginning
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.rules import Relation
from ctsp2tsp_adapters.contract import Needs

EVERY_RULE = frozenset(get_args(Relation))
TABLE_STOPS = 10_000  # an n×n table of this size is about a gigabyte


def needs_of(instance: Instance) -> Needs:
    require_beginning(instance)
    return Needs(
        stops=instance.n,
        clusters=instance.m,
        levels=len(instance.levels) if instance.split_price is None else 1,
        relations=frozenset(option.relation for rule in instance.rules for option in rule.options),
        asymmetric=not instance.costs.symmetric,
        ordered=instance.strictly_ordered,
        priorities=instance.has_priority_route,
        mixing=instance.relax if instance.partly_relaxed else None,
        windows=instance.has_windows,
        late_price=instance.pays_lateness,
    )


class Abilities(NamedTuple):
    max_stops: int = TABLE_STOPS
    max_asymmetric_stops: int = TABLE_STOPS  # 0 for a solver of symmetric costs
    ordered: bool = True  # takes a prescribed order of clusters
    any_relax: bool = False  # takes the priority rule with any d
    only_priorities: bool = False
    nesting: bool = True
    relations: frozenset[str] = frozenset()  # the kinds of rule that it takes
    max_ruled_stops: int = TABLE_STOPS  # with rules, or with priority classes that mix
    max_timed_stops: int = 0  # with time windows
    late_price: bool = True  # if it takes windows, it also takes a price for lateness

    def obstacle(self, needs: Needs) -> str | None:
        """Why the solver cannot take the problem, as the rest of a sentence that begins with its name."""
        if needs.mixing is not None and not self.any_relax:
            return f"cannot take the priority rule with d = {needs.mixing} and {needs.clusters} classes"
        if self.only_priorities and not needs.priorities:
            return "needs priorities (a priority column or --order) and --start or --open"
        if unknown := sorted(needs.relations - self.relations):
            return f"cannot take rules ({', '.join(unknown)})"
        if needs.windows and not self.max_timed_stops:
            return "cannot take time windows"
        if needs.late_price and not self.late_price:
            return "cannot take --late-price"
        if needs.levels > 1 and not self.nesting and not needs.ordered:
            return "cannot take nested clusters"
        if needs.ordered and not self.ordered:
            return "cannot take a prescribed order of clusters"
        if needs.asymmetric and not self.max_asymmetric_stops:
            return "cannot take asymmetric costs"
        limit, costs = self.max_stops, ""
        if needs.asymmetric and self.max_asymmetric_stops < limit:
            limit, costs = self.max_asymmetric_stops, " with asymmetric costs"
        if (needs.relations or needs.mixing is not None) and self.max_ruled_stops < limit:
            limit, costs = self.max_ruled_stops, " with rules" if needs.relations else " with priorities"
        if needs.windows and self.max_timed_stops < limit:
            limit, costs = self.max_timed_stops, " with time windows"
        if needs.stops > limit:
            return f"takes at most {limit:,} stops{costs}, not {needs.stops:,}"
        return None

    def __str__(self) -> str:
        if self.only_priorities:
            problems = "the priority rule with any d"
        elif not self.max_asymmetric_stops:
            problems = "symmetric costs, one level of clusters in any order"
        else:
            lacks = ["rules"] * (not self.relations) + ["an order"] * (not self.ordered)
            lacks += ["0 < d < classes − 1"] * (not self.any_relax)
            lacks += ["windows"] * (not self.max_timed_stops) + ["--late-price"] * (not self.late_price)
            named = " and ".join(filter(None, [", ".join(lacks[:-1]), *lacks[-1:]]))
            problems = f"every variant but {named}" if lacks else "every variant"
        return f"{problems}; up to {self.max_stops:,} stops"

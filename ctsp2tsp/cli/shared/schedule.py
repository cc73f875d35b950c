"""When the route is where, for people."""

from ctsp2tsp.cli.shared.terminal import print_records
from ctsp2tsp.model.arrays import Cost
from ctsp2tsp.model.instance import DEPOT, Instance
from ctsp2tsp.model.result import Schedule
from ctsp2tsp.model.times.clock import Clock

_MOST_ROWS = 500


def time_facts(instance: Instance, clock: Clock, schedule: Schedule) -> dict[str, str | None]:
    taken = f"{clock.duration(schedule.finish - clock.depart)} after leaving at {clock.moment(clock.depart)}"
    if schedule.waiting:
        taken += f", with {_length(clock, schedule.waiting)} of waiting"
    late_stops = sum(late > 0 for late in schedule.late)
    where = [f"at {late_stops:,} stop{'s' * (late_stops > 1)}"] if late_stops else []
    if schedule.late_return:
        where.append("on the return")
    return {
        "done" if instance.open else "back": f"{clock.moment(schedule.finish)} ({taken})",
        "late": f"{_length(clock, schedule.lateness)} in all, {' and '.join(where)}" if where else None,
    }


def print_schedule(instance: Instance, clock: Clock, schedule: Schedule, *, whole: bool) -> None:
    """A row for each stop. Unless the `whole` is wanted, a very long route is cut short."""
    shown = schedule.stops if whole else schedule.stops[:_MOST_ROWS]
    stops = instance.route_of(shown).tolist()
    rows = []
    for place, stop in enumerate(stops):
        cluster = int(instance.clusters[stop])
        rows.append(
            {
                "#": str(place + 1),
                "stop": str(instance.ids[stop]),
                "zone": instance.labels[cluster] if cluster != DEPOT and instance.m > 1 else "",
                "arrival": clock.moment(schedule.arrival[place]),
                "wait": _length(clock, schedule.wait[place]),
                "departure": clock.moment(schedule.departure[place]),
                "window": clock.window(stop),
                "late": _length(clock, schedule.late[place]),
            }
        )
    left_out = len(schedule.stops) - len(shown)
    if not (instance.open or left_out):
        late = _length(clock, schedule.late_return)
        rows.append({"stop": rows[0]["stop"], "arrival": clock.moment(schedule.finish), "late": late})
    print()
    print_records(rows, right=("#", "arrival", "wait", "departure", "late"))
    if left_out:
        print(f"  and {left_out:,} more (-v shows them all, and so does -o route.csv)")


def _length(clock: Clock, time: Cost) -> str:
    return clock.duration(time) if time else ""

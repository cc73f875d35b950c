"""Times for people to read. `parsing` reads each of these forms back."""

from ctsp2tsp.model.times.parsing import DAY, HOUR, MINUTE


def time_of_day(seconds: float, *, precise: bool = False) -> str:
    """Such as "09:05", or "01:30+1" on the next day. With `precise` it has the seconds."""
    days, rest = divmod(round(seconds) if precise else round(seconds / MINUTE) * MINUTE, DAY)
    text = f"{rest // HOUR:02}:{rest % HOUR // MINUTE:02}"
    if precise:
        text += f":{rest % MINUTE:02}"
    return f"{text}{days:+}" if days else text


def length_of_time(seconds: float, *, precise: bool = False) -> str:
    """Such as "40 s" or "1 h 30 min". With `precise` it has the seconds beside the minutes."""
    if seconds < 59.5:
        return f"{seconds:.1g} s" if 0 < seconds < 0.95 else f"{seconds:.0f} s"
    whole = round(seconds) if precise else round(seconds / MINUTE) * MINUTE
    parts = ((whole // HOUR, "h"), (whole % HOUR // MINUTE, "min"), (whole % MINUTE, "s"))
    return " ".join(f"{count} {unit}" for count, unit in parts if count)

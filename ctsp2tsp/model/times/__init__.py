"""The route's clock: when it leaves, how long it stays, and when each stop may be served.

stated    the times as a file or a user gives them, not yet read
keywords  those of `with_times` on top
parsing   one time, duration or speed, as people type it
columns   a column of those, in one unit
days      dates, and shifts past midnight
setting   all of these together, as a `Clock`
clock     the times as numbers
wording   numbers as people write times
"""

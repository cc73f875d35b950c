"""Costs and streets from OSRM. A line imports only from the lines below it, and from `model`.

network                `Roads`: an instance's costs and a route's legs, from a map or from a server
local  preparing       OSRM's server on a map extract;  its preparation of that extract
surroundings           the streets to draw behind a route
services               the table, route and nearest services, in pieces that fit
cache  renumbering     the prepared maps;  ids that OSRM can store
client                 requests to one server, at its pace
extract  server_url    the two things that `--roads` can name
install  travel        OSRM's programs;  the profile, `--curb` and `--avoid`
"""

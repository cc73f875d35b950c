"""The exact solver as `--solver highs`. Only its messages and the names of its kept files differ."""

from ctsp2tsp_adapters.exact.forms import adapter_named

ADAPTER = adapter_named("highs")

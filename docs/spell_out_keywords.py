"""For the site: the source does not show the keywords that `read` and `solve_each` gain on loading."""

import inspect
import re
from typing import Any

import griffe

import ctsp2tsp


class SpellOutKeywords(griffe.Extension):
    def on_function_instance(self, *, func: griffe.Function, **_: Any) -> None:
        if not any(decorator.callable_path.endswith(".spelled_out") for decorator in func.decorators):
            return
        loaded = getattr(ctsp2tsp, func.name)
        func.docstring.value = loaded.__doc__
        del func.parameters["keywords"]
        for name, parameter in inspect.signature(loaded).parameters.items():
            if name not in func.parameters:
                annotation = inspect.formatannotation(parameter.annotation)
                func.parameters.add(
                    griffe.Parameter(
                        name,
                        annotation=re.sub(r"\b(\w+\.)+", "", annotation),
                        kind=griffe.ParameterKind.keyword_only,
                        default=repr(parameter.default),
                    )
                )

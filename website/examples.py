"""A Griffe extension for the examples in docstrings."""

import re

import griffe

DOCTEST = re.compile(r"^>>> .*(\n.+)*", re.MULTILINE)


class FenceExamples(griffe.Extension):
    """Mark as code the examples that have no heading, which Markdown would take for quotations."""

    def on_instance(self, *, obj: griffe.Object, **_: object) -> None:
        if obj.docstring:
            text, heading, rest = obj.docstring.value.partition("Examples\n--------")
            obj.docstring.value = DOCTEST.sub(r"```pycon\n\g<0>\n```", text) + heading + rest

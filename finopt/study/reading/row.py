"""One row of `cases`, `stock` or `measured`, and how it changes the study."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from finopt.study.reading.document import Document
from finopt.study.reading.overrides import with_value


class Overrides(NamedTuple):
    name: str
    place: str  # file and line
    values: dict[str, Any]  # as typed, by dotted key
    places: Mapping[str, str] = {}  # of the keys that have a line of their own

    def applied(self, document: Document) -> Document:
        for key, value in self.values.items():
            document = with_value(document, key, value, self.places.get(key, self.place))
        return document

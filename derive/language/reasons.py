"""What we have to say, as data. Only the way out turns it into words."""

from collections.abc import Callable
from dataclasses import dataclass
from string import Formatter
from typing import TypeAlias

from derive.language.words import ENGLISH, table

Detail: TypeAlias = "str | int | float | Reason | tuple[Detail, ...]"


@dataclass(frozen=True, init=False)
class Reason:
    """A phrase of the language files, named `table.entry`, with the details that fill its blanks.

    A detail is a number, a formula or a name as text, another reason, or a tuple of details. It is never words.
    """

    key: str
    details: tuple[tuple[str, Detail], ...]

    def __init__(self, key: str, /, **details: Detail) -> None:
        object.__setattr__(self, "key", key)
        object.__setattr__(self, "details", tuple(details.items()))

    def with_details(self, change: Callable[[Detail], Detail]) -> "Reason":
        """The same phrase, with each detail changed."""
        return type(self)(self.key, **{name: change(detail) for name, detail in self.details})

    def worded(self, language: str = ENGLISH) -> str:
        """A phrase that a language lacks is given in English. One with the forms `one` and `other` goes by `count`."""
        title, _, entry = self.key.partition(".")
        phrase = table(language, title).get(entry) or table(ENGLISH, title)[entry]
        details = dict(self.details)
        if isinstance(phrase, dict):
            phrase = phrase["one" if details["count"] == 1 else "other"]
        return _Wording(language).vformat(str(phrase), (), details)

    def __str__(self) -> str:
        return self.worded()


class _Wording(Formatter):
    """The format of a tuple names the phrase that joins its parts, as in `{roots:or}`. Commas are the default."""

    def __init__(self, language: str) -> None:
        self._language = language

    def format_field(self, value: Detail, format_spec: str) -> str:
        if isinstance(value, Reason):
            return value.worded(self._language)
        if isinstance(value, tuple):
            joint = Reason(f"joints.{format_spec or 'comma'}").worded(self._language)
            return joint.join(self.format_field(part, "") for part in value)
        return format(value, format_spec)

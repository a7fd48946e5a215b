"""What `check` found in one document."""

from dataclasses import dataclass
from typing import Any

from derive.proof.verdict import Judgement, Verdict


def is_suspect(judgement: Judgement) -> bool:
    """Undecided, though the sides differ as they were read."""
    return judgement.verdict is Verdict.UNDECIDED and bool(judgement.values)


@dataclass(frozen=True)
class Link:
    """One `=` or `≈` of a document, at the `line` and `column` where that sign stands.

    `left` and `right` are the writer's own text, and not to be trusted. `left_latex` and `right_latex` are
    printed from what was read, with the commands of amsmath only, so they are safe to typeset; each is empty
    where its side could not be read. `uses` lists the earlier lines whose values or definitions were needed.
    """

    line: int
    column: int
    left: str
    right: str
    judgement: Judgement
    sign: str = "="
    left_latex: str = ""
    right_latex: str = ""
    uses: tuple[int, ...] = ()

    @property
    def verdict(self) -> Verdict:
        return self.judgement.verdict

    @property
    def needs_attention(self) -> bool:
        return self.verdict in (Verdict.REFUTED, Verdict.ROUNDING, Verdict.UNREADABLE) or is_suspect(self.judgement)

    def as_json(self) -> dict[str, Any]:
        place = {"line": self.line, "column": self.column, "left": self.left, "sign": self.sign, "right": self.right}
        return {**place, **self.judgement.as_json(), "uses": list(self.uses)}


@dataclass(frozen=True)
class Report:
    """The links of a document in reading order. `error` says why a file, or a part, could not be checked."""

    path: str
    links: tuple[Link, ...] = ()
    error: str = ""

    @property
    def ok(self) -> bool:
        """The file was checked and nothing in it is refuted."""
        return not self.error and all(link.verdict is not Verdict.REFUTED for link in self.links)

    @property
    def counts(self) -> dict[Verdict, int]:
        return {verdict: sum(link.verdict is verdict for link in self.links) for verdict in Verdict}

    @property
    def summary(self) -> str:
        """The count by verdict, so that nobody takes "not judged" for "right"."""
        counted = ", ".join(f"{count} {verdict}" for verdict, count in self.counts.items() if count)
        if self.error:
            return f"{counted + '; the rest ' if counted else ''}not checked: {self.error}"
        if self.counts[Verdict.GIVEN] == len(self.links):
            return f"no claims found ({counted})" if counted else "no claims found"
        return counted

    def as_json(self) -> dict[str, Any]:
        found = {"path": self.path, "links": [link.as_json() for link in self.links]}
        return found | {"error": self.error} if self.error else found

    def findings(self, *, everything: bool = False) -> list[str]:
        """Compiler-style findings: the links that need attention, or all of them."""
        return [self._finding(link) for link in self.links if everything or link.needs_attention]

    def _finding(self, link: Link) -> str:
        judgement = link.judgement
        notes = {
            "at": ", ".join(f"{name} = {value}" for name, value in judgement.witness.items()),
            "hint": judgement.hint,
            "assumes": "; ".join(judgement.assumes),
            "uses line": ", ".join(map(str, link.uses)),
        }
        lines = [
            f"{self.path}:{link.line}:{link.column}: {link.verdict}: {judgement.message}".removesuffix(": "),
            f"    {_quoted(link.left)} {link.sign} {_quoted(link.right)}",
            *(f"    {label}: {note}" for label, note in notes.items() if note),
        ]
        # Control characters in a checked file must not reach the terminal.
        return "\n".join("".join(each if each.isprintable() else " " for each in line) for line in lines)

    def __str__(self) -> str:
        return "\n".join([*self.findings(), f"{self.path}: {self.summary}"])


def _quoted(text: str, longest: int = 200) -> str:
    line = " ".join(text.split())
    return line if len(line) <= longest else f"{line[: longest // 2]} … {line[-longest // 2 :]}"

"""What `check` found in one document."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from derive.documents.blocks import Place
from derive.documents.skipping import Skipped
from derive.language import Reason
from derive.proof.verdict import Judgement, Verdict

_MOST_NAMED = 5


def is_suspect(judgement: Judgement) -> bool:
    """Undecided, though the sides differ as they were read."""
    return judgement.verdict is Verdict.UNDECIDED and bool(judgement.values)


@dataclass(frozen=True)
class Link:
    """One `=`, `≈` or inequality of a document, at the `line` and `column` of the file `path` where that sign stands.

    `left` and `right` are the writer's own text, and not to be trusted. `left_latex` and `right_latex` are
    printed from what was read, with the commands of amsmath only, so they are safe to typeset; each is empty
    where its side could not be read. `uses` lists the earlier lines of that file whose values or definitions were
    needed, and `uses_elsewhere` the path and the line of those in other files.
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
    uses_elsewhere: tuple[tuple[str, int], ...] = ()
    path: str = ""
    is_internal_error: bool = False  # It is `unreadable` through a fault of ours.
    is_datum: bool = False  # It only gives a name its value or its range.

    @property
    def verdict(self) -> Verdict:
        return self.judgement.verdict

    @property
    def needs_attention(self) -> bool:
        return self.verdict in (Verdict.REFUTED, Verdict.ROUNDING, Verdict.UNREADABLE) or bool(self.judgement.values)

    def using(self, places: Iterable[Place]) -> "Link":
        """With the lines that it rests on."""
        lines = sorted({(place.file, place.line) for place in places})
        own = tuple(line for file, line in lines if file == self.path)
        return replace(self, uses=own, uses_elsewhere=tuple(each for each in lines if each[0] != self.path))

    def as_json(self) -> dict[str, object]:
        place = {"line": self.line, "column": self.column, "left": self.left, "sign": self.sign, "right": self.right}
        found = {**place, **self.judgement.as_json(), "uses": list(self.uses)}
        if self.uses_elsewhere:
            found["uses_elsewhere"] = [{"path": path, "line": line} for path, line in self.uses_elsewhere]
        return found | {"internal_error": True} if self.is_internal_error else found


@dataclass(frozen=True)
class Notice:
    """Why a file was not read, at the place of the command that includes it."""

    line: int
    column: int
    reason: Reason

    @property
    def message(self) -> str:
        return str(self.reason)

    def as_json(self) -> dict[str, object]:
        return {"line": self.line, "column": self.column, "message": self.message}


@dataclass(frozen=True)
class Omission:
    """Something that is not read, though it seems to hold working."""

    line: int
    column: int
    kind: Skipped

    def as_json(self) -> dict[str, object]:
        return {"line": self.line, "column": self.column, "kind": self.kind.value}


@dataclass(frozen=True)
class Report:
    """The links and the notices of one file, in reading order. `error` says why it, or a part, could not be checked.

    `included` has a report for each file that it includes, at any depth, and each of these names the file that it is
    `included_by`. `ok`, `counts`, `summary` and `findings` cover them too.
    """

    path: str
    links: tuple[Link, ...] = ()
    error: str = ""
    included: tuple["Report", ...] = ()
    notices: tuple[Notice, ...] = ()
    included_by: str = ""
    skipped: tuple[Omission, ...] = ()

    @property
    def files(self) -> tuple["Report", ...]:
        """This report, and those of the included files."""
        return (self, *self.included)

    @property
    def ok(self) -> bool:
        """The document was checked, with no internal error, and nothing in it is refuted."""
        return not (self.error or self.internal_error or self.counts[Verdict.REFUTED])

    @property
    def counts(self) -> dict[Verdict, int]:
        verdicts = [link.verdict for file in self.files for link in file.links]
        return {verdict: verdicts.count(verdict) for verdict in Verdict}

    @property
    def internal_error(self) -> Reason | None:
        count = sum(link.is_internal_error for file in self.files for link in file.links)
        return Reason("report.internal_errors", count=count) if count else None

    @property
    def summary(self) -> str:
        """The count by verdict, so that nobody takes "not judged" for "right"."""
        count = sum(len(file.notices) for file in self.files)
        unread = Reason("report.unread", count=count) if count else None
        remarks = (self._tally(), self._share_checked(), self.internal_error, unread, self._omissions())
        return str(Reason("report.remarks", parts=tuple(filter(None, remarks))))

    def _share_checked(self) -> Reason | None:
        """A law or a definition is a step that was taken on trust."""
        steps = [link.verdict for file in self.files for link in file.links if not link.is_datum]
        checked = sum(verdict not in (Verdict.GIVEN, Verdict.UNDECIDED, Verdict.UNREADABLE) for verdict in steps)
        return Reason("report.checked", checked=checked, count=len(steps)) if steps else None

    def _omissions(self) -> Reason | None:
        counts = Counter(each.kind for file in self.files for each in file.skipped)
        parts = tuple(_omitted(kind, count) for kind, count in counts.items())
        return Reason("report.skipped", parts=parts) if parts else None

    def _tally(self) -> Reason:
        found = {verdict: count for verdict, count in self.counts.items() if count}
        counts = tuple(Reason("report.count", count=count, verdict=each.value) for each, count in found.items())
        if self.error and counts:
            return Reason("report.partly_checked", counts=counts, error=self.error)
        if self.error:
            return Reason("report.not_checked", error=self.error)
        if not counts:
            return Reason("report.no_claims")
        if set(found) == {Verdict.GIVEN}:
            return Reason("report.only_given", counts=counts)
        return Reason("report.counts", counts=counts)

    def as_json(self) -> dict[str, object]:
        entry, *included = self.json_entries()
        return entry | {"included": included} if included else entry

    def json_entries(self) -> list[dict[str, object]]:
        """One for each file."""
        return [file._json_entry() for file in self.files]

    def _json_entry(self) -> dict[str, object]:
        errors = tuple(error for error in (self.error, self.internal_error) if error)
        if_any = {
            "included_by": self.included_by,
            "notices": [notice.as_json() for notice in self.notices],
            "skipped": [each.as_json() for each in self.skipped],
            "error": str(Reason("report.remarks", parts=errors)),
        }
        entry: dict[str, object] = {"path": self.path, "links": [link.as_json() for link in self.links]}
        return entry | {key: value for key, value in if_any.items() if value}

    def findings(self, *, everything: bool = False) -> list[str]:
        """Compiler-style findings, file by file: the notices, and the links that need attention or all of them."""
        found = []
        for file in self.files:
            found += [[file._at(notice, Reason("report.notice"), notice.message)] for notice in file.notices]
            for each in file.skipped if everything else ():
                found.append([file._at(each, Reason("report.omission"), str(_omitted(each.kind, 1)))])
            found += [file._finding(link) for link in file.links if everything or link.needs_attention]
        # Control characters in a checked file must not reach the terminal.
        return ["\n    ".join(map(printable, lines)) for lines in found]

    def _at(self, place: Link | Notice | Omission, label: Reason | Verdict, message: str) -> str:
        return f"{self.path}:{place.line}:{place.column}: {label}" + (f": {message}" if message else "")

    def _finding(self, link: Link) -> list[str]:
        judgement = link.judgement
        values = tuple(f"{name} = {value}" for name, value in judgement.witness.items())
        places = tuple(f"{path}:{line}" for path, line in link.uses_elsewhere)
        notes = (
            values and Reason("report.at", values=values),
            judgement.slip and Reason("report.hint", hint=judgement.slip),
            judgement.assumptions and Reason("report.assumes", assumptions=judgement.assumptions),
            link.uses and Reason("report.uses", lines=link.uses),
            places and Reason("report.uses_elsewhere", places=places),
        )
        label = Reason("report.internal_error") if link.is_internal_error else link.verdict
        claim = f"{_quoted(link.left)} {link.sign} {_quoted(link.right)}"
        return [self._at(link, label, judgement.message), claim, *(str(note) for note in notes if note)]

    def __str__(self) -> str:
        return "\n".join([*self.findings(), f"{self.path}: {self.summary}"])


def _omitted(kind: Skipped, count: int) -> Reason:
    match kind:
        case Skipped.CODE:
            return Reason("report.skipped_code", count=count)
        case Skipped.COMMENT:
            return Reason("report.skipped_comments", count=count)
        case Skipped.PICTURE:
            return Reason("report.skipped_pictures", count=count)
        case Skipped.INCLUSION:
            return Reason("report.skipped_inclusions", count=count)


def other_formats(paths: Sequence[str]) -> Reason:
    """The remark on the documents of a folder that have no reader."""
    named = tuple(map(printable, paths[:_MOST_NAMED]))
    return Reason("report.skipped_files", count=len(paths), paths=named + ("…",) * (len(paths) > _MOST_NAMED))


def printable(text: str) -> str:
    return "".join(each if each.isprintable() else " " for each in text)


def _quoted(text: str, longest: int = 200) -> str:
    line = " ".join(text.split())
    return line if len(line) <= longest else f"{line[: longest // 2]} … {line[-longest // 2 :]}"

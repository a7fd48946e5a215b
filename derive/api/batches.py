"""Many derivations at once, over the cores or on any `concurrent.futures.Executor`."""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from functools import partial

from derive.api.derivations import Derivation
from derive.catalogue import Entry, find
from derive.model.judging.verification import Verification
from derive.model.values.evaluation import Results
from derive.runtime.batch import Failure, map_items
from derive.runtime.budget import CLAIM_SECONDS


def verify_all(
    targets: str | Iterable[str] = "all",
    *,
    seconds: float = CLAIM_SECONDS,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Callable[[], object] | None = None,
) -> list[Verification | Failure]:
    """The verification of each target, in order. One that cannot be made is a `Failure` with its `message`."""
    return map_items(partial(_verify, seconds), _entries(targets), jobs=jobs, executor=executor, progress=progress)


def evaluate_all(
    targets: str | Iterable[str],
    cases: Iterable[Mapping[str, object]] = ({},),
    *,
    digits: int = 15,
    constants: str | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Callable[[], object] | None = None,
) -> list[Results | Failure]:
    """The results of each target for each mapping of inputs in `cases`, target by target."""
    settings = [dict(case) for case in cases]
    items = [(entry, case) for entry in _entries(targets) for case in settings]
    return map_items(partial(_evaluate, digits, constants), items, jobs=jobs, executor=executor, progress=progress)


def _entries(targets: str | Iterable[str]) -> list[Entry]:
    return find([targets] if isinstance(targets, str) else map(str, targets))


def _verify(seconds: float, entry: Entry) -> Verification:
    return entry.load(Derivation).verify(seconds)


def _evaluate(digits: int, constants: str | None, item: tuple[Entry, Mapping[str, object]]) -> Results:
    return item[0].load(Derivation).evaluate(item[1], digits=digits, constants=constants)

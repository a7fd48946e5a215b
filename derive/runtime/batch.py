"""One function over many items, spread over the cores, where a failure costs only its own item."""

import os
import queue
import threading
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import Executor, as_completed
from contextlib import closing
from dataclasses import dataclass
from typing import TypeVar

from derive.errors import DeriveError
from derive.runtime.faults import internal_error
from derive.runtime.workers import Worker

Item = TypeVar("Item")
Answer = TypeVar("Answer")

ITEM_SECONDS = 900.0


@dataclass(frozen=True)
class Failure:
    """Stands in the results for an item that raised an error, ran out of time or killed its worker."""

    item: object
    message: str

    @classmethod
    def of(cls, item: object, error: Exception) -> "Failure":
        return cls(item, str(error if isinstance(error, DeriveError) else internal_error(error)))

    def __bool__(self) -> bool:
        return False


def map_items(
    function: Callable[[Item], Answer],
    items: Iterable[Item],
    *,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Callable[[], object] | None = None,
    seconds: float = ITEM_SECONDS,
) -> list[Answer | Failure]:
    """`function` of each item, in the items' order, on `executor` or else in `jobs` processes (default: all cores).

    `progress` is called once for each finished item. With one job or one item, the work is done in this process.
    """
    listed = list(items)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    jobs = min(jobs or cores, len(listed))
    if executor:
        finished = _on_executor(function, listed, executor)
    elif jobs > 1:
        finished = _on_workers(function, listed, jobs, seconds)
    else:
        finished = ((index, _attempt(function, item)) for index, item in enumerate(listed))
    answers: dict[int, Answer | Failure] = {}
    with closing(finished):
        for index, answer in finished:
            answers[index] = answer
            if progress:
                progress()
    return [answers[index] for index in range(len(listed))]


def _attempt(function: Callable[[Item], Answer], item: Item) -> Answer | Failure:
    try:
        return function(item)
    except Exception as error:
        return Failure.of(item, error)


def _on_executor(
    function: Callable[[Item], Answer], items: Sequence[Item], executor: Executor
) -> Generator[tuple[int, Answer | Failure], None, None]:
    futures = {executor.submit(_attempt, function, item): index for index, item in enumerate(items)}
    try:
        for future in as_completed(futures):
            index, error = futures[future], future.exception()
            yield index, Failure.of(items[index], error) if isinstance(error, Exception) else future.result()
    finally:
        for future in futures:
            future.cancel()


def _on_workers(
    function: Callable[[Item], Answer], items: Sequence[Item], jobs: int, seconds: float
) -> Generator[tuple[int, Answer | Failure], None, None]:
    waiting = list(enumerate(items))[::-1]
    finished: queue.Queue[tuple[int, Answer | Failure | Exception]] = queue.Queue()
    workers = [Worker() for _ in range(jobs)]  # Before any thread starts, while a fork is still safe.

    def feed(slot: int) -> None:
        while True:
            try:
                index, item = waiting.pop()
            except IndexError:
                return
            answer: Answer | Failure | Exception
            try:
                if workers[slot].killed:
                    workers[slot].close()
                    workers[slot] = Worker()
                answer = workers[slot].run(_attempt, (function, item), seconds)
            except Exception as error:
                answer = error
            finished.put((index, answer))

    feeders = [threading.Thread(target=feed, args=(slot,), daemon=True) for slot in range(jobs)]
    try:
        for feeder in feeders:
            feeder.start()
        for _ in items:
            index, answer = finished.get()
            yield index, Failure.of(items[index], answer) if isinstance(answer, Exception) else answer
    finally:
        waiting.clear()
        while any(feeder.is_alive() for feeder in feeders):
            for worker, feeder in zip(workers, feeders, strict=True):
                worker.kill()
                feeder.join(0.01)
        for worker in workers:
            worker.close()

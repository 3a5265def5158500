"""Work for the database that many requests ask for at once, done once for all of them."""

import asyncio
import logging
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Generic, TypeVar

logger = logging.getLogger(__name__)
Q = TypeVar("Q")
A = TypeVar("A")


class Gathering(Generic[Q, A]):
    """Questions that come while `work` runs wait for its next run, so no answer is out of date."""

    def __init__(self, work: Callable[[list[Q]], Sequence[A | None]]) -> None:
        self._work = work
        self._thread = ThreadPoolExecutor(1)
        self._waiting: list[tuple[Q, asyncio.Future[A | None]]] = []
        self._running: asyncio.Task[None] | None = None

    async def ask(self, question: Q) -> A | None:
        """None if the work failed. The request then takes the ordinary way, which knows what to say."""
        answer: asyncio.Future[A | None] = asyncio.get_running_loop().create_future()
        self._waiting.append((question, answer))
        self._running = self._running or asyncio.create_task(self._run())
        return await answer

    async def _run(self) -> None:
        while self._waiting:
            asked, self._waiting = self._waiting, []
            try:
                answers = await asyncio.wrap_future(self._thread.submit(self._work, [q for q, _ in asked]))
            except Exception as error:
                logger.warning(
                    "%s requests could not be answered together: %s", len(asked), type(error).__name__
                )
                answers = [None] * len(asked)
            for (_, waiter), answer in zip(asked, answers, strict=True):
                if not waiter.done():
                    waiter.set_result(answer)
        self._running = None

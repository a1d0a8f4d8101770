"""A progress bar on standard error. It is drawn only in a terminal, and only for long work."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Timer

DELAY_SECONDS = 2.0


@contextmanager
def progress_bar(title: str, total: int, enabled: bool) -> Iterator[Callable[[int], None]]:
    """Yields a function that takes how much more is done."""
    if not enabled:
        yield lambda amount: None
        return
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    bar = Progress(console=console, transient=True, redirect_stdout=False)
    task = bar.add_task(title, total=total)
    # A timer, since a single gate on a large state can take longer than the delay.
    timer = Timer(DELAY_SECONDS, bar.start)
    if console.is_terminal:
        timer.start()
    try:
        yield lambda amount: bar.advance(task, amount)
    finally:
        timer.cancel()
        if timer.is_alive():
            timer.join()
        if bar.live.is_started:
            bar.stop()

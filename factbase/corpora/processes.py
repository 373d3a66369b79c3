"""Worker processes on this machine.

They are fresh interpreters that take pickled tasks through a pipe. Prolog does not survive a fork;
`multiprocessing` with `spawn` runs the user's script again in each worker; and when a worker of
`ProcessPoolExecutor` dies, all its tasks fail and nobody can say which was to blame.
"""

import os
import pickle
import platform
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import SimpleQueue
from typing import IO, cast

from factbase.corpora.tasks import Outcome, Task, perform

Submit = Callable[[Task], Callable[[], Outcome]]
"""Starts a task, and returns the function that waits for it."""

_START = (
    "import sys; sys.path[:] = sys.argv[1:]; from factbase.corpora.processes import serve; serve()"
)


def packed(task: Task) -> bytes:
    """Return a request for `Worker.run`. Relative paths count from the present folder."""
    return pickle.dumps((Path.cwd(), task))


class Worker:
    """One process, started when it is needed, and again if it dies."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._stopped = False

    def run(self, request: bytes) -> bytes:
        """Return a pickled outcome. It comes whole or not at all, so a second try is safe."""
        status = 0
        for _ in range(2):
            if (process := self._running()) is None:
                break
            with suppress(OSError, EOFError, pickle.UnpicklingError):
                _send(request, cast(IO[bytes], process.stdin))
                return cast(bytes, pickle.load(cast(IO[bytes], process.stdout)))
            status = self.release()
        how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        failure = f"its worker process {how}, twice. If memory ran out, use fewer --jobs."
        return pickle.dumps(Outcome(failure=failure))

    def stop(self) -> None:
        """End the process for good, even in the middle of another thread's `run`."""
        with self._lock:
            self._stopped = True
        if self._process:
            self._process.kill()
            self._process.wait()

    def release(self) -> int:
        """End the process, close its pipes, and return its status. For the thread that runs."""
        if (process := self._process) is None:
            return 0
        process.kill()
        for pipe in filter(None, (process.stdin, process.stdout)):
            with suppress(OSError):
                pipe.close()
        return process.wait()

    def _running(self) -> "subprocess.Popen[bytes] | None":
        with self._lock:
            if self._stopped:
                return None
            if self._process is None or self._process.returncode is not None:
                self._process = subprocess.Popen(
                    [sys.executable, "-c", _START, *(Path(p).absolute() for p in sys.path)],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    # Ctrl-C is for the parent, which then ends its workers.
                    start_new_session=True,
                )
            return self._process


def _send(message: bytes, pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


@contextmanager
def pool(jobs: int) -> Iterator[Submit]:
    """Run tasks in up to `jobs` processes, which end with the block."""
    workers = [Worker() for _ in range(jobs)]
    queue: SimpleQueue[tuple[bytes, Future[bytes]] | None] = SimpleQueue()

    def feed(worker: Worker) -> None:
        for request, future in iter(queue.get, None):
            try:
                future.set_result(worker.run(request))
            except Exception as error:
                future.set_exception(error)
        worker.release()

    def submit(task: Task) -> Callable[[], Outcome]:
        future: Future[bytes] = Future()
        queue.put((packed(task), future))
        return lambda: _outcome(future)

    try:
        for worker in workers:
            # Python would wait at exit for an executor's threads, even if nobody reads on.
            threading.Thread(target=feed, args=(worker,), daemon=True).start()
        yield submit
    finally:
        for worker in workers:
            worker.stop()
            queue.put(None)


def _outcome(future: Future[bytes]) -> Outcome:
    # A wait without end would not notice a Ctrl-C that reached another thread.
    while not wait([future], timeout=0.2).done:
        pass
    return cast(Outcome, pickle.loads(future.result()))


def serve() -> None:
    """Be a worker, until the parent closes the pipe or dies."""
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # A rule may read or write, and must not reach the pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    requests: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(incoming))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    with suppress(BrokenPipeError):
        while True:
            _send(pickle.dumps(_perform_in(*pickle.loads(requests.get()))), outgoing)
    os._exit(0)


def _perform_in(folder: Path, task: Task) -> Outcome:
    if not os.path.lexists(path := folder / task.entry.path):
        return Outcome(
            failure=f"{path} is not found on {platform.node()}. "
            "Each worker needs the corpus at the same path."
        )
    # Another machine may lack the folder, which does no harm if the paths are absolute.
    with suppress(OSError):
        os.chdir(folder)
    return perform(task)

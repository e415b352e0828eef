"""An event loop that skips its waits, so that real sockets can be tested in simulated time."""

import asyncio
import selectors


class _Selector(selectors.PollSelector):
    """Unlike epoll, Linux's poll waits for bytes that are on their way through a pty."""

    def __init__(self):
        super().__init__()
        self.now = 1000.0
        self.jobs = 0

    def select(self, timeout=None):
        if timeout is None or (timeout and self.jobs):
            return super().select(None)  # Work on a thread takes no simulated time.
        # Before a long jump, give the kernel a moment to deliver what was just sent.
        ready = super().select(0.001 if timeout > 0.1 else 0)
        if not ready:
            self.now += timeout
        return ready


class VirtualTimeLoop(asyncio.SelectorEventLoop):
    def __init__(self):
        self._time = _Selector()
        super().__init__(self._time)

    def time(self):
        return self._time.now

    def run_in_executor(self, executor, func, *args):
        def finished(_):
            self._time.jobs -= 1

        self._time.jobs += 1
        job = super().run_in_executor(executor, func, *args)
        job.add_done_callback(finished)
        return job

    def stall(self, seconds):
        """Jump ahead, as if something had blocked the loop."""
        self._time.now += seconds


def run(coroutine):
    with asyncio.Runner(loop_factory=VirtualTimeLoop) as runner:
        return runner.run(coroutine)

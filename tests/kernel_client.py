"""A kernel under jupyter_client, with two definitions made."""

import contextlib
import itertools
import os
import signal
import time

import psutil
from conftest import SLOW
from jupyter_client import KernelManager


class Kernel:
    def __init__(self, manager):
        self.manager = manager
        self.client = manager.client()
        self.client.start_channels()
        self.client.wait_for_ready(30)
        self.process = psutil.Process(manager.provisioner.pid)

    def outputs(self, request):
        """What is published for a request, up to idle."""
        while True:
            message = self.client.get_iopub_msg(timeout=60)
            if message["parent_header"].get("msg_id") == request:
                if message["content"].get("execution_state") == "idle":
                    return
                yield message

    def reply(self, request):
        while True:
            message = self.client.get_shell_msg(timeout=60)
            if message["parent_header"]["msg_id"] == request:
                return message["content"]

    def run(self, code, **options):
        request = self.client.execute(code, **options)
        shown = [m["content"]["data"] for m in self.outputs(request) if m["msg_type"] == "display_data"]
        return self.reply(request), shown

    def start_slow(self, before=""):
        """Returns once the cell reports its progress."""
        request = self.client.execute(before + SLOW)
        next(m for m in self.outputs(request) if "display_id" in m["content"].get("transient", {}))
        return request

    def interrupt(self, how="message"):
        if how == "message":
            self.manager.interrupt_kernel()
        else:
            self.process.send_signal(signal.SIGINT)

    def lose_worker(self):
        request = self.start_slow()
        self.interrupt()
        assert self.reply(request)["ename"] == "Interrupted"

    def work_of(self, seconds):
        """An expression that takes at least this long here, and about twice as long at most; and its value."""
        self.run("g0(p) = p + 1")
        for depth in itertools.count(1):
            start = time.monotonic()
            self.run(f"g{depth}(p) = g{depth - 1}(g{depth - 1}(p)); g{depth}(0)")
            if time.monotonic() - start >= seconds:
                return f"g{depth}(0)", 2**depth

    def assert_remembers(self):
        assert self.run("f(a)")[1][0]["text/plain"] == "8"


@contextlib.contextmanager
def started(environment=None, **options):
    manager = KernelManager(kernel_name="curvetop", **options)
    manager.start_kernel(env={**os.environ, **(environment or {})})
    kernel = Kernel(manager)
    try:
        assert kernel.run("a = 1; f(x) = x^3; a = a + 1")[0]["status"] == "ok"
        yield kernel
        family = [kernel.process, *kernel.process.children()]
    finally:
        kernel.client.stop_channels()
        manager.shutdown_kernel()
    assert_gone(family)


def assert_gone(processes):
    def is_alive(process):
        with contextlib.suppress(psutil.NoSuchProcess):
            return process.status() != psutil.STATUS_ZOMBIE

    deadline = time.monotonic() + 20
    while any(map(is_alive, processes)) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not any(map(is_alive, processes))

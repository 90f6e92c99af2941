"""The Python package and its workers: interrupts, crashes, threads, forks, and the magic."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import curvetop
import nbformat
import psutil
import pytest
from conftest import SLOW
from jupyter_client.manager import start_new_kernel
from kernel_client import assert_gone


def python(script, **environment):
    done = subprocess.run(
        [sys.executable, "-W", "error", "-c", script], env={**os.environ, **environment}, text=True, capture_output=True
    )
    assert done.returncode == 0 and not done.stderr, done.stderr
    return done.stdout


def busy_worker(parent):
    """Waits until one of the workers of a process is computing."""
    workers = [child for child in parent.children() if child.cmdline()[-1:] == ["worker"]]
    before = {worker: worker.cpu_times().user for worker in workers}
    for _ in range(3000):
        for worker in workers:
            if worker.cpu_times().user > before[worker] + 0.1:
                return worker
        time.sleep(0.01)
    raise AssertionError("no worker is busy")


@pytest.mark.parametrize(
    ("stop", "kind"),
    [
        (lambda worker: os.kill(os.getpid(), signal.SIGINT), KeyboardInterrupt),
        (lambda worker: worker.send_signal(signal.SIGABRT), curvetop.WorkerError),
    ],
)
def test_python_goes_on_after_an_interrupt_or_a_crash(stop, kind):
    cubic, stopped = curvetop.curve("y^2 = x^3 - x"), []

    def meddle():
        stopped.append(busy_worker(psutil.Process()))
        stop(stopped[0])

    threading.Thread(target=meddle).start()
    with pytest.raises(kind):
        curvetop.topology(SLOW)
    assert_gone(stopped)
    assert cubic.topology().components == 2


@pytest.mark.parametrize(
    ("environment", "curve", "words"),
    [
        ({"CURVETOP_SECONDS": "1"}, SLOW, "limit of 1 s"),
        ({"CURVETOP_MEMORY_MB": "200"}, "(1000x + 999y + 1)^700", "out of memory"),
        ({"CURVETOP_MEMORY_MB": "much"}, "x", "must be a whole number"),
        ({"CURVETOP": "/no/such/program"}, "x", "cannot start"),
    ],
)
def test_a_lost_worker_says_why(environment, curve, words):
    script = f"import curvetop\ntry: curvetop.topology({curve!r})\nexcept curvetop.WorkerError as error: print(error)"
    assert words in python(script, **environment)


def ovals(count):
    return curvetop.topology(" ".join(f"(x^2 + y^2 - {k + 1})" for k in range(count)))


def test_threads_and_forks_get_their_own_answers():
    wanted = list(range(1, 9)) * 4
    assert ovals(1).components == 1
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert [answer.components for answer in pool.map(ovals, wanted)] == wanted
    with ThreadPoolExecutor(4) as pool:
        assert [answer.components for answer in pool.map(ovals, wanted)] == wanted


def test_it_needs_no_other_package_and_leaves_no_worker():
    script = """
import sys, psutil
sys.modules.update(dict.fromkeys(["sympy", "networkx", "IPython", "dask", "numpy", "anywidget"]))
import curvetop
(entry,) = curvetop.intersect("y = x^3 - 2", "y = 0")
low, high = entry.point[0].interval
assert low**3 < 2 < high**3 and entry.point[1] == 0 and abs(float(entry.point[0]) - 1.26) < 0.01
assert curvetop.parametrize("y = x^2").coordinates == ("t", "t^2")
assert "image/png" in curvetop.curve("y = x")._repr_mimebundle_()[0]
print(psutil.Process().children()[0].pid)
"""
    assert not psutil.pid_exists(int(python(script)))


def test_the_magic():
    manager, client = start_new_kernel(kernel_name="python3")

    def run(code, on_output=lambda output: None):
        outputs = []

        def hear(message):
            if message["msg_type"] in ("display_data", "execute_result", "error"):
                outputs.append(nbformat.v4.output_from_msg(message))
                on_output(outputs[-1])

        client.execute_interactive(code, output_hook=hear, timeout=60)
        return outputs

    try:
        assert run("%load_ext curvetop\nx = 1") == []
        picture, note = run("%%curvetop\na = 1; f(x) = x^3\ny^2 = f(x) - a x {x < 5}")
        assert "2 components" in picture.data["text/plain"] and "<svg" in picture.data["image/svg+xml"]
        assert note.data["text/plain"].startswith("Note:")
        (error,) = run("%%curvetop\na = a + 1\ny = sin(x)")
        assert "algebraic" in error.evalue and "y = sin(x)" in error.traceback[1] and len(error.traceback) == 3
        stopped = run(f"%%curvetop\n{SLOW}", lambda output: "data" in output and manager.interrupt_kernel())
        assert stopped[-1].ename == "KeyboardInterrupt"
        assert run("%curvetop f(a)")[0].data["text/plain"] == "8"
    finally:
        client.stop_channels()
        manager.shutdown_kernel()

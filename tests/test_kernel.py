"""The kernel through jupyter_client and pyzmq, under good and bad treatment."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import time
from xml.etree import ElementTree

import psutil
import pytest
import zmq
from conftest import PROGRAM, SLOW
from jupyter_client import KernelManager
from jupyter_client.connect import write_connection_file
from jupyter_client.session import Session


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


@pytest.fixture
def kernel():
    with started() as kernel:
        yield kernel


@pytest.fixture
def context():
    context = zmq.Context()
    yield context
    context.destroy(linger=0)


def connect(context, kernel, kind, channel, **options):
    socket = context.socket(kind)
    socket.rcvtimeo = 30_000
    for name, value in options.items():
        setattr(socket, name, value)
    socket.connect(f"tcp://127.0.0.1:{getattr(kernel.manager, channel + '_port')}")
    return socket


@pytest.mark.parametrize("how", ["message", "signal"])
def test_interrupt(kernel, how):
    request = kernel.start_slow("b = 5\n")
    if how == "message":
        kernel.manager.interrupt_kernel()
    else:
        kernel.process.send_signal(signal.SIGINT)
    assert kernel.reply(request)["ename"] == "Interrupted"
    assert kernel.run("f(a) + b")[1][0]["text/plain"] == "13"


def test_an_idle_interrupt_is_forgotten(kernel):
    kernel.manager.interrupt_kernel()
    time.sleep(0.2)
    kernel.assert_remembers()


def test_progress_is_updated_in_place_and_cleared(kernel, context):
    request = kernel.start_slow("1 + 1\n")
    update = next(kernel.outputs(request))
    assert update["msg_type"] == "update_display_data"
    assert update["content"]["data"]["text/plain"].endswith(" s)")
    heart = connect(context, kernel, zmq.REQ, "hb")
    heart.send(b"ping")
    assert heart.recv() == b"ping"
    kernel.manager.interrupt_kernel()
    rest = [m for m in kernel.outputs(request) if m["msg_type"] != "update_display_data"]
    assert [m["msg_type"] for m in rest] == ["clear_output", "display_data", "error"]
    assert rest[1]["content"]["data"]["text/plain"] == "2"


def test_a_killed_worker(kernel):
    request = kernel.start_slow()
    kernel.process.children()[0].kill()
    assert kernel.reply(request)["ename"] == "WorkerError"
    kernel.assert_remembers()
    idle = kernel.process.children()
    idle[0].kill()
    assert_gone(idle)
    time.sleep(0.2)
    kernel.assert_remembers()


@pytest.mark.parametrize(
    ("cap", "code", "error"),
    [
        ({"CURVETOP_MEMORY_MB": "200"}, "g = (1000x + 999y + 1)^700", "MemoryError"),
        ({"CURVETOP_SECONDS": "2"}, SLOW, "TimeoutError"),
    ],
)
def test_caps(cap, code, error):
    with started(cap) as kernel:
        assert kernel.run(code)[0]["ename"] == error
        kernel.assert_remembers()


def test_replaying_definitions_writes_no_file(kernel, tmp_path):
    kernel.run(f'done = export(y = x, "{tmp_path}/line.svg")')
    (tmp_path / "line.svg").unlink()
    request = kernel.start_slow()
    kernel.manager.interrupt_kernel()
    kernel.reply(request)
    kernel.assert_remembers()
    assert not list(tmp_path.iterdir())


def test_bad_messages_are_dropped(kernel, context):
    shell, session = connect(context, kernel, zmq.DEALER, "shell"), Session(key=kernel.manager.session.key)

    def frames(code, signer=session):
        return signer.serialize(signer.msg("execute_request", {"code": code, "silent": False}))

    def signed(*parts):
        return [b"<IDS|MSG>", session.sign(list(parts)), *parts]

    once = frames("a = a - 1")
    shouted = [once[0], once[1].upper(), *once[2:]]
    for message in [frames("a = 3"), once, once, shouted]:
        shell.send_multipart(message)
    for message in [
        frames("a = 0", Session(key=b"wrong")),
        frames("a = 0", Session(key=b"")),
        [*frames("1")[:-1], b'{"code": "a = 0"}'],
        frames("a = 0")[:4],
        frames("a = 0")[1:],
        [b""],
        signed(b"\xff", b"{}", b"{}", b"{}"),
        signed(b"[]", b"{}", b"{}", b"{}"),
        signed(b'{"msg_type": "execute_request"}', b"{}", b"{}", b"7"),
        signed(b'{"msg_type": "unheard_of_request"}', b"{}", b"{}", b"{}"),
    ]:
        shell.send_multipart(message)
    session.send(shell, "kernel_info_request", {})
    replies = [json.loads(shell.recv_multipart()[2])["msg_type"] for _ in range(3)]
    assert replies == ["execute_reply", "execute_reply", "kernel_info_reply"]
    kernel.assert_remembers()


def test_a_subscriber_that_stops_reading(kernel, context):
    stalled = connect(context, kernel, zmq.SUB, "iopub", rcvhwm=1, rcvbuf=1024, subscribe=b"")
    while not stalled.poll(100):
        kernel.run("1")
    for _ in range(20):
        assert kernel.run("1 #" + "-" * 2_000_000)[0]["status"] == "ok"
    kernel.assert_remembers()


def test_a_client_may_come_back_with_its_identity(kernel, context):
    session = Session(key=kernel.manager.session.key)
    for _ in range(5):
        shell = connect(context, kernel, zmq.DEALER, "shell", identity=b"tab")
        session.send(shell, "kernel_info_request", {})
        assert json.loads(shell.recv_multipart()[2])["msg_type"] == "kernel_info_reply"
        shell.close(linger=0)


def test_a_thousand_queued_cells(kernel):
    kernel.run("n = 0")
    requests = [kernel.client.execute("n = n + 1; n") for _ in range(1000)]
    shown = [m["content"]["data"]["text/plain"] for r in requests for m in kernel.outputs(r) if "data" in m["content"]]
    assert shown == [str(n) for n in range(1, 1001)]
    assert [kernel.reply(request)["execution_count"] for request in requests] == list(range(3, 1003))
    kernel.assert_remembers()


def test_an_error_aborts_only_what_is_queued(kernel):
    failing, queued = kernel.start_slow(), kernel.client.execute("a = 0")
    time.sleep(0.2)
    kernel.manager.interrupt_kernel()
    assert [kernel.reply(request)["status"] for request in (failing, queued)] == ["error", "aborted"]
    kernel.assert_remembers()


def test_silent_cells_and_history(kernel):
    reply, shown = kernel.run("1", silent=True)
    assert (reply["execution_count"], shown) == (1, [])
    assert kernel.run("2", store_history=False)[0]["execution_count"] == 1
    for code in ("genus(x = y)", "3", "genus(x = y)"):
        kernel.run(code)

    def history(**query):
        return [entry[1:] for entry in kernel.reply(kernel.client.history(**query))["history"]]

    assert history(hist_access_type="tail", n=1) == [[4, "genus(x = y)"]]
    assert history(hist_access_type="range", session=0, start=3, stop=4) == [[3, "3"]]
    assert history(hist_access_type="search", pattern="g?nus*", unique=True) == [[4, "genus(x = y)"]]


def test_help_and_errors(kernel):
    assert "Example" in kernel.reply(kernel.client.inspect("offset(y = x, ", 14))["data"]["text/plain"]
    kernel.run("C = param(t^2, t^3)")
    assert "rational plane curve of degree 3" in kernel.reply(kernel.client.inspect("C", 1))["data"]["text/plain"]
    assert kernel.reply(kernel.client.complete("𝑥 + C", 5))["cursor_start"] == 4
    assert "^^^^^^" in kernel.run("y = sin(x)")[0]["traceback"][-1]


def test_markup_stays_text(kernel):
    markup = "</text><script>alert(1)</script>&$x$"
    (picture,) = kernel.run(f'plot(y = x, title = "{markup}")')[1]
    assert set(picture) == {"text/plain", "image/svg+xml", "image/png"}
    elements = list(ElementTree.fromstring(picture["image/svg+xml"]).iter())
    assert markup in [(element.text or "").strip() for element in elements]
    assert not any("script" in element.tag or "id" in element.attrib for element in elements)
    (formula,) = kernel.run(f'["{markup}\\href{{a}}"]')[1]
    assert not any(sign in formula["text/latex"][1:-1] for sign in ("<", "$", "\\href"))


def test_restart_forgets(kernel):
    old = [kernel.process, *kernel.process.children()]
    kernel.manager.restart_kernel()
    kernel.client.wait_for_ready(30)
    assert_gone(old)
    assert "not defined" in kernel.run("a")[0]["evalue"]
    kernel.process = psutil.Process(kernel.manager.provisioner.pid)


def test_shutdown_in_the_middle_of_a_cell(kernel):
    kernel.start_slow()
    family = [kernel.process, *kernel.process.children()]
    assert kernel.client.shutdown(reply=True, timeout=30)["content"]["status"] == "ok"
    assert_gone(family)


def test_a_killed_kernel_takes_its_worker(kernel):
    kernel.start_slow()
    workers = kernel.process.children()
    kernel.process.kill()
    assert workers
    assert_gone(workers)


def test_the_kernel_ends_with_its_parent(tmp_path):
    file, _ = write_connection_file(str(tmp_path / "connection.json"), ip="127.0.0.1")
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as parent:
        kernel = subprocess.Popen([PROGRAM, "kernel", "-f", file], env={"JPY_PARENT_PID": str(parent.pid)})
        with pytest.raises(subprocess.TimeoutExpired):
            kernel.wait(1.5)
        parent.communicate(b"\n")
    assert kernel.wait(20) == 0


def test_ipc_and_no_key(tmp_path):
    with started(transport="ipc", ip=str(tmp_path / "k"), session=Session(key=b"")) as kernel:
        kernel.assert_remembers()

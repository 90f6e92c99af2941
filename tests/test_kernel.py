"""The kernel through jupyter_client and pyzmq, under good and bad treatment."""

import json
import os
import subprocess
import sys
import time
from datetime import timedelta
from xml.etree import ElementTree

import nbformat
import psutil
import pytest
import zmq
from conftest import PROGRAM, SLOW
from jupyter_client.connect import write_connection_file
from jupyter_client.session import Session
from kernel_client import assert_gone, started
from nbclient import NotebookClient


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
    kernel.interrupt(how)
    assert kernel.reply(request)["ename"] == "Interrupted"
    assert kernel.run("f(a) + b")[1][0]["text/plain"] == "13"


@pytest.mark.parametrize("how", ["message", "signal"])
def test_an_interrupt_just_after_a_request(kernel, how):
    for _ in range(100):
        request = kernel.client.execute(SLOW, stop_on_error=False)
        kernel.interrupt(how)
        assert kernel.reply(request)["ename"] == "Interrupted"
    kernel.assert_remembers()


@pytest.mark.parametrize("how", ["message", "signal"])
def test_an_interrupt_that_overtakes_its_request(kernel, how):
    request = kernel.client.session.msg("execute_request", {"code": SLOW, "silent": False})
    kernel.interrupt(how)
    time.sleep(0.05)
    kernel.client.shell_channel.send(request)
    assert kernel.reply(request["msg_id"])["ename"] == "Interrupted"


@pytest.mark.parametrize("how", ["message", "signal"])
def test_an_idle_interrupt_is_forgotten(kernel, how):
    for _ in range(50):
        kernel.interrupt(how)
        if how == "signal":
            # A signal has no date, so it counts as sent when the kernel takes it.
            kernel.reply(kernel.client.kernel_info())
        kernel.assert_remembers()


@pytest.mark.parametrize("hours", [-1, 1])
def test_a_client_whose_clock_is_wrong(kernel, hours):
    def send(code):
        request = kernel.client.session.msg("execute_request", {"code": code, "silent": False})
        request["header"]["date"] += timedelta(hours=hours)
        kernel.client.shell_channel.send(request)
        return request["msg_id"]

    kernel.interrupt()
    time.sleep(0.2)
    request = send(SLOW)
    assert any("transient" in m["content"] for m in kernel.outputs(request))
    kernel.interrupt()
    assert kernel.reply(request)["ename"] == "Interrupted"


def test_progress_is_updated_in_place_and_cleared(kernel, context):
    request = kernel.start_slow()
    update = next(kernel.outputs(request))
    assert update["msg_type"] == "update_display_data"
    assert update["content"]["data"]["text/plain"].endswith(" s)")
    heart = connect(context, kernel, zmq.REQ, "hb")
    heart.send(b"ping")
    assert heart.recv() == b"ping"
    kernel.interrupt()
    rest = [m["msg_type"] for m in kernel.outputs(request) if m["msg_type"] != "update_display_data"]
    assert rest == ["clear_output", "error"]


def test_progress_sends_no_output_again(kernel):
    request = kernel.start_slow("1 + 1\n")
    kernel.interrupt()
    *updates, error = kernel.outputs(request)
    assert {m["msg_type"] for m in updates} == {"update_display_data"} and error["msg_type"] == "error"
    assert updates[-1]["content"]["data"] == {}


def test_a_batch_run_saves_no_trace_of_progress():
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code) for code in (SLOW, f"1; {SLOW}")])
    client = NotebookClient(notebook, kernel_name="curvetop", allow_errors=True)
    cells = client.execute(env={**os.environ, "CURVETOP_SECONDS": "2"}).cells
    assert [[output.output_type for output in cell.outputs] for cell in cells] == [["error"], ["display_data", "error"]]


def test_restoring_shows_and_waits_until_it_is_needed(kernel):
    work, value = kernel.work_of(0.5)
    kernel.run(f"heavy = ({' + '.join([work] * 7)})/7; b = a + 1; a = 7")
    kernel.lose_worker()
    assert kernel.reply(kernel.client.complete("hea", 3))["matches"] == ["heavy"]
    assert f"the number {value}" in kernel.reply(kernel.client.inspect("heavy", 1))["data"]["text/plain"]
    assert kernel.run("3ab")[1][-1]["text/plain"] == "63"
    progress, result = kernel.run("heavy")[1]
    assert progress["text/plain"].startswith("restoring heavy: ") and result["text/plain"] == str(value)


def test_restoring_does_not_count_against_the_cap():
    with started({"CURVETOP_SECONDS": "2"}) as kernel:
        work, value = kernel.work_of(0.2)
        names = [f"d_{k}" for k in range(20)]
        for name in names:
            assert kernel.run(f"{name} = {work}")[0]["status"] == "ok"
        assert kernel.run(SLOW)[0]["ename"] == "TimeoutError"
        assert kernel.run("1 + 1")[1][-1]["text/plain"] == "2"
        assert kernel.run(" + ".join(names[1:]))[1][-1]["text/plain"] == str(19 * value)
        assert kernel.run(f"{names[0]}; {SLOW}")[0]["ename"] == "TimeoutError"


def test_user_expressions(kernel):
    asked = {"value": "f(b)", "picture": "y = x", "wrong": "1/0", "definition": "a = 0", "two": "1; 2", "none": ""}
    reply, shown = kernel.run("b = 3", user_expressions=asked)
    answers = reply["user_expressions"]
    assert (reply["status"], shown) == ("ok", [])
    assert [answers[key]["status"] for key in asked] == ["ok", "ok", "error", "error", "error", "error"]
    assert answers["value"]["data"]["text/plain"] == "27" and "image/png" in answers["picture"]["data"]
    assert answers["wrong"]["evalue"] == "division by zero"
    assert kernel.run("q", user_expressions={"one": "1"})[0]["user_expressions"]["one"]["status"] == "error"
    request = kernel.client.execute("", silent=True, user_expressions={"one": SLOW, "two": SLOW})
    time.sleep(0.2)
    kernel.interrupt()
    reply = kernel.reply(request)
    errors = [answer["ename"] for answer in reply["user_expressions"].values()]
    assert errors == ["Interrupted", "Interrupted"]
    kernel.assert_remembers()


@pytest.mark.parametrize(
    ("code", "kinds"),
    [
        ("(x + y + z + 1)^40", {"text/plain"}),
        ("[9^4000, 8^4000, 7^4000]", {"text/plain"}),
        ("components(y = (x + 9^200)^12)", {"text/plain", "text/html", "text/latex"}),
        ("singularities(grid)", {"text/plain", "text/html", "text/latex"}),
    ],
)
def test_long_output_is_cut_and_export_writes_it(kernel, tmp_path, code, kinds):
    setting = "grid = " + "".join(f"(x - {k})(y - {k})" for k in range(11))
    kernel.run(setting)
    cut = [data for data in kernel.run(code)[1] if "image/png" not in data][-1]
    assert set(cut) == kinds and len(json.dumps(cut)) < 50_000
    assert all("This output is cut" in text for text in cut.values())
    if "text/html" in cut:
        assert [part.tag for part in ElementTree.fromstring(f"<div>{cut['text/html']}</div>")] == ["table", "p"]
    advice = cut["text/plain"].rpartition(": ")[2]
    assert kernel.run(advice.replace("whole.txt", f"{tmp_path}/whole.txt"))[0]["status"] == "ok"
    whole = subprocess.check_output([PROGRAM, "eval", f"{setting}; {code}"], text=True)
    assert (tmp_path / "whole.txt").read_text() == whole and "…" not in whole and "is cut" not in whole


def test_a_long_error_is_cut(kernel):
    reply, _ = kernel.run("sin((t + 1)^400)")
    assert reply["evalue"].endswith("(this message is cut)") and len(json.dumps(reply)) < 20_000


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


def test_restoring_writes_no_file(kernel, tmp_path):
    kernel.run(f'done = export(y = x, "{tmp_path}/line.svg")')
    (tmp_path / "line.svg").unlink()
    kernel.lose_worker()
    assert kernel.run("done")[1][0]["text/plain"].startswith("wrote")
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
    assert kernel.reply(failing)["execution_count"] == 2
    assert kernel.reply(queued) == {"status": "aborted"}
    assert kernel.run("1")[0]["execution_count"] == 3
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


def test_a_character_that_the_font_lacks_gets_a_note(kernel):
    picture, note = kernel.run('plot(y = x, title = "曲")')[1]
    assert "image/png" in picture and "U+66F2" in note["text/plain"]


def test_markup_stays_text(kernel):
    markup = "</text><script>alert(1)</script>&$x$"
    (picture,) = kernel.run(f'plot(y = x, title = "{markup}")')[1]
    assert set(picture) == {"text/plain", "image/svg+xml", "image/png", "application/pdf"}
    elements = list(ElementTree.fromstring(picture["image/svg+xml"]).iter())
    assert markup.removesuffix("$x$") in [(element.text or "").strip() for element in elements]
    assert not any("script" in element.tag or "id" in element.attrib for element in elements)
    (formula,) = kernel.run(f'["{markup}\\href{{a}}"]')[1]
    assert not any(sign in formula["text/latex"][1:-1].replace("{\\$}", "") for sign in ("<", "$", "\\href"))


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

"""Live pictures through the widget protocol, as a front end speaks it."""

from fractions import Fraction

import pytest
from conftest import SLOW
from kernel_client import started

VIEW = "application/vnd.jupyter.widget-view+json"


class Widget:
    def __init__(self, kernel, code):
        self.kernel = kernel
        request = kernel.client.execute(code, allow_stdin=True)
        messages = list(kernel.outputs(request))
        assert kernel.reply(request)["status"] == "ok"
        (opened,) = (message for message in messages if message["msg_type"] == "comm_open")
        assert opened["metadata"] == {"version": "2.1.0"}
        self.shown = [message["content"]["data"] for message in messages if message["msg_type"] == "display_data"]
        self.id, self.setup = opened["content"]["comm_id"], opened["content"]["data"]["state"]["setup"]

    def send(self, data, kind="comm_msg"):
        client = self.kernel.client
        client.shell_channel.send(client.session.msg(kind, {"comm_id": self.id, "data": data}))

    def ask(self, *labels, **more):
        sliders = zip(self.setup["sliders"], labels, strict=True)
        stops = [[stop["label"] for stop in slider["stops"]].index(label) for slider, label in sliders]
        wish = {"id": 1, "stops": stops, "window": self.setup["home"], "shift": [0, 0, 0], "scale": 1, "exact": False}
        self.send({"method": "custom", "content": wish | more})

    def data(self):
        while (message := self.kernel.client.get_iopub_msg(timeout=60))["msg_type"] != "comm_msg":
            pass
        return message["content"]["data"]

    def frame(self, *labels, **more):
        self.ask(*labels, **more)
        return self.data()["content"]["frame"]


@pytest.fixture
def kernel():
    with started() as own:
        yield own


def test_the_still_picture_has_an_output_of_its_own(kernel):
    widget = Widget(kernel, "explore(x^2 + y^2 = c)")
    still, live = widget.shown
    assert "image/png" in still and live[VIEW]["model_id"] == widget.id
    assert kernel.run("explore(x^2 + y^2 = c)", allow_stdin=False)[1] == [still]


def test_a_critical_value_is_exact(kernel):
    widget = Widget(kernel, "explore(y^2 = x^3 - 2x + c)")
    low, high = (stop["label"] for stop in widget.setup["sliders"][0]["stops"] if stop["change"] is not None)
    assert "isolated point" in widget.frame(low)["caption"]
    (mark,) = widget.frame(high, exact=True)["marks"]
    assert (mark["name"], mark["coordinates"]) == ("node", ["x = sqrt(6)/3", "y = 0"])


def test_a_frame_sees_the_definitions_of_its_cell(kernel):
    widget = Widget(kernel, "g(x) = a + b x^2; explore(y^2 = g(x))")
    kernel.run("a = 0; g(x) = 1")
    kernel.lose_worker()
    assert widget.frame("-1")["caption"] == "1 component"
    assert Widget(kernel, "explore(y^2 = a + b x^2)").frame("-1")["caption"] == "1 component, 1 isolated point"


def test_a_move_is_relative_to_the_window(kernel):
    widget = Widget(kernel, "explore(y = x, x = 0..4, y = 0..2)")
    window = widget.frame(shift=[1, -1, 0], scale=0.5)["window"]
    assert [[Fraction(end) for end in side] for side in window] == [[3, 5], [-0.5, 0.5]]


def test_a_slow_frame_holds_up_nothing_and_gives_way(kernel):
    widget = Widget(kernel, f"explore((a - 1/4) ({SLOW.replace('= 5', '')}) + y = 5, a = 0..1/2, x = -1..1)")
    widget.ask("0.5", id=1)
    kernel.assert_remembers()
    widget.ask("0.4", id=2)
    widget.ask("0.25", id=3)
    reply = widget.data()["content"]
    assert (reply["id"], reply["frame"]["caption"]) == (3, "1 component, 2 branches to infinity")
    kernel.assert_remembers()


def test_a_frame_comes_while_a_cell_runs(kernel):
    widget = Widget(kernel, "explore(x^2 + y^2 = c)")
    request = kernel.start_slow()
    assert widget.frame("-1")["caption"] == "no real points"
    kernel.interrupt()
    assert kernel.reply(request)["ename"] == "Interrupted"


def test_a_reloaded_page_finds_the_last_frame(kernel):
    widget = Widget(kernel, "explore(x^2 + y^2 = c)")
    widget.frame("0")
    assert list(kernel.reply(kernel.client.comm_info("jupyter.widget"))["comms"]) == [widget.id]
    widget.send({"method": "request_state"})
    assert widget.data()["state"]["setup"]["frame"]["caption"] == "1 component, 1 isolated point"
    widget.send({}, "comm_close")
    assert kernel.reply(kernel.client.comm_info())["comms"] == {}


@pytest.mark.parametrize(
    "bad", [{"stops": [9999]}, {"stops": []}, {"scale": 0}, {"scale": "x"}, {"window": [["a", "1"]]}]
)
def test_a_bad_request_gets_an_error(kernel, bad):
    widget = Widget(kernel, "explore(y = 1/c)")
    widget.ask("1", **bad)
    assert widget.data()["content"]["error"]
    widget.ask("0")
    assert widget.data()["content"]["error"] == "division by zero"
    assert widget.frame("1")["lines"]

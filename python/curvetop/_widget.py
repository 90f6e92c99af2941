"""Live pictures, with the kernel's viewer."""

from __future__ import annotations

import functools
import json
import threading
from typing import Any

from ._results import Result
from ._worker import Error, Worker, ask


@functools.cache
def _widget_class(viewer: str) -> Any:
    import anywidget
    import traitlets

    return type("Viewer", (anywidget.AnyWidget,), {"_esm": viewer, "setup": traitlets.Dict().tag(sync=True)})


class _Studio:
    """Draws the frames of one picture in a worker of its own, off the thread that runs cells."""

    def __init__(self, statement: str, definitions: list[Any]) -> None:
        self.statement = statement
        self.worker = Worker(definitions)
        self.lock = threading.Lock()
        self.latest: object = None

    def hear(self, widget: Any, message: dict[str, Any], buffers: object) -> None:
        self.latest = message
        threading.Thread(target=self.answer, args=(widget, message), daemon=True).start()

    def answer(self, widget: Any, message: dict[str, Any]) -> None:
        with self.lock:
            if message is not self.latest:
                return
            reply = {"viewer": message["viewer"], "id": message["id"]}
            try:
                widget.send({**reply, "frame": self.frame(widget.setup["sliders"], message)})
            except Error as error:
                widget.send({**reply, "error": str(error)})

    def frame(self, sliders: list[Any], message: dict[str, Any]) -> Any:
        stops = [slider["stops"][index] for slider, index in zip(sliders, message["stops"])]
        order = {
            "statement": self.statement,
            "known": len(self.worker.definitions),
            "wish": {**message, "stops": stops},
        }
        return self.worker.collect("Frame", json.dumps(order))["Display"][0]


def display_output(output: dict[str, Any]) -> None:
    from IPython.display import display

    display(output["data"], raw=True, metadata=output["metadata"])


def display_live(live: dict[str, Any], definitions: list[Any]) -> None:
    """It follows the still picture, which stays if anywidget is missing."""
    from IPython.display import display

    try:
        widget = _widget_class(live["viewer"])(setup=live["setup"])
    except ImportError:
        return
    widget.on_msg(_Studio(live["statement"], definitions).hear)
    display(widget)


class Exploration(Result, types=["exploration"]):
    def _ipython_display_(self) -> None:
        reports = ask("Expression", self.source)
        for output in reports["Display"]:
            display_output(output)
        display_live(reports["Live"][0], [])

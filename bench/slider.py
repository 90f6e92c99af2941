"""From a slider's message to the kernel's frame, as a front end sees it."""

import os
import statistics
import subprocess
import tempfile
import time
from typing import Any

from jupyter_client.manager import start_new_kernel
from timing import PROGRAM, Options, header, row

CASES = {
    "a cubic": "explore(y^2 = x^3 + a x + 1)",
    "Cassini's quartic": "explore(((x - 1)^2 + y^2)((x + 1)^2 + y^2) = b)",
    "a quartic with four ovals": "explore((x^2 + 4y^2 - 4)(4x^2 + y^2 - 4) = a)",
    "a mixed quartic": "explore(x^4 + 2x^3 y - 3x^2 y^2 + x y^3 + 2y^4 - x^3 + 3x y^2 - 4x^2 - 5y^2 + x - 2y = a)",
}


def milliseconds(script: str, limit: float) -> list[float]:
    """For a move to each stop of the slider."""
    manager, client = start_new_kernel(kernel_name="curvetop")

    def next_of(kind: str) -> Any:
        while (message := client.get_iopub_msg(timeout=limit))["msg_type"] != kind:
            pass
        return message["content"]

    try:
        client.execute(script, allow_stdin=True)
        opened, times = next_of("comm_open"), []
        setup = opened["data"]["state"]["setup"]
        for stop in range(len(setup["sliders"][0]["stops"])):
            wish = {"id": stop, "stops": [stop], "window": setup["home"], "shift": [0, 0], "scale": 1, "exact": False}
            content = {"comm_id": opened["comm_id"], "data": {"method": "custom", "content": wish}}
            start = time.perf_counter()
            client.shell_channel.send(client.session.msg("comm_msg", content))
            if "frame" in next_of("comm_msg")["data"]["content"]:
                times.append(1000 * (time.perf_counter() - start))
        return times
    finally:
        client.stop_channels()
        manager.shutdown_kernel()


def table(options: Options) -> None:
    header("Curve", "Frames", "Median ms", "Slowest ms")
    with tempfile.TemporaryDirectory() as prefix:
        subprocess.run([PROGRAM, "install", "--prefix", prefix], check=True, capture_output=True)
        os.environ["JUPYTER_PATH"] = f"{prefix}/share/jupyter"
        for name, script in options.chosen(CASES):
            times = milliseconds(script, options.limit)
            row(name, len(times), f"{statistics.median(times):.1f}", f"{max(times):.0f}")

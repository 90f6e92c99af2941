"""Start-up and memory beside ipykernel, and a class of kernels that run the tour at once."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version

import psutil
import zmq
from jupyter_client.connect import write_connection_file
from jupyter_client.manager import start_new_kernel
from jupyter_client.session import Session
from timing import PROGRAM, ROOT, Options, header, row

LAUNCHES = 5


def ready_and_idle(command: list[str]) -> list[float]:
    """Milliseconds from launch to the first kernel_info_reply; then the memory before and after a cell."""

    def megabytes() -> list[float]:
        time.sleep(1)
        family = [member.memory_full_info() for member in [process, *process.children()]]
        return [sum(info.rss for info in family) / 1e6, sum(info.pss for info in family) / 1e6]

    with tempfile.TemporaryDirectory() as folder, zmq.Context() as context, context.socket(zmq.DEALER) as shell:
        file, connection = write_connection_file(f"{folder}/connection.json", ip="127.0.0.1", key=b"key")
        session = Session(key=b"key")
        # By default a client tries to connect only every 100 to 200 ms, which would be all that is measured.
        shell.setsockopt(zmq.RECONNECT_IVL, 1)
        start = time.perf_counter()
        process = psutil.Popen([*command, "-f", file], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        shell.connect(f"tcp://127.0.0.1:{connection['shell_port']}")
        session.send(shell, "kernel_info_request", {})
        shell.recv_multipart()
        figures = [1000 * (time.perf_counter() - start), *megabytes()]
        session.send(shell, "execute_request", {"code": "1 + 1", "silent": False})
        shell.recv_multipart()
        figures += megabytes()
        process.kill()
        process.wait()
    return figures


def tours(count: int) -> None:
    subprocess.run([PROGRAM, "install", "--sys-prefix"], check=True, capture_output=True)
    tour = json.loads((ROOT / "notebooks/tour.ipynb").read_text())
    cells = ["".join(cell["source"]) for cell in tour["cells"] if cell["cell_type"] == "code"]
    started = [start_new_kernel(kernel_name="curvetop") for _ in range(count)]

    def run_tour(index: int) -> bool:
        client = started[index][1]
        replies = [client.execute_interactive(code, output_hook=lambda _: None) for code in cells]
        return all(reply["content"]["status"] == "ok" for reply in replies)

    start = time.perf_counter()
    with ThreadPoolExecutor(len(started)) as pool:
        finished = sum(pool.map(run_tour, range(len(started))))
    seconds = time.perf_counter() - start
    resident = sum(member.memory_info().rss for member in psutil.Process().children(recursive=True))
    header("Kernels at once", "Tours finished", "s", "MB RSS in all")
    row(count, finished, f"{seconds:.1f}", f"{resident / 1e6:.0f}")
    for manager, _ in started:
        manager.shutdown_kernel(now=True)


def table(options: Options) -> None:
    commands = {
        "curvetop": [PROGRAM, "kernel"],
        f"ipykernel {version('ipykernel')}": [sys.executable, "-m", "ipykernel"],
    }
    header("Kernel", "Ready, ms", "Fresh, MB RSS", "Fresh, MB PSS", "After a cell, MB RSS", "After a cell, MB PSS")
    for name, command in options.chosen(commands):
        columns = zip(*(ready_and_idle(command) for _ in range(LAUNCHES)), strict=True)
        row(name, *(f"{statistics.median(column):.1f}" for column in columns))
    tours(options.kernels)

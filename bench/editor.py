"""Time the language server on texts that are costly to read: from an edit to its first diagnostics."""

import json
import statistics
import subprocess
import time
from typing import Any

from timing import PROGRAM, Options, header, row

DOCUMENT = {"uri": "file:///bench.curve"}
RUNS = 5

TEXTS = {
    "a lesson of 100 lines": "\n".join(f"C_{k} = curve(y^2 = x^3 + {k}x + 1)" for k in range(100)),
    "a Lissajous curve": "param(cos(200t), sin(201t))",
    "300 of them": "\n".join(f"param(cos(200t) + {k}, sin(201t))" for k in range(300)),
    "a sum of 300 fractions": " + ".join(f"1/(x^2 + {k}y + z^3 + t s)" for k in range(300)),
    "2,000 numbers of 100,000 digits": "\n".join(["1e99999"] * 2000),
    "2^40 calls": "f0(p) = p\n" + "".join(f"f{k + 1}(p) = f{k}(f{k}(p))\n" for k in range(40)) + "f40(1)",
    "a range of 10^9 turns": "param(cos(t), sin(3t), t = 0..2000000000pi)",
    "20,000 unknown words": "\n".join(["ab" * 32] * 20_000),
    "50,000 definitions, 1 MB": "a_0 = 0\n" + "\n".join(f"a_{k + 1} = a_{k} + 1" for k in range(50_000)),
    "one sum of 9 MB": " + ".join(["x y"] * 1_500_000),
}


class Server:
    def __init__(self) -> None:
        self.process = subprocess.Popen([PROGRAM, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.ask("initialize", {"capabilities": {}})

    def send(self, message: dict[str, Any]) -> float:
        """Returns the time at which it began to write."""
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        start = time.perf_counter()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.process.stdin.flush()
        return start

    def receive(self) -> Any:
        assert self.process.stdout
        length = int(self.process.stdout.readline().split()[1])
        return json.loads(self.process.stdout.read(2 + length))

    def ask(self, method: str, params: object) -> None:
        self.send({"id": 1, "method": method, "params": params})
        while "id" not in self.receive():
            pass

    def close(self) -> None:
        self.ask("shutdown", None)
        self.send({"method": "exit"})
        self.process.wait()


def milliseconds(text: str) -> tuple[float, float]:
    """To the first diagnostics, and to an answer that waits for the whole text."""
    server = Server()
    start = server.send({"method": "textDocument/didOpen", "params": {"textDocument": {**DOCUMENT, "text": text}}})
    server.receive()
    first = time.perf_counter()
    server.ask("textDocument/definition", {"textDocument": DOCUMENT})
    whole = time.perf_counter()
    server.close()
    return 1000 * (first - start), 1000 * (whole - start)


def table(options: Options) -> None:
    header("Text", "Diagnostics, median ms", "Slowest ms", "Whole text, median ms")
    for name, text in options.chosen(TEXTS):
        first, whole = zip(*(milliseconds(text) for _ in range(RUNS)), strict=True)
        row(name, *(f"{figure:,.0f}" for figure in (statistics.median(first), max(first), statistics.median(whole))))

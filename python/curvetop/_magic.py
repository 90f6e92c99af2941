"""The magic %%curvetop, which runs a cell of the language. Its definitions last from one cell to the next."""

from __future__ import annotations

from typing import Any

from ._widget import display_live, display_output
from ._worker import Error, Worker


class _Cell:
    """Shows what the worker reports."""

    def __init__(self, worker: Worker) -> None:
        self.worker = worker
        self.progress: Any = None

    def hear(self, kind: str, content: Any) -> None:
        from IPython.display import display

        if kind == "Progress" and self.progress is None:
            self.progress = display({"text/plain": content}, raw=True, display_id=True)
        elif kind == "Progress":
            self.progress.update({"text/plain": content}, raw=True)
        elif kind == "Display":
            self.clear_progress()
            display_output(content)
        elif kind == "Live":
            display_live(content, self.worker.definitions)

    def clear_progress(self) -> None:
        if self.progress is not None:
            self.progress.update({"text/plain": ""}, raw=True)
        self.progress = None


def load_ipython_extension(shell: Any) -> None:
    from IPython.core.magic import no_var_expand

    worker = Worker()

    def curvetop(line: str, cell: str = "") -> None:
        """Runs a line or a cell in the language of curvetop."""
        shown = _Cell(worker)
        try:
            worker.run("Cell", f"{line}\n{cell}" if line else cell, shown.hear)
        except Error as error:
            # IPython then prints the kernel's lines, in place of a traceback through this package.
            lines = getattr(error, "lines", [f"error: {error}. Earlier definitions are kept."])
            vars(error)["_render_traceback_"] = lambda: lines
            raise
        finally:
            shown.clear_progress()

    shell.register_magic_function(no_var_expand(curvetop), "line_cell")

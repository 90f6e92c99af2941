"""Tells papermill how to write parameters for curvetop, so that it needs no `--language python`.

papermill has no entry point for languages, so it loads this module as that of an engine, which is its usual one.
"""

from papermill.engines import NBClientEngine as Engine
from papermill.translators import PythonTranslator, papermill_translators

__all__ = ["Engine"]


class Translator(PythonTranslator):  # type: ignore[misc]
    @classmethod
    def translate_bool(cls, val: bool) -> str:
        return "true" if val else "false"


papermill_translators.register("curvetop", Translator)

"""What every result has: fields that are read from its JSON document, a picture, and a pickle."""

from __future__ import annotations

import html
import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import Any, ClassVar, Generic, TypeVar, overload

from ._worker import ask
from ._writing import Written, call, quoted

T = TypeVar("T")

#: Of what a pickle holds. Pickles also name `restore` and the kinds of Record, so those stay where they are.
FORMAT = "curvetop.result/1"


class Field(Generic[T]):
    """An attribute that is read from the document's field of the same name, when it is first asked for."""

    def __init__(self, read: Callable[[Any], T]) -> None:
        self.read = read

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, record: Record, owner: type | None = None) -> T:
        if record is None:
            return self
        if self.name not in record.document:
            raise AttributeError(f"this {record.document.get('type', 'entry')} has no {self.name}")
        value = record.__dict__[self.name] = self.read(record.document[self.name])
        return value


def each(read: Callable[[Any], T]) -> Callable[[Any], list[T]]:
    return lambda entries: [read(entry) for entry in entries]


def tuple_of(read: Callable[[Any], T]) -> Callable[[Any], tuple[T, ...]]:
    return lambda entries: tuple(map(read, entries))


def optional(read: Callable[[Any], T]) -> Callable[[Any], T | None]:
    return lambda value: None if value is None else read(value)


class Record:
    """A JSON object, with attributes."""

    def __init__(self, document: dict[str, Any]) -> None:
        #: As `curvetop run --json` prints it.
        self.document = document

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.document,)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.__reduce__() == other.__reduce__()

    def __repr__(self) -> str:
        names = (name for name in self.document if isinstance(vars(type(self)).get(name), Field))
        return f"{type(self).__name__}({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"


def export(value: object, path: str | os.PathLike[str]) -> None:
    """Writes a file, whose ending names the format: .svg, .png, .pdf, .tex, .html, .json, .obj or .txt."""
    # The worker does not follow Python from one directory to another.
    whole_path = quoted(os.path.abspath(os.path.expanduser(path)))
    (report,) = ask("Brief", call("export", [value, whole_path], {}))["Display"]
    for note in report["text"].split("\nNote: ")[1:]:
        warnings.warn(note, stacklevel=2)


class Result(Record, Written):
    """What a built-in gives. It holds nothing of the worker's: a picture or a further question is computed from
    `source`, by whichever worker is at hand."""

    _classes: ClassVar[dict[str, type[Result]]] = {}

    text = Field(str)
    export = export

    def __init_subclass__(cls, types: Sequence[str] = ()) -> None:
        Result._classes.update(dict.fromkeys(types, cls))

    def __init__(self, source: str, document: dict[str, Any]) -> None:
        super().__init__(document)
        self.source = source

    @property
    def notes(self) -> list[str]:
        """What you should know about how the input was read, such as a rounding."""
        return list(self.document.get("notes", []))

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (FORMAT, self.source, self.document)

    def __hash__(self) -> int:
        return hash(self.source)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.text if len(self.text) <= 200 else self.text[:200] + ' …'}>"

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> tuple[Any, Any]:
        return bundle(ask("Expression", self.source)["Display"])


class Listing(Result, Sequence[T]):
    """A result that is also the list of its entries."""

    def _entries(self) -> list[T]:
        raise NotImplementedError

    def __len__(self) -> int:
        return len(self._entries())

    def __iter__(self) -> Iterator[T]:
        return iter(self._entries())

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> list[T]: ...
    def __getitem__(self, index: int | slice) -> T | list[T]:
        return self._entries()[index]


def restore(format: str, source: str, document: dict[str, Any]) -> Any:
    if format != FORMAT:
        raise ValueError(f"this result was stored as {format}, by a newer curvetop")
    return Result._classes.get(document["type"], Result)(source, document)


def bundle(outputs: list[Any]) -> tuple[Any, Any]:
    """The data and metadata of several outputs as one. HTML holds them all, so that no table or note is lost."""
    if len(outputs) == 1:
        return outputs[0]["data"], outputs[0]["metadata"]
    pictures = [output for output in outputs if "image/png" in output["data"]]
    picture = pictures[0] if pictures else {"data": {}, "metadata": {}}
    text = "\n".join(output["data"]["text/plain"] for output in outputs)
    return {**picture["data"], "text/plain": text, "text/html": "".join(map(_html, outputs))}, picture["metadata"]


def _html(output: Any) -> str:
    data = output["data"]
    text = html.escape(data["text/plain"])
    if "image/png" in data:
        width = output["metadata"]["image/png"]["width"]
        return f'<p><img src="data:image/png;base64,{data["image/png"]}" width="{width:.0f}" alt="{text}"></p>'
    if "text/html" in data:
        return str(data["text/html"])
    if "text/latex" in data:
        return f"<p>{html.escape(data['text/latex'])}</p>"
    # Mathematics is not typeset in a pre.
    return f"<pre>{text}</pre>"

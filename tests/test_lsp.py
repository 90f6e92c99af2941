"""The language server through pygls's client, which checks each answer against the protocol's types."""

import asyncio
import contextlib
import subprocess

import psutil
import pytest
from conftest import PROGRAM, SLOW
from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException, JsonRpcInvalidRequest
from pygls.lsp.client import LanguageClient

FILE = "file:///lesson.curve"
LISSAJOUS = "param(cos(200t), sin(201t))"


class Editor(LanguageClient):
    def __init__(self):
        super().__init__("editor", "1")
        self.published = asyncio.Queue()

        @self.feature(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def collect(params):
            self.published.put_nowait(params)

    async def diagnostics(self, counts):
        """Waits until each document has so many. On a busy machine the first to come are not all."""
        found = {}
        while {uri: len(errors) for uri, errors in found.items()} != counts:
            params = await self.published.get()
            found[params.uri] = list(params.diagnostics)
        return found

    async def open(self, text, errors=0):
        self.text_document_did_open(lsp.DidOpenTextDocumentParams(item(FILE, text)))
        await self.symbols()
        return (await self.diagnostics({FILE: errors}))[FILE]

    def type(self, text):
        change = lsp.TextDocumentContentChangeWholeDocument(text)
        params = lsp.DidChangeTextDocumentParams(lsp.VersionedTextDocumentIdentifier(2, FILE), [change])
        self.text_document_did_change(params)

    async def symbols(self):
        """The answer comes when the whole text has been read."""
        params = lsp.DocumentSymbolParams(lsp.TextDocumentIdentifier(FILE))
        return {symbol.name: symbol.detail for symbol in await self.text_document_document_symbol_async(params)}


def with_editor(test):
    async def session():
        editor = Editor()
        await editor.start_io(PROGRAM, "lsp")
        await editor.initialize_async(lsp.InitializeParams(lsp.ClientCapabilities()))
        editor.initialized(lsp.InitializedParams())
        try:
            await test(editor)
        finally:
            with contextlib.suppress(JsonRpcInvalidRequest):
                await editor.shutdown_async(None)
            editor.exit(None)
            await editor.stop()

    return lambda: asyncio.run(asyncio.wait_for(session(), 60))


def item(uri, text):
    return lsp.TextDocumentItem(uri, "curvetop", 1, text)


def at(line, character, uri=FILE):
    return {"text_document": lsp.TextDocumentIdentifier(uri), "position": lsp.Position(line, character)}


def place(found):
    return found.range.start.line, found.range.start.character, found.range.end.character


@with_editor
async def test_diagnostics_and_fixes(editor):
    # As jupyterlab-lsp joins cells. The first letter of line 3 is two UTF-16 units.
    errors = await editor.open("C = curve((x - y)\n\n\n𝑦 = 0,5x\r\n\n\ntopolgy(C)\ngenus(C)\nz = x^2", 4)
    assert [place(error) for error in errors] == [(0, 9, 10), (3, 5, 8), (6, 0, 7), (8, 0, 7)]
    fixes = []
    for error in errors:
        params = lsp.CodeActionParams(lsp.TextDocumentIdentifier(FILE), error.range, lsp.CodeActionContext([error]))
        fixes += [action.edit.changes[FILE][0] for action in await editor.text_document_code_action_async(params)]
    assert [(place(fix), fix.new_text) for fix in fixes] == [
        ((0, 17, 17), ")"),
        ((3, 6, 7), "."),
        ((6, 0, 7), "topology"),
    ]
    said = [error.message.partition("\nFix: ")[2] for error in errors]
    assert said == ["Insert )", 'Replace "," with "."', 'Replace "topolgy" with "topology"', ""]


@with_editor
async def test_a_claim_is_judged_only_if_that_is_quick(editor):
    lines = ["a = 1; C = curve(y = x^2)", "assert(genus(C) = 5); assert(C = (y = x)); assert(count([a]) > 3)"]
    errors = await editor.open("\n".join([*lines, "assert(a = 1)", "assert(a = 2)", "assert(genus(C) = b)"]), 2)
    assert [place(error) for error in errors] == [(3, 7, 12), (4, 18, 19)]
    assert errors[0].message == "assertion failed: a is 1, not 2"


@with_editor
async def test_written_forms_have_no_false_errors(editor):
    lines = [
        "R = |x| + |y| < 1, x y > 0",
        "C = curve(p^2 + q^2 = 1)",
        "y = \\sqrt[3]{x} {0 <= x <= 1}",
        "x = cos(u)",
        "y = sin(u)^3",
        "u = 0..pi",
        "r^2 = cos(2θ)",
        "plot([R, (t, t^2)], t = 0..1)",
        "y^2 = x^3 + a x",
    ]
    (error,) = await editor.open("\n".join(lines), 1)
    assert place(error) == (8, 12, 13) and "family(y^2 = x^3 + a x, a)" in error.message
    assert await editor.symbols() == {"R": "a region", "C": "implicit plane curve of degree 2, in p and q"}
    for line, description in [(4, "a parametrized curve"), (6, "a polar curve")]:
        hover = await editor.text_document_hover_async(lsp.HoverParams(**at(line, 2)))
        assert hover.contents.value == description


@with_editor
async def test_nothing_long_is_started(editor):
    text = f"K = knot(curve({SLOW}, z = x))\nG = genus({SLOW})\n(x + y + 1)^1000 = 2\nx^1001 = y"
    (error,) = await editor.open(text, 1)
    assert "limit" in error.message and error.range.start.line == 3


@with_editor
async def test_a_costly_statement_is_left_unknown(editor):
    text = f"n = 200\nC = param(cos(n t), sin((n + 1)t))\nD = param(t, t^2)\n{LISSAJOUS}\ntopolgy(C)\nz = x^2"
    errors = await editor.open(text, 2)
    assert [error.range.start.line for error in errors] == [4, 5]
    assert await editor.symbols() == {"n": "the number 200", "C": "a value", "D": "rational plane curve of degree 2"}
    hover = await editor.text_document_hover_async(lsp.HoverParams(**at(1, 0)))
    assert hover.contents.value == "C: a value"
    edit = await editor.text_document_rename_async(lsp.RenameParams(**at(0, 0), new_name="turns"))
    assert len(edit.changes[FILE]) == 3
    editor.type(text.replace("n = 200", "n = 1"))
    assert (await editor.symbols())["C"] == "rational plane curve of degree 4"


@with_editor
async def test_many_costly_statements(editor):
    lines = [f"C_{k} = param(cos(200t) + {k}, sin(201t))" for k in range(300)]
    (error,) = await editor.open("\n".join([*lines, "y = (x"]), 1)
    assert error.range.start.line == 300
    assert list((await editor.symbols()).values()) == ["a value"] * 300


@with_editor
async def test_a_large_document(editor):
    lines = [f"a_{k + 1} = a_{k} + 1" for k in range(5000)]
    (error,) = await editor.open("\n".join(["y = (x", "a_0 = 0", *lines]), 1)
    assert error.range.start.line == 0 and len(await editor.symbols()) == 5001


@with_editor
async def test_abandoned_work_does_not_pile_up(editor):
    await editor.open("1")
    server = psutil.Process(editor._server.pid)
    for edit in range(100):
        editor.type("\n".join(f"param(cos(200t) + {edit}, sin(201t) + {k})" for k in range(100)))
    editor.type("last = q")
    await editor.diagnostics({FILE: 1})
    assert list(await editor.symbols()) == ["last"]
    while server.children():
        await asyncio.sleep(0.05)
    # Left to run, each edit would have computed for two seconds.
    assert server.cpu_times().children_user < 5


@with_editor
async def test_requests_after_shutdown(editor):
    await editor.open("a = 1")
    await editor.shutdown_async(None)
    with pytest.raises(JsonRpcInvalidRequest):
        await editor.text_document_hover_async(lsp.HoverParams(**at(0, 0)))


@with_editor
async def test_hover_completion_signature_and_symbols(editor):
    await editor.open("cubic = curve(y^2 = x^3)\ng(p, q) = p q\nparam(t^2, t^5)\noffset(cu\ng(1, ", 2)

    async def hover(*position):
        return (await editor.text_document_hover_async(lsp.HoverParams(**at(*position)))).contents.value

    assert await hover(0, 2) == "cubic: implicit plane curve of degree 3"
    assert await hover(2, 9) == "rational plane curve of degree 5"
    assert "Example" in await hover(2, 1)
    found = await editor.text_document_completion_async(lsp.CompletionParams(**at(3, 9)))
    assert [entry.label for entry in found] == ["cubic", "curve"]
    help = await editor.text_document_signature_help_async(lsp.SignatureHelpParams(**at(4, 5)))
    assert (help.signatures[0].label, help.active_parameter) == ("g(p, q)", 1)
    assert list(await editor.symbols()) == ["cubic", "g"]


@with_editor
async def test_rename_respects_products_and_scopes(editor):
    await editor.open("a = 2\ny = 3ax\nf(a) = a^2\nfamily(y = a, a)")
    edit = await editor.text_document_rename_async(lsp.RenameParams(**at(0, 0), new_name="slope"))
    assert [(place(e), e.new_text) for e in edit.changes[FILE]] == [((0, 0, 1), "slope"), ((1, 5, 6), "slope ")]
    for taken in ("x", "xy", "f", "plot", "1a"):
        with pytest.raises(JsonRpcException):
            await editor.text_document_rename_async(lsp.RenameParams(**at(0, 0), new_name=taken))


@with_editor
async def test_renamed_text_gives_the_same_values(editor):
    def run(script):
        return subprocess.check_output([PROGRAM, "eval", script])

    for script, name in [
        ("α = 2; αx + 1", "k"),
        ("a = 2; 3a+1", "E"),
        ("c = 5; a = 2; b = 3; ab + c", "ab"),
        ("a = 1; f(x) = ax; a = a + 1; f(3)", "k"),
        ("b = 3; a = 2; b + ax", "ax"),
        ("a = -1; ap^2 + q^2 = 1", "k"),
        ("r = 2; r^2 = cos(2θ); x^2 + y^2 < r {|x| > r/2}", "k"),
    ]:
        await editor.open(script)
        edit = await editor.text_document_rename_async(lsp.RenameParams(**at(0, 0), new_name=name))
        renamed = script
        for change in reversed(edit.changes[FILE]):
            _, start, end = place(change)
            renamed = renamed[:start] + change.new_text + renamed[end:]
        assert renamed.startswith(name) and run(renamed) == run(script), renamed


@with_editor
async def test_notebook_documents(editor):
    def cell(uri):
        return lsp.NotebookCell(lsp.NotebookCellKind.Code, uri)

    def change(**cells):
        event = lsp.NotebookDocumentChangeEvent(cells=lsp.NotebookDocumentCellChanges(**cells))
        book = lsp.VersionedNotebookDocumentIdentifier(2, "book")
        editor.notebook_document_did_change(lsp.DidChangeNotebookDocumentParams(book, event))

    book = lsp.NotebookDocument("book", "jupyter-notebook", 1, [cell("one"), cell("two")])
    texts = [item("one", "r = 1"), item("two", "x^2 + y^2 = r + k")]
    editor.notebook_document_did_open(lsp.DidOpenNotebookDocumentParams(book, texts))
    await editor.diagnostics({"one": 0, "two": 1})
    definition = await editor.text_document_definition_async(lsp.DefinitionParams(**at(0, 12, "two")))
    assert (definition.uri, place(definition)) == ("one", (0, 0, 1))

    insertion = lsp.NotebookCellArrayChange(1, 0, [cell("new")])
    change(structure=lsp.NotebookDocumentCellChangeStructure(insertion, did_open=[item("new", "k = r")]))
    await editor.diagnostics({"one": 0, "new": 0, "two": 0})
    params = lsp.ReferenceParams(**at(0, 0, "one"), context=lsp.ReferenceContext(False))
    assert [found.uri for found in await editor.text_document_references_async(params)] == ["new", "two"]

    typed = lsp.TextDocumentContentChangePartial(lsp.Range(lsp.Position(0, 0), lsp.Position(0, 1)), "m")
    change(
        text_content=[lsp.NotebookDocumentCellContentChanges(lsp.VersionedTextDocumentIdentifier(2, "new"), [typed])]
    )
    assert "k is not defined" in (await editor.diagnostics({"one": 0, "new": 0, "two": 1}))["two"][0].message

    editor.notebook_document_did_close(lsp.DidCloseNotebookDocumentParams(lsp.NotebookDocumentIdentifier("book"), []))
    await editor.diagnostics({"one": 0, "new": 0, "two": 0})

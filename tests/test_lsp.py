"""The language server through pygls's client, which checks each answer against the protocol's types."""

import asyncio

import pytest
from conftest import PROGRAM, SLOW
from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException
from pygls.lsp.client import LanguageClient

FILE = "file:///lesson.curve"


class Editor(LanguageClient):
    def __init__(self):
        super().__init__("editor", "1")
        self.published = asyncio.Queue()

        @self.feature(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def collect(params):
            self.published.put_nowait(params)

    async def diagnostics(self, count):
        found = [await self.published.get() for _ in range(count)]
        return {params.uri: list(params.diagnostics) for params in found}

    async def open(self, text):
        self.text_document_did_open(lsp.DidOpenTextDocumentParams(item(FILE, text)))
        return (await self.diagnostics(1))[FILE]


def with_editor(test):
    async def session():
        editor = Editor()
        await editor.start_io(PROGRAM, "lsp")
        await editor.initialize_async(lsp.InitializeParams(lsp.ClientCapabilities()))
        editor.initialized(lsp.InitializedParams())
        try:
            await test(editor)
        finally:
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
    errors = await editor.open("C = curve((x - y)\n\n\n𝑦 = 0,5x\r\n\n\ntopolgy(C)\ngenus(C)\nz = x")
    assert [place(error) for error in errors] == [(0, 9, 10), (3, 5, 8), (6, 0, 7), (8, 0, 5)]
    fixes = []
    for error in errors:
        params = lsp.CodeActionParams(lsp.TextDocumentIdentifier(FILE), error.range, lsp.CodeActionContext([error]))
        fixes += [action.edit.changes[FILE][0] for action in await editor.text_document_code_action_async(params)]
    assert [(place(fix), fix.new_text) for fix in fixes] == [
        ((0, 17, 17), ")"),
        ((3, 6, 7), "."),
        ((6, 0, 7), "topology"),
    ]


@with_editor
async def test_nothing_long_is_started(editor):
    text = f"K = knot(curve({SLOW}, z = x))\nG = genus({SLOW})\n(x + y + 1)^1000 = 2\nx^1001 = y"
    (error,) = await editor.open(text)
    assert "limit" in error.message and error.range.start.line == 3


@with_editor
async def test_hover_completion_signature_and_symbols(editor):
    await editor.open("cubic = curve(y^2 = x^3)\ng(p, q) = p q\nparam(t^2, t^5)\noffset(cu\ng(1, ")

    async def hover(*position):
        return (await editor.text_document_hover_async(lsp.HoverParams(**at(*position)))).contents.value

    assert await hover(0, 2) == "cubic: implicit plane curve of degree 3"
    assert await hover(2, 9) == "rational plane curve of degree 5"
    assert "Example" in await hover(2, 1)
    found = await editor.text_document_completion_async(lsp.CompletionParams(**at(3, 9)))
    assert [entry.label for entry in found] == ["cubic", "curve"]
    help = await editor.text_document_signature_help_async(lsp.SignatureHelpParams(**at(4, 5)))
    assert (help.signatures[0].label, help.active_parameter) == ("g(p, q)", 1)
    params = lsp.DocumentSymbolParams(lsp.TextDocumentIdentifier(FILE))
    assert [symbol.name for symbol in await editor.text_document_document_symbol_async(params)] == ["cubic", "g"]


@with_editor
async def test_rename_respects_products_and_scopes(editor):
    await editor.open("a = 2\ny = 3ax\nf(a) = a^2\nfamily(y = a, a)")
    edit = await editor.text_document_rename_async(lsp.RenameParams(**at(0, 0), new_name="slope"))
    assert [(place(e), e.new_text) for e in edit.changes[FILE]] == [((0, 0, 1), "slope"), ((1, 5, 6), "slope ")]
    for taken in ("x", "xy", "f", "plot", "1a"):
        with pytest.raises(JsonRpcException):
            await editor.text_document_rename_async(lsp.RenameParams(**at(0, 0), new_name=taken))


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
    assert [len(errors) for errors in (await editor.diagnostics(2)).values()] == [0, 1]
    definition = await editor.text_document_definition_async(lsp.DefinitionParams(**at(0, 12, "two")))
    assert (definition.uri, place(definition)) == ("one", (0, 0, 1))

    insertion = lsp.NotebookCellArrayChange(1, 0, [cell("new")])
    change(structure=lsp.NotebookDocumentCellChangeStructure(insertion, did_open=[item("new", "k = r")]))
    assert await editor.diagnostics(3) == {"one": [], "new": [], "two": []}
    params = lsp.ReferenceParams(**at(0, 0, "one"), context=lsp.ReferenceContext(False))
    assert [found.uri for found in await editor.text_document_references_async(params)] == ["new", "two"]

    typed = lsp.TextDocumentContentChangePartial(lsp.Range(lsp.Position(0, 0), lsp.Position(0, 1)), "m")
    change(
        text_content=[lsp.NotebookDocumentCellContentChanges(lsp.VersionedTextDocumentIdentifier(2, "new"), [typed])]
    )
    assert "k is not defined" in (await editor.diagnostics(3))["two"][0].message

"""Real JupyterLab in Chromium."""

import os
import re
import shutil
import socket
import subprocess
import time
import urllib.request

import nbformat
import pytest
from conftest import ROOT, SLOW
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=60_000)
TOKEN = "curvetop-test"
PICTURES = ".jp-OutputArea-output img"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("notebooks")


@pytest.fixture(scope="module")
def server(folder, tmp_path_factory):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = ["jupyter", "lab", "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"]
    command += [f"--IdentityProvider.token={TOKEN}", "--LanguageServerManager.autodetect=False"]
    command += ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly", "--expose-app-in-browser"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with (tmp_path_factory.mktemp("log") / "lab.log").open("w") as log:
        process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log)
        try:
            for _ in range(600):
                try:
                    urllib.request.urlopen(f"http://127.0.0.1:{port}/api").close()
                    break
                except OSError:
                    time.sleep(0.1)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.terminate()
            process.wait(30)


@pytest.fixture
def page():
    # An empty CHROMIUM means Playwright's own.
    found = os.environ.get("CHROMIUM", shutil.which("chromium")) or None
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=found, args=QUIET)
        yield browser.new_page(viewport={"width": 1100, "height": 1700})
        browser.close()


def open_notebook(page, server, name):
    page.goto(f"{server}/lab/workspaces/{name}/tree/{name}.ipynb?token={TOKEN}")
    wait_until_idle(page)


def wait_until_idle(page):
    expect(page.get_by_text("curvetop | Idle")).to_be_visible()


def new_notebook(page, server, folder, name, cells):
    kernel = {"name": "curvetop", "display_name": "curvetop", "language": "curvetop"}
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code) for code in cells])
    notebook.metadata.kernelspec = kernel
    nbformat.write(notebook, folder / f"{name}.ipynb")
    open_notebook(page, server, name)


def editor(page, index):
    return page.locator(".jp-Notebook .jp-CodeCell .cm-content").nth(index)


def run(page, index):
    """By the command behind Ctrl-Enter: the keys are lost if the last cell is still taking the focus."""
    page.evaluate(
        """async index => {
            const notebook = jupyterapp.shell.currentWidget;
            await notebook.sessionContext.ready;
            notebook.content.activeCellIndex = index;
            notebook.content.deselectAll();
            void jupyterapp.commands.execute("notebook:run-cell");
        }""",
        index,
    )
    return page.locator(".jp-Notebook .jp-CodeCell").nth(index).locator(".jp-OutputArea")


def assert_drawn(picture, kind):
    expect(picture).to_have_attribute("src", re.compile(f"^data:image/{kind}"))
    assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)") > 200


def test_a_cubic_and_a_trefoil(page, server, folder):
    new_notebook(page, server, folder, "pictures", ["", "param(t^3 - 3t, t^4 - 4t^2, t^5 - 10t)"])
    editor(page, 0).click()
    page.keyboard.type("y^2 = x^3 + x^2")
    for index in (0, 1):
        assert_drawn(run(page, index).locator("img"), "svg")
    page.screenshot(path=ROOT / "target/jupyterlab.png")


def test_completion_and_diagnostics(page, server, folder):
    new_notebook(page, server, folder, "editing", ["lemniscate = curve(x y = 1)", "topolgy(lemniscate)", ""])
    expect(page.locator(".cm-lintRange-error")).to_have_text("topolgy")
    editor(page, 2).click()
    page.keyboard.type("p")
    page.keyboard.press("Tab")
    expect(page.locator(".jp-Completer-item", has_text="plane_model")).to_be_visible()


def test_interrupt_and_reload(page, server, folder):
    new_notebook(page, server, folder, "long", ["a = 20; a", f"a + 9; {SLOW}", "a + 1", "a + 2"])
    expect(run(page, 0)).to_contain_text("20")
    slow = run(page, 1)
    expect(slow).to_contain_text(" s)")
    page.get_by_role("button", name="Interrupt the kernel").click()
    expect(slow).to_contain_text("interrupted")
    expect(slow).not_to_contain_text(" s)")
    expect(slow).to_contain_text("29")
    expect(run(page, 2)).to_contain_text("21")
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    wait_until_idle(page)
    expect(run(page, 3)).to_contain_text("22")


def test_an_untrusted_notebook_shows_every_picture(page, server, folder):
    tour = nbformat.read(ROOT / "notebooks/tour.ipynb", 4)
    nbformat.write(tour, folder / "shared.ipynb")
    count = sum("image/png" in output.get("data", {}) for cell in tour.cells for output in cell.get("outputs", []))
    page.set_viewport_size({"width": 1100, "height": 12_000})
    open_notebook(page, server, "shared")
    expect(page.locator(PICTURES)).to_have_count(count)
    for picture in page.locator(PICTURES).all():
        assert_drawn(picture, "png")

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
from conftest import PROGRAM, ROOT, SLOW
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


def test_a_script_gets_the_language_server_and_is_told_the_fix(page, server, folder):
    (folder / "script.curve").write_text("C = curve(x y = 1)\ntopolgy(C)\n")
    page.goto(f"{server}/lab/workspaces/script/tree/script.curve?token={TOKEN}")
    mistake = page.locator(".jp-FileEditor .cm-lintRange-error")
    expect(mistake).to_have_text("topolgy")
    types = page.evaluate("jupyterapp.docRegistry.getFileTypesForPath('script.curve').map(own => own.displayName)")
    assert set(types) == {"curvetop script"}
    mistake.hover()
    expect(page.locator(".cm-diagnostic")).to_contain_text('Fix: Replace "topolgy" with "topology"')
    page.screenshot(path=ROOT / "target/script.png")


def test_the_launcher_has_the_logo(page, server):
    page.goto(f"{server}/lab/workspaces/launcher?token={TOKEN}")
    logo = page.locator(".jp-LauncherCard[title='curvetop'] img").first
    assert logo.evaluate("image => image.decode().then(() => image.naturalWidth)") == 64
    page.screenshot(path=ROOT / "target/launcher.png")


def test_text_in_a_formula_is_typeset(page, server, folder):
    new_notebook(page, server, folder, "words", ['["a_b^c & {d} #1 ~50% \\ <$> θ"]; singularities(y^2 = x^3); "Zoë"'])
    output = run(page, 0)
    expect(output.locator("table")).to_contain_text("cusp")
    expect(output.locator("mjx-container")).to_have_count(1)
    expect(output.locator("mjx-merror")).to_have_count(0)
    expect(output.locator("pre")).to_have_text("Zoë")
    page.screenshot(path=ROOT / "target/words.png")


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


class Viewer:
    def __init__(self, page, within):
        self.page = page
        self.root = within.locator(".curvetop-viewer")
        self.stage, self.caption = self.root.get_by_role("application"), self.root.get_by_role("status")
        self.slider, self.setting = self.root.get_by_role("slider"), self.root.locator("output")
        expect(self.stage).to_be_visible()

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=8)
        self.page.mouse.up()

    def slide_to_mark(self, index, beyond=0):
        x, y = middle(self.slider)
        self.drag((x, y), (middle(self.root.locator(".curvetop-critical").nth(index))[0] + beyond, y))

    def pixels(self):
        return self.stage.locator("canvas").evaluate("canvas => canvas.toDataURL()")

    def assert_turns(self):
        first, (x, y) = self.pixels(), middle(self.stage)
        self.drag((x, y), (x + 80, y + 30))
        turned = self.pixels()
        self.stage.press("ArrowLeft")
        assert len({first, turned, self.pixels()}) == 3


def middle(element):
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


CASSINI = "((x - 1)^2 + y^2)((x + 1)^2 + y^2) = b"
TREFOIL = "param((2 + cos(3t))cos(2t), (2 + cos(3t))sin(2t), sin(3t))"


def assert_bifurcates(viewer):
    expect(viewer.caption).to_have_text("2 components")
    viewer.slide_to_mark(1, beyond=2)
    expect(viewer.caption).to_have_text("1 component, 1 node")
    expect(viewer.setting).to_have_text("b = 1 (critical)")
    viewer.page.mouse.move(*middle(viewer.stage.locator("circle")))
    expect(viewer.root.get_by_role("tooltip")).to_have_text("node x = 0 y = 0")
    viewer.slider.press("ArrowRight")
    expect(viewer.caption).to_have_text("1 component")


def test_a_slider_a_turn_and_a_reload(page, server, folder):
    new_notebook(page, server, folder, "sliding", [f"explore({CASSINI})", f"explore({TREFOIL})"])
    output = run(page, 0)
    viewer = Viewer(page, output)
    expect(output.locator("img")).to_be_hidden()
    assert_bifurcates(viewer)
    Viewer(page, run(page, 1)).assert_turns()
    page.screenshot(path=ROOT / "target/explore.png")
    page.evaluate("() => jupyterapp.commands.execute('docmanager:save')")
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    expect(viewer.caption).to_have_text("1 component")
    viewer.slide_to_mark(0)
    expect(viewer.caption).to_have_text("2 components, 2 isolated points")


def test_two_circles_come_apart(page, server, folder):
    new_notebook(page, server, folder, "zooming", ["explore((x^2 + y^2 - 1)(x^2 + y^2 - (1 + 1e-30)^2) = 0)"])
    viewer = Viewer(page, run(page, 0))
    # A point of each circle on the screen, and how far the second is from the first circle.
    measure = """stage => {
        const paths = [...stage.querySelectorAll("path[stroke-width='2']")];
        const along = (path, share) =>
            path.getPointAtLength(share * path.getTotalLength()).matrixTransform(path.getScreenCTM());
        if (paths.length < 2) return null;
        const [point, shares] = [along(paths[0], 0.4), Array.from({length: 1001}, (_, k) => k / 1000)];
        const gaps = shares.map(share => along(paths[1], share)).map(p => Math.hypot(p.x - point.x, p.y - point.y));
        return [point.x, point.y, Math.min(...gaps)];
    }"""
    x, y, gap = viewer.stage.evaluate(measure)
    assert gap < 2
    page.mouse.move(x, y)
    for _ in range(49):
        page.mouse.wheel(0, -400)
    expect(viewer.stage).to_contain_text("in units of 1e−30")
    page.wait_for_function(f"stage => ({measure})(stage)?.[2] > 20", arg=viewer.stage.element_handle())
    page.screenshot(path=ROOT / "target/circles.png")


def test_a_slow_frame_says_so(page, server, folder):
    slow = SLOW.replace("= 5", "")
    new_notebook(page, server, folder, "pending", [f"explore((a - 1) ({slow}) + y = 5, x = -1..1)", "2 + 3"])
    viewer = Viewer(page, run(page, 0))
    viewer.slider.press("ArrowRight")
    expect(viewer.caption).to_have_text("computing…")
    expect(run(page, 1)).to_contain_text("5")
    viewer.slider.press("ArrowLeft")
    expect(viewer.caption).to_have_text("1 component, 2 branches to infinity")


def test_an_exported_page_needs_no_kernel_and_no_network(page, tmp_path):
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", errors.append)

    def opened(name, script):
        subprocess.run([PROGRAM, "eval", f'export({script}, "{name}.html")'], cwd=tmp_path, check=True)
        page.goto((tmp_path / f"{name}.html").as_uri())
        return Viewer(page, page)

    assert_bifurcates(opened("family", f"family({CASSINI}, b)"))
    opened("trefoil", TREFOIL).assert_turns()
    title = "</script><img src=x onerror=alert(1)>"
    viewer = opened("text", f'plot(y = x, title = "{title}")')
    expect(viewer.stage).to_contain_text(title)
    assert page.locator("img").count() == 0
    assert errors == [] and len(requests) == 3


def test_python_draws_and_explores(page, server, folder):
    cells = [
        "import curvetop\n%load_ext curvetop\ncurvetop.singularities('y^2 = x^3 + pi x^2')",
        "curvetop.explore('x^2 + y^2 = a')",
        "%%curvetop\nk = 2\nexplore(y^2 = x^3 + k a x^2)",
    ]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code) for code in cells])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, folder / "python.ipynb")
    page.goto(f"{server}/lab/workspaces/python/tree/python.ipynb?token={TOKEN}")
    expect(page.get_by_text("(ipykernel) | Idle")).to_be_visible()
    answer = run(page, 0)
    assert_drawn(answer.locator("img"), "png")
    expect(answer.locator("table")).to_contain_text("node")
    for index, first, last in ((1, "no real points", "1 component"), (2, "isolated point", "1 node")):
        viewer = run(page, index).locator(".curvetop-viewer")
        for key, caption in (("Home", first), ("End", last)):
            viewer.get_by_role("slider").press(key)
            expect(viewer).to_contain_text(caption)

"""The explorers live, in real JupyterLab. CI runs this under ipywidgets 7.7 as well."""

from base64 import b64decode
from io import BytesIO

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from plcourse.teaching.widgets.painter import WIDTH, Painter
from tests.browser import controls, harness
from tests.browser.controls import MOVABLE, expect_state, handle, in_lab, type_into

# Many moves before the kernel can answer one. Counts the readouts that follow.
BURST = """handle => {
    window.readouts = 0;
    const words = handle.closest('.plx').querySelector('.plx-words');
    new MutationObserver(() => window.readouts++).observe(words, {childList: true, subtree: true});
    for (let at = 0; at <= handle.max; at++) {
        handle.value = at;
        handle.dispatchEvent(new Event('input', {bubbles: true}));
    }
}"""
# Records each frame that is shown, as "version:stage".
WATCH = """root => {
    window.shown = [];
    new MutationObserver(() => shown.push(root.dataset.shown))
        .observe(root, {attributeFilter: ['data-shown']});
}"""


@pytest.fixture(scope="module")
def page(browser, lab):
    controls.write_notebook(lab.folder / "explorers.ipynb")
    with harness.watched_page(browser) as page:
        lab.open(page, "explorers.ipynb")
        yield page


def test_typing_playing_and_a_fast_drag_that_queues_nothing(page):
    explorer, root = MOVABLE["running-mean"], in_lab(page, "running-mean")
    controls.check_typing(root, "2.137", 2.137)
    controls.check_playing(root)
    handle(root, explorer, explorer.controls[0]).evaluate(BURST)
    expect_state(root, explorer, explorer.state() | {"alpha": 3.5, "n": 100_000})
    assert 1 <= page.evaluate("window.readouts") <= 3


@pytest.mark.parametrize("name", ["drag-xmin", "fit-by-hand"])
def test_dragging(page, name):
    controls.check_dragging(in_lab(page, name), name, live=True)


def test_the_canvas_holds_the_kernels_pixels_as_axes_come_and_go(page):
    explorer, root = MOVABLE["log-axes"], in_lab(page, "log-axes")
    state = explorer.state()
    for axes, alpha in ("Log–log", 3), ("Log y", 2), ("Log–log", 2.5), ("Linear", 2.2):
        root.get_by_label(axes, exact=True).click()
        type_into(root, explorer.controls[1], str(alpha))
        expect_state(root, explorer, state := state | {"axes": axes, "alpha": alpha})
        address = root.locator("canvas").evaluate("canvas => canvas.toDataURL()")
        seen = Image.open(BytesIO(b64decode(address.partition(",")[2])))
        (drawn,) = Painter(explorer).frame(state, scale=seen.width / WIDTH).pictures
        assert np.array_equal(seen.convert("RGBA"), drawn)


def test_replicates_pile_up_and_a_move_abandons_them(page):
    explorer, root = MOVABLE["bootstrap-cloud"], in_lab(page, "bootstrap-cloud")
    root.evaluate(WATCH)
    root.get_by_label("Sample size n, typed").evaluate(
        """async field => {
            const type = text => { field.value = text; field.dispatchEvent(new Event('change')); };
            type('3000');
            while (!shown.length) await new Promise(done => setTimeout(done, 1));
            type('300');
        }"""
    )
    expect_state(root, explorer, explorer.state() | {"n": 300})
    shown = page.evaluate("shown")
    assert shown[0] == "1:0" and "1:3" not in shown
    assert shown[-explorer.stages - 1 :] == [f"2:{i}" for i in range(explorer.stages + 1)]


def test_full_screen_is_drawn_at_the_screens_resolution(page):
    page.set_viewport_size({"width": 1920, "height": 1080})
    root = in_lab(page, "log-axes")
    root.get_by_role("button", name="Full screen").click()
    page.wait_for_function(
        "canvas => canvas.width > 1000", arg=root.locator("canvas").element_handle()
    )
    type_into(root, MOVABLE["log-axes"].controls[1], "3")
    expect(root.locator(".plx-readout")).to_contain_text("median 1.41")
    root.get_by_role("button", name="Exit full screen").click()
    expect(root.get_by_role("button", name="Full screen", exact=True)).to_be_visible()


def test_a_slider_has_room_on_a_phone(page):
    page.set_viewport_size({"width": 390, "height": 844})
    page.evaluate("jupyterapp.shell.collapseLeft()")
    explorer, root = MOVABLE["log-axes"], in_lab(page, "log-axes")
    page.wait_for_function(
        "slider => 200 < slider.offsetWidth && slider.closest('.plx').offsetWidth < 390",
        arg=handle(root, explorer, explorer.controls[1]).element_handle(),
    )

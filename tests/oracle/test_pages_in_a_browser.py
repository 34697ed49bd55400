"""The pages in headless Chromium, opened as files and with no network."""

import re
import shutil

import pytest

from support.pages import HOSTILE, reflecting_dwt
from support.tables import printed
from wavecert.oracle import audit, certify, conform

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(
    CHROMIUM is None, reason="needs chromium on PATH, as Debian's package gives it"
)
playwright = pytest.importorskip("playwright.sync_api", reason="needs playwright, from the extra dev")

QUIET = [
    *("--disable-gpu", "--disable-quic", "--no-first-run"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
]
TYPO = [tap.replace("0.630880", "0.630890") for tap in printed("db4")]


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM, args=QUIET)


@pytest.fixture
def visit(browser, tmp_path):
    """Any message, error, dialog or further request fails the test."""
    contexts, complaints = [], []

    def opened(report, **options):
        path = tmp_path / "report.html"
        path.write_text(report.render("html"))
        contexts.append(browser.new_context(offline=True, **options))
        page = contexts[-1].new_page()
        page.set_default_timeout(120_000)
        for event in ("console", "pageerror", "dialog"):
            page.on(event, complaints.append)
        page.on("request", lambda each: each.url == path.as_uri() or complaints.append(each))
        page.goto(path.as_uri())
        return page

    yield opened
    for context in contexts:
        context.close()
    assert complaints == []


@pytest.fixture(scope="module")
def few():
    tables = {"d8": TYPO}, {"db10": printed("db10", 14)}, {"db9": printed("db9", 9)}
    return certify(
        *tables, {"coarse": [0.48, 0.84, 0.22, -0.13]}, {"noise": [0.3171, -0.1422, 0.9183, 0.2754]}
    )


def names(page):
    return page.locator(".summary tbody tr:visible a").all_inner_texts()


def test_all_of_pywavelets(visit, tmp_path):
    page = visit(certify(library="pywt"))
    assert (tmp_path / "report.html").stat().st_size < 5_000_000
    assert len(names(page)) == 106
    page.get_by_label("Find").fill("coif17")
    page.locator(".summary a:visible").click()
    figures = page.locator(".result:visible figure > svg")
    figures.first.wait_for()
    assert figures.count() == 6
    assert figures.first.bounding_box()["width"] > 250


def test_sorting_by_keyboard(visit, few):
    page = visit(few)
    page.get_by_role("button", name="Bank").press("Enter")
    assert names(page) == ["coarse", "d8", "db9", "db10", "noise"]
    page.get_by_role("button", name="Largest error").press("Space")
    assert names(page) == ["db10", "db9", "d8", "coarse", "noise"]
    page.keyboard.press("Space")
    assert names(page) == ["coarse", "d8", "db9", "db10", "noise"]
    assert page.locator("[aria-sort=descending]").all_inner_texts() == ["Largest error"]


def test_filtering_and_following_a_link_by_keyboard(visit, few):
    page = visit(few)
    page.keyboard.press("Tab")
    page.keyboard.type("DB1")
    assert (names(page), page.locator("#shown").inner_text()) == (["db10"], "1 of 5 shown")
    assert page.locator(".result:visible h2").all_inner_texts() == ["db10"]
    page.get_by_role("link", name="db10").press("Enter")
    page.locator(".result[open] > summary:focus").wait_for()
    page.get_by_label("Find").fill("")
    page.get_by_label("Verdict").select_option("faulty")
    assert names(page) == ["d8", "noise"]
    page.get_by_role("button", name="Close all").click()
    assert page.locator(".result[open]").count() == 0


def test_copying_the_corrected_table(visit):
    page = visit(certify(TYPO), permissions=["clipboard-read", "clipboard-write"])
    page.get_by_role("button", name="Copy").press("Enter")
    page.get_by_role("button", name="Copied").wait_for()
    copied = page.evaluate("navigator.clipboard.readText()").replace(",", " ").split()
    assert list(map(float, copied)) == pytest.approx(list(map(float, printed("db4"))), abs=1e-12)


def test_without_javascript(visit, few):
    page = visit(few, java_script_enabled=False)
    assert (len(names(page)), page.locator("button:visible, input:visible").count()) == (5, 0)
    assert page.locator("main mark:visible").first.inner_text() == "9"
    page.locator("h2", has_text="db10").click()
    assert page.get_by_role("img", name="Zeros of db10").is_visible()


@pytest.mark.parametrize("command", ["certify", "audit", "conform"])
def test_a_narrow_screen_and_a_hostile_name(visit, command, tmp_path):
    reports = {
        "certify": lambda: certify({HOSTILE * 3: TYPO}, {"long": printed("db4", 90)}),
        "audit": lambda: audit(
            "chyzak", {"id": "sivalingam-bartels-linear-q", "printed": {"q[0]": "1", HOSTILE: "2"}}
        ),
        "conform": lambda: conform(
            reflecting_dwt, wavelet=["haar", "db2"], mode=["symmetric", "smooth"], examples=0
        ),
    }
    page = visit(reports[command](), viewport={"width": 320, "height": 640})
    page.evaluate("document.querySelectorAll('details').forEach((each) => (each.open = true))")
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    assert "<script>alert(1)</script>" in page.locator("main").inner_text()
    assert page.locator("script, img").count() == 1


def test_in_print_nothing_is_cut_off(visit, few):
    page = visit(few, viewport={"width": 690, "height": 200})
    page.emulate_media(media="print")
    assert page.locator(".controls:visible").count() == 0
    assert page.locator(".result:visible h2").all_inner_texts() == ["d8", "noise", "coarse"]
    assert page.evaluate("document.documentElement.scrollWidth") <= 690
    assert page.locator("#summary .scroll").evaluate("(box) => box.scrollHeight <= box.clientHeight")
    assert re.match(rb"%PDF", page.pdf())

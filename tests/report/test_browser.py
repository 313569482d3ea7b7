"""The report as a real browser lays it out."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

BROWSER = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
pytestmark = [pytest.mark.slow, pytest.mark.skipif(not BROWSER, reason="no Chromium is on PATH")]

# A window cannot be as narrow as a phone, but a frame can.
FRAME = """<pre id="found"></pre><script>
function measure(frame) {
  const page = frame.contentDocument, root = page.documentElement;
  page.querySelectorAll("details").forEach(each => each.open = true);
  const sticksOut = (each, left, right) => {
    const box = each.getBoundingClientRect();
    return box.width > 0 && (box.left < left - 1 || box.right > right + 1);
  };
  const texts = [...page.querySelectorAll("svg text")];
  found.textContent = JSON.stringify({
    width: root.clientWidth,
    scrolled: root.scrollWidth,
    outside: [...page.querySelectorAll("body *:not(svg *)")]
      .filter(each => sticksOut(each, 0, root.clientWidth))
      .map(each => each.outerHTML.slice(0, 80)),
    cut: texts.filter(each => {
      const box = each.ownerSVGElement.getBoundingClientRect();
      return sticksOut(each, box.left, box.right);
    }).map(each => each.textContent),
    smallest: Math.min(...texts.map(each => {
      const scale = each.getScreenCTM();
      return parseFloat(getComputedStyle(each).fontSize) * Math.hypot(scale.a, scale.b);
    })),
  });
}
</script>
<iframe width="%d" height="800" scrolling="no" srcdoc="%s" onload="measure(this)"></iframe>"""


def laid_out(page, width, folder):
    (frame := folder / "frame.html").write_text(
        '<meta charset="utf-8">' + FRAME % (width, html.escape(page)), "utf-8"
    )
    quiet = ("gpu", "quic", "background-networking", "component-update", "sync")
    command = [BROWSER, "--headless", "--no-first-run", *(f"--disable-{each}" for each in quiet)]
    command += [f"--user-data-dir={folder / 'profile'}", "--dump-dom", frame.as_uri()]
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # it refuses to start as root otherwise
        command.append("--no-sandbox")
    finished = subprocess.run(command, capture_output=True, check=True, timeout=300)
    found = re.search(r'<pre id="found">(.*?)</pre>', finished.stdout.decode())[1]
    return json.loads(html.unescape(found))


@pytest.mark.parametrize("width", [390, 1280])
def test_nothing_overflows_and_figures_stay_legible(report, tmp_path, width):
    found = laid_out((report / "index.html").read_text("utf-8"), width, tmp_path)
    assert (found["width"], found["scrolled"]) == (width, width)
    assert (found["outside"], found["cut"]) == ([], [])
    assert found["smallest"] >= 9


def test_a_word_that_cannot_break_is_caught(tmp_path):
    found = laid_out(f"<p><b>{'w' * 100}</b></p>", 390, tmp_path)
    assert found["scrolled"] > 390
    assert len(found["outside"]) == 1

"""LaTeX and a browser, for the tests that look at real output."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

MEASURE = """
const report = frame => {
  const page = frame.contentDocument, root = page.documentElement;
  const fraction = page.querySelector("mfrac");
  const [top, bottom] = [...(fraction?.children ?? [])].map(e => e.getBoundingClientRect());
  return {
    overflow: root.scrollWidth - root.clientWidth,
    scrolling: [...page.querySelectorAll(".scroll")]
      .filter(e => e.scrollWidth > e.clientWidth + 1).length,
    text: page.body.innerText,
    stacked: !fraction || top.bottom <= bottom.top + 1,
    figures: [...page.querySelectorAll("svg")].map(e => e.getBoundingClientRect().height),
    fetched: frame.contentWindow.performance.getEntriesByType("resource").length,
  };
};
onload = () => {
  document.querySelector("pre").textContent =
    JSON.stringify([...document.querySelectorAll("iframe")].map(report));
};
"""


def program(*names):
    for name in names:
        if path := shutil.which(name):
            return path
    if os.environ.get("SYMMECH_REQUIRE_PROGRAMS"):
        pytest.fail(f"{names[0]} is not installed")
    pytest.skip(f"{names[0]} is not installed, so real output was not tested")


def typesetting_faults(source, folder, engine="pdflatex"):
    """Errors, and boxes overfull by more than 2 pt, each with the source near it."""
    (folder / "page.tex").write_text(source, encoding="utf-8")
    command = [program(engine), "-interaction=nonstopmode", "-draftmode", "page.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, timeout=900)
    log = (folder / "page.log").read_text(errors="replace")
    faults = re.findall(r"^! .*(?:\n.*){0,4}", log, re.MULTILINE)
    lines = source.splitlines()
    for found in re.finditer(r"Overfull \\[hv]box \(([\d.]+)pt.*?(\d*)$", log, re.MULTILINE):
        if float(found[1]) > 2:
            end = int(found[2] or 0)
            faults.append("\n".join([found[0], *lines[max(end - 4, 0) : end]]))
    return faults or ([log[-800:]] if run.returncode else [])


def in_browser(pages, widths, folder):
    """What Chromium makes of each page at each width."""
    frames = "".join(
        f'<iframe width="{width}" height="600" srcdoc="{html.escape(page)}"></iframe>'
        for page in pages
        for width in widths
    )
    holder = folder / "frames.html"
    holder.write_text(
        f'<!DOCTYPE html><meta charset="utf-8"><pre></pre>{frames}<script>{MEASURE}</script>',
        encoding="utf-8",
    )
    command = [
        program("chromium", "chromium-browser", "google-chrome"),
        *("--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage"),
        *("--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"),
        f"--user-data-dir={folder / 'profile'}",
        "--dump-dom",
        holder.as_uri(),
    ]
    dom = subprocess.run(command, capture_output=True, timeout=300, check=True).stdout.decode()
    return json.loads(html.unescape(re.search("<pre>(.*?)</pre>", dom, re.DOTALL)[1]))

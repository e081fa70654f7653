"""The page's search, in Chromium or Chrome where one is installed."""

import re
import shutil
import subprocess

import pytest

import examtable

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
TYPIST = """<script>
const seen = ["cells", "CÉLLS apr", "nothing", ""].map(words => {
  document.forms[0].search.value = words;
  document.forms[0].requestSubmit();
  return [...document.querySelectorAll("tbody tr")].filter(row => row.checkVisibility()).length;
});
document.title = "seen " + seen.join();
</script>"""


@pytest.mark.skipif(BROWSER is None, reason="no browser is installed")
def test_the_search_hides_the_rows_that_do_not_match(result, tmp_path):
    (page,) = examtable.export(result, "students", tmp_path / "page.html").files
    page.write_text(page.read_text(encoding="utf-8") + TYPIST, encoding="utf-8")
    options = "--headless", "--no-sandbox", f"--user-data-dir={tmp_path / 'profile'}", "--dump-dom"
    shown = subprocess.run([BROWSER, *options, page.as_uri()], capture_output=True, timeout=120, check=True)
    assert re.search(rb"<title>seen (.*?)</title>", shown.stdout)[1] == b"3,3,0,8"

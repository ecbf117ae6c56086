"""Takes the manual's picture of the editor. It needs Playwright and Chromium."""

import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

COMMAND = [sys.executable, "-m", "geomlink", "edit", "jansen", "--no-browser"]

if __name__ == "__main__":
    with (
        subprocess.Popen(COMMAND, stdout=subprocess.PIPE, text=True) as editor,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        window = {"width": 1280, "height": 760}
        page = browser.new_page(viewport=window, device_scale_factor=1.5)
        page.goto(editor.stdout.readline())
        page.get_by_label("crank, in °").fill("100")
        page.get_by_role("tab", name="Plot").click()
        page.wait_for_timeout(1000)
        page.get_by_role("button", name="Fit").click()
        page.mouse.move(0, 0)
        page.wait_for_timeout(1000)
        page.screenshot(path=Path(__file__).parent / "pictures" / "editor.png")
        editor.terminate()

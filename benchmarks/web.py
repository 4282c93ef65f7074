"""The size of an exported site, and how soon its explorers repaint: python -m benchmarks.web DIR"""

import sys
from pathlib import Path
from statistics import median

from tools.browser import chromium

# Each control goes to its far end, whose frame has not been fetched, and then one step back.
MOVES = """async () => {
  const times = [];
  for (const explorer of document.querySelectorAll(".explorer")) {
    explorer.scrollIntoView({behavior: "instant"});
    await new Promise((settled) => setTimeout(settled, 300));
    for (const control of explorer.querySelectorAll("input, select")) {
      const last = control.length ? control.length - 1 : Number(control.max);
      for (const value of control.value > last / 2 ? [0, 1] : [last, last - 1]) {
        const start = performance.now();
        control.value = value;
        control.dispatchEvent(new Event("input", {bubbles: true}));
        await explorer.querySelector("img").decode();
        await new Promise(requestAnimationFrame);
        times.push(performance.now() - start);
      }
    }
  }
  return times;
}"""


def main(site: Path) -> None:
    files = [p for p in site.rglob("*") if p.is_file() and not p.is_relative_to(site / "lite")]
    frames = [path for path in files if path.suffix == ".webp"]
    for name, paths in {"The site, without lite/": files, "Its frames": frames}.items():
        print(f"{name}: {len(paths):,} files, {sum(p.stat().st_size for p in paths) / 1e6:.0f} MB")
    times: list[float] = []
    with chromium() as browser:
        page = browser.new_page()
        for path in sorted(set(site.glob("[0-9][0-9]_*.html")) - set(site.glob("*.slides.html"))):
            page.goto(path.resolve().as_uri())
            page.evaluate("new Promise(done => MathJax.Hub.Queue(done))")
            times += page.evaluate(MOVES)
    slow = sorted(times)[int(0.95 * len(times))]
    print(f"{len(times)} moves: median {median(times):.0f} ms, 95th percentile {slow:.0f} ms")


if __name__ == "__main__":
    main(Path(sys.argv[1]))

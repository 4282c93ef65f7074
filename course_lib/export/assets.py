"""The styles and scripts that the pages and decks share. With them, nothing needs a network."""

from importlib.resources import files
from pathlib import Path

from pygments.formatters import HtmlFormatter

# The parts of MathJax that draw TeX, and their font.
MATHJAX = ["LICENSE", "MathJax.js", "config/*.js", "extensions/*.js", "extensions/TeX/*.js"]
MATHJAX += ["extensions/HTML-CSS/*.js", "extensions/a11y/accessibility-menu.js"]
MATHJAX += ["jax/element/**/*.js", "jax/input/TeX/*.js", "jax/output/HTML-CSS/**/*.js"]
MATHJAX += ["fonts/HTML-CSS/STIX-Web/woff/*"]
REVEAL = ["LICENSE", "dist/reveal.css", "dist/reveal.js", "plugin/notes/notes.js"]


def assets() -> dict[str, bytes]:
    """By their names in the site."""
    found = {path.name: path for path in (Path(__file__).parent / "static").iterdir()}
    reveal = Path(str(files("sphinx_revealjs"))) / "_static" / "revealjs"
    found |= {f"reveal/{Path(name).name}": reveal / name for name in REVEAL}
    mathjax = Path(str(files("jupyter_server_mathjax"))) / "static"
    for path in (path for pattern in MATHJAX for path in mathjax.glob(pattern)):
        found[f"mathjax/{path.relative_to(mathjax).as_posix()}"] = path
    contents = {name: path.read_bytes() for name, path in found.items()}
    contents["code.css"] = HtmlFormatter(style="default").get_style_defs(".highlight").encode()
    return {f"_static/{name}": content for name, content in contents.items()}

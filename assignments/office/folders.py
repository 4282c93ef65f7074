"""Where the course keeps its files, and which seed an assignment was released with."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def names() -> list[str]:
    return sorted(path.stem for path in ROOT.glob("source/*/*.ipynb"))


def source(name: str) -> Path:
    return ROOT / "source" / name / f"{name}.ipynb"


def released(name: str) -> Path:
    return ROOT / "release" / name / f"{name}.ipynb"


def submitted(name: str, student: str) -> Path:
    return ROOT / "submitted" / student / name / f"{name}.ipynb"


def autograded(name: str, student: str) -> Path:
    return ROOT / "autograded" / student / name / f"{name}.ipynb"


def sheet(name: str, student: str) -> Path:
    return ROOT / "sheets" / name / f"{student}.html"


def students(name: str) -> list[str]:
    """Everyone who has handed something in."""
    return sorted(folder.parent.name for folder in ROOT.glob(f"submitted/*/{name}"))


def current_seed() -> str:
    seed = (ROOT / "seed.txt").read_text(encoding="utf-8-sig").strip()
    if not seed or not seed.isprintable():
        raise ValueError(f"{ROOT / 'seed.txt'} must hold one line of text.")
    return seed


def seed_record(name: str) -> Path:
    return ROOT / "released_seeds" / f"{name}.txt"


def released_seed(name: str) -> str:
    if not (seed_record(name).exists() and released(name).exists()):
        raise ValueError(f"{name} has not been released. Run: python -m assignments release {name}")
    return seed_record(name).read_text(encoding="utf-8")


def seed_to_release(name: str) -> str:
    """The current seed, unless work that was done under another has come in."""
    seed, record = current_seed(), seed_record(name)
    if record.exists() and students(name) and (old := record.read_text(encoding="utf-8")) != seed:
        raise ValueError(
            f"{name} has submissions made under the seed {old!r}, and another seed would make "
            "their results wrong. Put that seed back in seed.txt, or give a new class a new clone."
        )
    return seed


def write_whole(path: Path, content: bytes) -> None:
    """Half a file must not pass for a whole one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(content)
    partial.replace(path)

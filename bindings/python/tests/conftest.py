"""The tests run against the installed wheel."""

import lzma
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]


class Reference:
    """Real databases and their right answers."""

    def __init__(self, folder, scratch):
        self.folder, self.scratch = folder, scratch

    def file(self, name):
        plain, unpacked = self.folder / name, self.scratch / Path(name).name
        if plain.exists():
            return plain
        if not unpacked.exists():
            unpacked.write_bytes(lzma.decompress((self.folder / f"{name}.xz").read_bytes()))
        return unpacked

    def expected(self, table, name, support, flags="-"):
        """What `totals` gives for the right answer."""
        for line in (self.folder / "expected" / table).read_text().splitlines():
            cells = line.split("\t")
            if cells[:3] == [name, str(support), flags]:
                return [int(cell) for cell in cells[3:8]]
        raise LookupError(f"{table} has no row for {name} {support} {flags}")

    @staticmethod
    def totals(patterns):
        kinds = [pattern.kind for pattern in patterns]
        supports = sum(pattern.support for pattern in patterns)
        return [len(kinds), kinds.count("path"), kinds.count("tree"), kinds.count("cyclic"), supports]


@pytest.fixture(scope="session")
def reference(tmp_path_factory):
    folder = Path(os.environ.get("GASTON_REFERENCE_DATA", ROOT.parent / "shared"))
    if not (folder / "expected").is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"no reference data in {folder}")
    return Reference(folder, tmp_path_factory.mktemp("reference"))


@pytest.fixture(scope="session")
def hiv(reference):
    import pandas

    return pandas.read_csv(reference.file("data/hiv.csv"))

"""Puts the library into the wheel: the one that GASTON_LIBRARY names, or else one that cargo builds."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def build_library(crate: Path) -> Path:
    """Python needs neither the program nor Nauty, and without Nauty the build needs no libclang."""
    cargo = shutil.which(os.environ.get("CARGO", "cargo"))
    if cargo is None:
        raise RuntimeError("building pygaston needs Rust's cargo, or GASTON_LIBRARY set to a built libgaston")
    # A folder of its own, so that this library does not replace the one that `make` built.
    target = crate / os.environ.get("CARGO_TARGET_DIR", "target") / "python"
    flags = ["--release", "--locked", "--lib", "--no-default-features", "--crate-type", "cdylib"]
    subprocess.run([cargo, "rustc", *flags, "--target-dir", target], cwd=crate, check=True)
    return target / "release" / ("libgaston.dylib" if sys.platform == "darwin" else "libgaston.so")


class LibraryHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            raise RuntimeError("pygaston carries a compiled library, so it cannot be installed with -e")
        library = os.environ.get("GASTON_LIBRARY") or build_library(Path(self.root).parents[1])
        build_data["force_include"][str(library)] = "pygaston/libgaston.so.1"
        build_data["pure_python"] = False
        # ctypes ties the wheel to a platform, but to no version of Python.
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")

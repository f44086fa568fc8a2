"""Runs the modulant command and reads its JSON."""

import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

TARGET = Path(__file__).resolve().parent.parent / "target"


def binary() -> str:
    """$MODULANT, else this checkout's newest build, else the installed command."""
    if chosen := os.environ.get("MODULANT"):
        if found := shutil.which(chosen):
            return found
        raise FileNotFoundError(f"MODULANT is {chosen!r}, which is not a program")
    builds = [shutil.which("modulant", path=TARGET / it) for it in ("release", "debug")]
    newest = max(filter(None, builds), key=os.path.getmtime, default=None)
    if found := newest or shutil.which("modulant"):
        return found
    raise FileNotFoundError("run `cargo build --release`, or set MODULANT")


def modulant(line: str, stdin: str = "") -> dict[str, Any]:
    """The report of a command line, such as "vet randu".

    Integers that can pass 2^53 arrive as strings: read them with int().
    """
    done = subprocess.run(
        [binary(), *line.split(), "--format", "json"],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    if done.returncode != 0:
        raise RuntimeError(f"modulant {line}\n{done.stderr}")
    report: dict[str, Any] = json.loads(done.stdout)
    return report

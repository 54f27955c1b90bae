#!/usr/bin/env python3
"""Cross-build a wheel and an archive for each platform, with their checksums. Needs Go and pip."""

import argparse
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from pathlib import Path, PurePosixPath

ROOT = Path(__file__).resolve().parent.parent
PLATFORMS = [f"{system}/{processor}" for system in ("linux", "darwin", "windows") for processor in ("amd64", "arm64")]


def build(platform: str, output: Path) -> list[Path]:
    """The archive takes its executable out of the wheel, so that there is one way to build it."""
    system, processor = platform.split("/")
    version = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    with tempfile.TemporaryDirectory() as scratch:
        pip = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", scratch, str(ROOT)]
        subprocess.run(pip, env=os.environ | {"GOOS": system, "GOARCH": processor}, check=True)
        (wheel,) = Path(scratch).glob("*.whl")
        folder = Path(scratch, f"boolctl-{version}-{system}-{processor}")
        shutil.copytree(ROOT / "docs", folder / "docs")
        shutil.copytree(ROOT / "examples", folder / "examples")
        shutil.copy(ROOT / "README.md", folder)
        unpack(wheel, folder)
        kind = "zip" if system == "windows" else "gztar"
        archive = shutil.make_archive(str(output / folder.name), kind, scratch, folder.name, owner="root", group="root")
        return [Path(archive), Path(shutil.copy(wheel, output))]


def unpack(wheel: Path, folder: Path) -> None:
    with zipfile.ZipFile(wheel) as contents:
        for member in map(PurePosixPath, contents.namelist()):
            if member.parent.name in ("scripts", "licenses", "extra_metadata"):
                (folder / member.name).write_bytes(contents.read(str(member)))
                (folder / member.name).chmod(0o755 if member.parent.name == "scripts" else 0o644)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--platform", action="append", choices=PLATFORMS, help="may be repeated (default: all)")
    parser.add_argument("--output", type=Path, default=ROOT / "dist", help="the folder to fill (default: dist)")
    options = parser.parse_args()
    options.output.mkdir(parents=True, exist_ok=True)
    sums = []
    for platform in options.platform or PLATFORMS:
        for path in build(platform, options.output.resolve()):
            print(path, flush=True)
            sums.append(f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n")
    (options.output / "SHA256SUMS").write_text("".join(sums))


if __name__ == "__main__":
    main()

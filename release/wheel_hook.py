"""Builds the Go command into the wheel. GOOS and GOARCH choose the platform, as for any Go build."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

VERSION_VARIABLE = "github.com/boolctl/boolctl/internal/cli.version"

# The executable is static, so one Linux wheel serves glibc and musl. macOS 12 is Go's own minimum.
PLATFORM_TAGS = {
    ("linux", "amd64"): "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    ("linux", "arm64"): "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    ("darwin", "amd64"): "macosx_12_0_x86_64",
    ("darwin", "arm64"): "macosx_12_0_arm64",
    ("windows", "amd64"): "win_amd64",
    ("windows", "arm64"): "win_arm64",
}


class GoBuild(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if not shutil.which("go"):
            raise SystemExit("Building boolctl from source needs Go (https://go.dev/dl/). A built wheel does not.")
        system, architecture, suffix = self.go("env", "GOOS", "GOARCH", "GOEXE").splitlines()
        self.folder = tempfile.TemporaryDirectory()
        executable, notices = Path(self.folder.name, "boolctl" + suffix), Path(self.folder.name, "NOTICES")
        flags = f"-ldflags=-s -w -X {VERSION_VARIABLE}={self.metadata.version}"
        self.go("build", "-trimpath", "-buildvcs=false", flags, "-o", str(executable), "./cmd/boolctl")
        notices.write_text(self.notices(), encoding="utf-8")

        build_data["shared_scripts"][str(executable)] = executable.name
        build_data["extra_metadata"][str(notices)] = notices.name
        build_data["pure_python"] = False
        if tag := PLATFORM_TAGS.get((system, architecture)):
            build_data["tag"] = f"py3-none-{tag}"
        else:
            build_data["infer_tag"] = True

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.folder.cleanup()

    def go(self, *arguments: str) -> str:
        environment = os.environ | {"CGO_ENABLED": "0"}
        return subprocess.check_output(["go", *arguments], cwd=self.root, env=environment, encoding="utf-8")

    def notices(self) -> str:
        """The licences of what is linked into the executable, which must travel with it."""
        template = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}"
        modules = sorted(set(self.go("list", "-deps", "-f", template, "./cmd/boolctl").splitlines()) - {""})
        sections = []
        for module in ("Go " + self.go("env", "GOROOT").strip(), *modules):
            name, folder = module.split(" ", 1)
            for path in sorted(Path(folder).iterdir()):
                if path.is_file() and path.name.upper().startswith(("LICEN", "COPYING", "NOTICE")):
                    sections.append(f"==== {name}: {path.name} ====\n\n{path.read_text(encoding='utf-8')}")
        return "\n".join(sections)

"""A Wine prefix with conda-forge's Python for Windows, and a copy of this checkout in it."""

import os
import shutil
import subprocess
import sys

from tests.support.installation import ROOT, Installation

COMPILER = "x86_64-w64-mingw32-gcc"
PROGRAMS = {"wine": "wine wine64", COMPILER: "gcc-mingw-w64-x86-64-win32", "micromamba": ""}
CHECKOUT = "工地 A/SiteQA"  # Chinese and a space, as a site's folders have
# Through a pipe, since Python under Wine 8 cannot open a file that it is given as its output.
WINE = ("bash", "-o", "pipefail", "-c", 'wine "$@" </dev/null 2>&1 | cat', "wine")

# Libraries written in Rust take random bytes from this function, which Wine 8 lacks.
PROCESS_PRNG = """
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID buffer, ULONG length);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) {
    return SystemFunction036(data, (ULONG)size);
}
"""


def windows_path(path):
    return "Z:" + str(path).replace("/", "\\")


class Wine:
    def __init__(self, folder):
        self.folder, self.python = folder, folder / "python"
        self.drive = folder / "prefix/drive_c"
        self.checkout = self.drive / CHECKOUT
        self.environment = {
            "WINEPREFIX": str(self.drive.parent),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "ucrtbase=n,b;mscoree,mshtml=",
            "WINEPATH": ";".join(map(windows_path, (self.python, self.python / "Library/bin"))),
            "LC_ALL": "C.UTF-8",  # so that pipes have code page 1252, which lacks Chinese
            "PYTHONUTF8": "0",
        }
        if certificates := os.environ.get("PIP_CERT"):
            self.environment["PIP_CERT"] = windows_path(certificates)

    def __enter__(self):
        if lacking := [name for name in PROGRAMS if not shutil.which(name)]:
            packages = " ".join(filter(None, PROGRAMS.values()))
            sys.exit(f"Install {', '.join(lacking)}. Debian's packages are: {packages}")
        if not (ready := self.folder / "ready").exists():
            self.folder.mkdir(parents=True, exist_ok=True)
            self._install_python()
            self._make_prefix()
            ready.touch()
        self._copy_checkout()
        return self

    def __exit__(self, *_error):
        self.cut_power()

    def cut_power(self):
        """Ends every Windows process of this prefix at once."""
        for flag in ("--kill", "--wait"):
            subprocess.run(["wineserver", flag], env=os.environ | self.environment)

    def installation(self, name):
        """With an empty home on drive C."""
        folder, checkout = self.drive / name, "C:\\" + CHECKOUT.replace("/", "\\")
        shutil.rmtree(folder, ignore_errors=True)
        manage = (rf"{checkout}\.venv\Scripts\python.exe", rf"{checkout}\manage.py")
        environment = self.environment | {"SITEQA_HOME": rf"C:\{name}\home"}
        return Installation(folder, (*WINE, *manage), **environment)

    def _install_python(self):
        create = ("create", "--yes", "--quiet", "--platform=win-64", "--channel=conda-forge")
        self._run("micromamba", *create, f"--prefix={self.python}", "python=3.11")
        # Linux's layout for pip, which Windows would take for `Lib`.
        shutil.rmtree(self.python / "lib", ignore_errors=True)

    def _make_prefix(self):
        self._run("wine", "winecfg", "-v", "win10")
        system = self.drive / "windows/system32"
        shutil.copy(self.python / "ucrtbase.dll", system)
        library = ("-shared", "-o", system / "bcryptprimitives.dll")
        self._run(COMPILER, *library, "-xc", "-", "-ladvapi32", input=PROCESS_PRNG)

    def _copy_checkout(self):
        """Its `.venv` stays, since installing takes minutes."""
        for old in self.checkout.glob("[!.]*"):
            shutil.rmtree(old) if old.is_dir() else old.unlink()
        tracked = self._run("git", "ls-files", "-z", cwd=ROOT, stdout=subprocess.PIPE).stdout
        for name in filter(None, tracked.split("\0")):
            (self.checkout / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / name, self.checkout / name)

    def _run(self, *command, **options):
        environment = os.environ | self.environment
        return subprocess.run(command, env=environment, check=True, text=True, **options)

"""Compile each module once, and not at every visit. This runs in the browser's Python.

Python's own .pyc files would not serve. They go by a file's date, which is new at each visit, and
there are none for the standard library, which is in a zip.
"""

import gc
import marshal
import zipimport
from importlib.machinery import SourceFileLoader
from importlib.util import source_hash
from pathlib import Path
from types import CodeType

# A module's path and the hash of its source, which also differs between versions of Python.
Key = tuple[str, bytes]


class BytecodeCache:
    def __init__(self, path: str) -> None:
        self.path = Path(path)
        self.stored = self._read()
        self.used: dict[Key, bytes] = {}

    def start(self) -> None:
        """Send the compiling of every import through this cache."""
        self._compile_in_zip = zipimport._compile_source  # type: ignore[attr-defined]
        zipimport._compile_source = self.compile  # type: ignore[attr-defined]
        SourceFileLoader.source_to_code = (  # type: ignore[method-assign]
            lambda loader, source, path: self.compile(path, source)  # type: ignore
        )
        gc.disable()  # imports make many objects and little garbage

    def finish(self) -> bool:
        """Give imports back to Python. Say whether the file has changed, and needs storing."""
        zipimport._compile_source = self._compile_in_zip  # type: ignore[attr-defined]
        del SourceFileLoader.source_to_code
        gc.freeze()
        gc.enable()
        changed = self.used.keys() != self.stored.keys()
        if changed:
            self.path.write_bytes(marshal.dumps(self.used))
        self.stored.clear()
        self.used.clear()
        return changed

    def compile(self, path: str, source: bytes) -> CodeType:
        key = (path, source_hash(source))
        if key in self.stored:
            self.used[key] = self.stored[key]
            return marshal.loads(self.stored[key])
        code = compile(source, path, "exec", dont_inherit=True)
        self.used[key] = marshal.dumps(code)
        return code

    def _read(self) -> dict[Key, bytes]:
        try:
            stored = marshal.loads(self.path.read_bytes())
        except (OSError, EOFError, TypeError, ValueError):  # a first visit, or a damaged file
            return {}
        return stored if isinstance(stored, dict) else {}

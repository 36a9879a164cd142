"""Execute the changed pages, one on each core, before Sphinx reads them from the cache.

Sphinx's own parallel reading forks, and kernels can hang in a fork. The build script empties
the cache when the package or its data change.
"""

from contextlib import suppress
from functools import partial
from multiprocessing import Pool
from pathlib import Path

from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn, ProjectNb
from jupyter_cache.executors.utils import single_nb_execution
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment

MYST = {"name": "myst_nb_md", "type": "plugin"}


def use_folder(app: Sphinx, config: Config) -> None:
    config.nb_execution_cache_path = str(Path(app.doctreedir).parent / "results")


def execute(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    cache = get_cache(app.config.nb_execution_cache_path)
    for record in cache.list_project_records():
        cache.remove_nb_from_project(record.pk)
    paths = [Path(env.doc2path(page)) for page in pages]
    for path in sorted(paths, key=lambda path: -path.stat().st_size):
        if "{code-cell}" in path.read_text(encoding="utf-8"):
            cache.add_nb_to_project(str(path), read_data=MYST)
    changed = [cache.get_project_notebook(record.pk) for record in cache.list_unexecuted()]
    if len(changed) < 2:
        return
    # Only this process writes to the cache, where two writers may delete each other's results.
    with Pool() as pool:
        run = partial(_executed, timeout=app.config.nb_execution_timeout)
        for results in filter(None, pool.imap_unordered(run, changed)):
            cache.cache_notebook_bundle(results, check_validity=False, overwrite=True)


def _executed(page: ProjectNb, timeout: int) -> CacheBundleIn | None:
    """Nothing for a page that fails, so that Sphinx runs it again and reports the error."""
    with suppress(Exception):
        run = single_nb_execution(page.nb, str(Path(page.uri).parent), timeout, allow_errors=False)
        if not run.err:
            return CacheBundleIn(page.nb, page.uri, data={"execution_seconds": run.time})
    return None


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", use_folder)
    app.connect("env-before-read-docs", execute)
    return {"parallel_read_safe": True}

import errno
import itertools
import multiprocessing
import os
import sys

import pytest

from relcore.runner import writer as module
from relcore.runner.store import Store

OLD = {"index.html": b"old", "results.json": b"old", "tables/gone.csv": b"old"}
NEW = {"index.html": b"new", "results.json": b"new", "figures/added.svg": b"new"}


def content(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != "manifest.json")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.fixture
def store(tmp_path):
    store = Store(tmp_path / "out")
    store.source = tmp_path / "a.yml"
    store.source.touch()
    store.publish("a", OLD, "old", store.source)
    return store


def publish_and_die(out, source, step, can_exchange):
    """Die, as a killed process does, just before the file operation number `step`."""
    if not can_exchange:
        module.exchange = lambda *_: False
    steps = itertools.count()
    events = "open", "os.rename", "os.remove", "os.rmdir", "os.mkdir", "os.link"
    sys.addaudithook(lambda event, _: os._exit(9) if event in events and next(steps) == step else None)
    Store(out).publish("a", NEW, "new", source)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("can_exchange", [True, False])
def test_death_at_every_step_leaves_one_whole_report(store, can_exchange):
    (store.out / "a/notes.txt").write_bytes(b"mine")
    whole = [files | {"notes.txt": b"mine"} for files in (OLD, NEW)]
    seen = set()
    for step in itertools.count():
        store.publish("a", OLD, "old", store.source)
        arguments = store.out, store.source, step, can_exchange
        child = multiprocessing.get_context("fork").Process(target=publish_and_die, args=arguments)
        child.start()
        child.join()
        if not can_exchange:
            store.check_free("a", store.source)  # as the next run begins
        seen.add(whole.index(content(store.out / "a")))
        if child.exitcode == 0:
            break
        assert child.exitcode == 9
    assert seen == {0, 1}


def test_a_full_disk_at_every_write_keeps_the_old_report(store, monkeypatch):
    for room in range(len(NEW) + 1):  # and the manifest
        left = iter(range(room))

        def fsync(_, left=left):
            if next(left, None) is None:
                raise OSError(errno.ENOSPC, "No space left on device")

        monkeypatch.setattr(os, "fsync", fsync)
        with pytest.raises(OSError, match="No space"):
            store.publish("a", NEW, "new", store.source)
        assert store.is_current("a", "old")
        assert not (store.out / ".relcore/new").exists()


def test_only_relcores_own_files_are_replaced_or_removed(store):
    mine = {"a/tables/mine.csv": b"1", "index.html": b"2", "a.failed.ipynb": b'{"metadata": {}}'}
    for name, text in mine.items():
        (store.out / name).write_bytes(text)
    (store.out / "a/empty").mkdir()
    (store.out / "a/link").symlink_to(store.out.parent)
    kept = store.keep_failed("a", b'{"metadata": {}}')
    store.publish("a", NEW, "new", store.source)
    assert not store.write_index()
    assert {name: (store.out / name).read_bytes() for name in mine} == mine
    assert (store.out / "a/empty").is_dir()
    assert (store.out / "a/link").is_symlink()
    assert not kept.exists()
    assert not (store.out / "a/tables/gone.csv").exists()
    with pytest.raises(ValueError, match=r"mine\.csv was not made by relcore"):
        store.publish("a", {"tables/mine.csv": b"ours"}, "newer", store.source)


def test_a_folder_that_cannot_be_listed_is_not_swapped_away(store, monkeypatch):
    (store.out / "a/private").mkdir()
    (store.out / "a/private/scan.pdf").write_bytes(b"signed")
    scandir = os.scandir

    def refuse(path):  # A mode would not stop root.
        if str(path).endswith("private"):
            raise PermissionError(errno.EACCES, "Permission denied", path)
        return scandir(path)

    monkeypatch.setattr(os, "scandir", refuse)
    with pytest.raises(ValueError, match="private cannot be read"):
        store.publish("a", NEW, "new", store.source)
    assert (store.out / "a/private/scan.pdf").read_bytes() == b"signed"


def test_somebody_elses_folder_is_refused(store):
    (store.out / "b").mkdir()
    (store.out / "b/index.html").write_text("mine")
    with pytest.raises(ValueError, match="not made by relcore"):
        store.check_free("b", store.source)
    with pytest.raises(ValueError, match="itself a report"):
        Store(store.out / "a")

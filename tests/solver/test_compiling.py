import os

from pickroute.solver.compiling import folder


def test_kernels_of_earlier_sources_and_idle_ones_are_pruned_and_other_installations_keep_theirs(tmp_path, monkeypatch):
    kept = {"current": "ours", "earlier": "ours", "other": "theirs", "idle": "theirs"}
    paths = {name: tmp_path / (str(number) * 16) for number, name in enumerate(kept)}
    for name, place in kept.items():
        (paths[name] / place).mkdir(parents=True)
    os.utime(paths["idle"] / "theirs", (0, 0))
    (tmp_path / "notes").mkdir()
    monkeypatch.setattr(folder, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr(folder, "folders_in_use", {paths["current"]})
    folder.prune()
    assert set(tmp_path.iterdir()) == {paths["current"], paths["other"], tmp_path / "notes"}

"""With this folder on PYTHONPATH, billiard acts as on macOS: it spawns, and has no signal for a parent's death."""

from billiard import context, util


def set_pdeathsig(_):
    raise OSError("pdeathsig is only supported on linux")


context._default_context._default_context = context._concrete_contexts["spawn"]
util.set_pdeathsig = set_pdeathsig

"""Keeps the earlier paths of moved modules importable, for programs and pickles that name them."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from importlib.machinery import ModuleSpec
    from types import ModuleType

MOVED = {
    "scatfact.batch": "scatfact.reads.batch",
    "scatfact.sieve": "scatfact.reads.sieve",
    "scatfact.parallel": "scatfact.workers.parallel",
    "scatfact.process_pool": "scatfact.workers.process_pool",
    "scatfact.cluster": "scatfact.workers.cluster",
    "scatfact.saving": "scatfact.formats.streams.saving",
    "scatfact.notation": "scatfact.formats.notation",
    "scatfact.export": "scatfact.wordset.export",
    "scatfact.pickling": "scatfact.wordset.pickling",
    "scatfact.sampling": "scatfact.wordset.sampling",
    "scatfact.memory": "scatfact.limits.memory",
    "scatfact.cli.growth": "scatfact.limits.growth",
    "scatfact.limits.enclosure": "scatfact.limits.user_code",
    "scatfact.reads.turn": "scatfact.reads.time_slice",
    "scatfact.reads.findings": "scatfact.reads.symptoms",
    "scatfact.cli.slow_rows": "scatfact.reads.slow_rows",
    "scatfact.cli.log_options": "scatfact.cli.inputs",
    "scatfact.cli.diagnosis": "scatfact.logs.reasons",
    "scatfact.cli.export": "scatfact.formats.exports",
    "scatfact.cli.estimates": "scatfact.cli.complement_modes",
    "scatfact.cli.missing": "scatfact.logs.missing",
    "scatfact.cli.pair": "scatfact.logs.removal",
    "scatfact.numerals": "scatfact.words.numerals",
    "scatfact.formats.compression": "scatfact.formats.streams.compression",
    "scatfact.formats.decoding": "scatfact.formats.streams.decoding",
    "scatfact.formats.signatures": "scatfact.formats.streams.signatures",
    "scatfact.formats.text": "scatfact.formats.streams.text",
    "scatfact.formats.saving": "scatfact.formats.streams.saving",
    "scatfact.formats.annotated": "scatfact.formats.bio.annotated",
    "scatfact.formats.residues": "scatfact.formats.bio.residues",
    "scatfact.formats.sequences": "scatfact.formats.bio.sequences",
    "scatfact.formats.ordinary": "scatfact.formats.bio.fixed_records",
    "scatfact.formats.profile_rows": "scatfact.formats.rows",
    "scatfact.render.lettering": "scatfact.words.lettering",
    "scatfact.render.excerpts": "scatfact.words.excerpts",
    "scatfact.render.backend": "scatfact.render.plots.backend",
    "scatfact.render.canvas": "scatfact.render.plots.canvas",
    "scatfact.render.drawing": "scatfact.render.plots.explanation_panels",
    "scatfact.render.fonts": "scatfact.render.plots.fonts",
    "scatfact.render.lattice": "scatfact.render.plots.lattice",
    "scatfact.render.profile_drawing": "scatfact.render.plots.profile_panels",
    "scatfact.render.profile_picture": "scatfact.render.plots.profile_picture",
}


class Forwarder:
    """The last of the import system's finders. An old path yields the very module at the new one."""

    def find_spec(self, name: str, _path: object = None, _target: object = None) -> ModuleSpec | None:
        if name not in MOVED:
            return None
        from importlib.machinery import ModuleSpec

        return ModuleSpec(name, self)  # type: ignore[arg-type]

    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        from importlib import import_module

        sys.modules[module.__name__] = import_module(MOVED[module.__name__])


sys.meta_path.append(Forwarder())

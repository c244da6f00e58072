"""The algorithms of "(Sets of) Complement Scattered Factors" by Adamson, Fleischmann and Huch.

They return their tables and list every word, so they are for reading and stepping through on small words.
docs/paper.md says where they differ from the listings. The paper's statements are in `scatfact.paper.claims`.
"""

from scatfact.paper.disjoint import disjoint_embedding_table, trace_back
from scatfact.paper.intersection import Intersection, recover_by_intersection
from scatfact.paper.tables import prefix_table, suffix_table

__all__ = [
    "Intersection",
    "disjoint_embedding_table",
    "prefix_table",
    "recover_by_intersection",
    "suffix_table",
    "trace_back",
]

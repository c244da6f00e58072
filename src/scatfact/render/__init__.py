"""Text, tables and pictures of C(w,u), for people: positions count from 1."""

from scatfact.render.explanation import Explanation, Frequent, explain
from scatfact.render.latex import latex_table
from scatfact.render.picture import figure
from scatfact.render.table import text_table

__all__ = ["Explanation", "Frequent", "explain", "figure", "latex_table", "text_table"]

"""A widget that also leaves something in the notebook, to show when that has not been run."""

from __future__ import annotations

from typing import Any

import ipywidgets as widgets
from IPython.display import display

LIVE_VIEW = "application/vnd.jupyter.widget-view+json"


class Panel(widgets.VBox):
    def _stored(self) -> dict[str, str]:
        """What the notebook keeps beside the panel's `repr`, by media type."""
        raise NotImplementedError

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        view = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        return {"text/plain": repr(self), LIVE_VIEW: view, **self._stored()}

    # ipywidgets 7, which Colab has, displays a widget by this method and never asks for the bundle.
    if hasattr(widgets.VBox, "_ipython_display_"):

        def _ipython_display_(self, **_: Any) -> None:
            display(self._repr_mimebundle_(), raw=True)

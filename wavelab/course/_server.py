"""An extension that any Jupyter server loads where wavelab is installed.

It saves explorers as their still pictures, and lets a kernel's answers leave at once.
"""

from typing import Any

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def save_stills(model: dict[str, Any], **_: Any) -> None:
    """Drop the widget from each of wavelab's outputs, since it dies with the kernel."""
    notebook = model.get("content") if model.get("type") == "notebook" else None
    for cell in (notebook or {}).get("cells", ()):
        for output in cell.get("outputs", ()):
            data, alt = output.get("data", {}), output.get("metadata", {}).get("image/png")
            # Only wavelab gives one text both as a picture's alt and as its plain form.
            if "image/png" in data and alt == {"alt": "".join(data.get("text/plain", ()))}:
                data.pop(WIDGET_VIEW, None)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(save_stills)
    settings = server.web_app.settings
    usual: Any = settings["kernel_websocket_connection_class"]

    class Prompt(usual):
        """With Nagle's algorithm, each answer to a drag would wait 40 ms for more to send."""

        def connect(self) -> Any:
            self.websocket_handler.set_nodelay(True)
            return super().connect()

    settings["kernel_websocket_connection_class"] = Prompt

"""A throw-away hub with sample places and people. Its only channels write to a file."""

import os
import tempfile
import threading
from pathlib import Path

from tocsin import boot


def run(profile: str, port: int) -> None:
    with tempfile.TemporaryDirectory(prefix="tocsin-demo-") as folder:
        inbox = Path(folder) / "inbox.jsonl"
        os.environ.update(TOCSIN_HOME=folder, _TOCSIN_DEMO_INBOX=str(inbox))
        boot.forget_cluster()
        boot.create_hub()
        from tocsin.delivery.supervisor import supervised_worker
        from tocsin.demo import story
        from tocsin.web import server

        listener = server.listen("127.0.0.1", port)
        stage = story.populate(profile, f"http://127.0.0.1:{listener.getsockname()[1]}", inbox)
        with supervised_worker():
            threading.Thread(target=story.play, args=[stage], daemon=True).start()
            server.serve(listener)

"""Ten learners at once on a real JupyterHub on loopback: their memory, and their wait for pictures.

Each learner has a server and a kernel, and sends through the proxy what a browser would send.
Ten browsers on the server's own cores would measure the browsers, so their share is left out.
"""

import contextlib
import importlib.util
import json
import os
import random
import secrets
import shutil
import statistics
import struct
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import requests
import websocket

from benchmarks._timing import row
from tests.browser.lab import free_port

LESSON = Path(__file__).parents[1] / "notebooks/19-images-and-compression.ipynb"
LEARNERS, MOVES, PAUSE, LIFETIME = 10, 10, 3.0, 900
THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")

# The hub ends itself, and with it the proxy and the servers, even if this script is killed.
CONFIG = """
import os, signal, threading
from traitlets.config import Config
c.merge(Config({settings!r}))
timer = threading.Timer({lifetime}, os.kill, (os.getpid(), signal.SIGTERM))
timer.daemon = True
timer.start()
"""
FREE_THREADS = f"import os\nfor name in {THREADS}: del os.environ[name]"
COUNT_THREADS = (
    "import threadpoolctl as t; print(max(p['num_threads'] for p in t.threadpool_info()))"
)
# For each handle that is dragged, its view, and the two ends of a short drag.
FIND_HANDLES = """
import json, numpy
from wavelab.explore.engine._drive import open_explorers
drags = []
for e in open_explorers():
    for name, panel in e._panels.items():
        if e.controls[name].kind not in ("brush", "clicks"):
            path = e.controls[name]._gesture(e._drawn.picture.panels[panel], e.values)
            ends = [{name: numpy.ravel(path[k]).tolist()} for k in (len(path) // 2, 0)]
            drags.append((e._screen.view.model_id, ends))
print(json.dumps(drags))
"""


@contextlib.contextmanager
def _hub(folder: str):
    """A hub that nobody can log in to, and a session with the token of its one service."""
    url, token = f"http://127.0.0.1:{free_port()}", secrets.token_hex(16)
    scopes = ["admin:users", "admin:servers", "access:servers"]
    settings = {
        "JupyterHub": {
            "bind_url": url,
            "hub_bind_url": f"http://127.0.0.1:{free_port()}",
            "authenticator_class": "null",
            "spawner_class": "simple",
            "services": [{"name": "trial", "api_token": token}],
            "load_roles": [{"name": "trial", "scopes": scopes, "services": ["trial"]}],
        },
        "ConfigurableHTTPProxy": {"api_url": f"http://127.0.0.1:{free_port()}"},
        "SimpleLocalProcessSpawner": {"home_dir_template": folder + "/{username}"},
        "Spawner": {
            "ip": "127.0.0.1",
            "cmd": [sys.executable, "-m", "jupyterhub.singleuser"],
            "args": ["--allow-root"],
            "http_timeout": 300,
            "environment": dict.fromkeys(THREADS, "1") | {"PYTHONPATH": str(LESSON.parents[1])},
        },
    }
    Path(folder, "hub.py").write_text(CONFIG.format(settings=settings, lifetime=LIFETIME))
    log = Path(folder, "log")
    with log.open("w") as file:
        command = [sys.executable, "-m", "jupyterhub", "-f", "hub.py"]
        hub = psutil.Popen(command, cwd=folder, stdout=file, stderr=subprocess.STDOUT)
    try:
        _wait(lambda: "is now running" in log.read_text() or hub.poll() is not None)
        assert hub.poll() is None, log.read_text()
        yield hub, url, token
    finally:
        family = [hub, *hub.children(recursive=True)] if hub.poll() is None else []
        for process in family:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()
        psutil.wait_procs(family, timeout=10)


def _wait(condition) -> None:
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline, "the hub did not answer in five minutes"
        time.sleep(0.5)


class _Learner:
    def __init__(self, name: str, url: str, token: str) -> None:
        self.url, self.home, self.chance = url, f"/user/{name}", random.Random(name)
        self.header = {"Authorization": f"token {token}"}
        self._api("POST", f"/hub/api/users/{name}")
        self._api("POST", f"/hub/api/users/{name}/server")
        servers = lambda: self._api("GET", f"/hub/api/users/{name}").json()["servers"]  # noqa: E731
        _wait(lambda: servers()[""]["ready"])

    def _api(self, method: str, path: str) -> requests.Response:
        with requests.Session() as session:
            session.trust_env = False  # no web proxy stands between us and loopback
            reply = session.request(method, self.url + path, headers=self.header, timeout=300)
        reply.raise_for_status()
        return reply

    def _send(self, kind: str, content: dict) -> tuple[str, float | None]:
        """Send a message and wait for calm; return what was printed, and the time to a picture."""
        header = {"msg_id": secrets.token_hex(8), "msg_type": kind, "session": self.home}
        header |= {"username": "", "version": "5.3"}
        message = {"header": header, "parent_header": {}, "metadata": {}, "content": content}
        start, printed, picture = time.perf_counter(), "", None
        self.socket.send(json.dumps(message | {"channel": "shell"}))
        while True:
            frame = self.socket.recv()
            if isinstance(frame, bytes):  # a table of offsets, the message, and its buffers
                first, second = struct.unpack_from("!II", frame, 4)
                picture, frame = time.perf_counter() - start, frame[first:second]
            reply = json.loads(frame)
            if reply["parent_header"].get("msg_id") == header["msg_id"]:
                assert reply["header"]["msg_type"] != "error", reply["content"]
                printed += reply["content"].get("text", "")
                if reply["content"].get("execution_state") == "idle":
                    return printed, picture

    def execute(self, code: str) -> str:
        return self._send("execute_request", {"code": code, "silent": False})[0]

    def _start_kernel(self) -> None:
        kernel = self._api("POST", f"{self.home}/api/kernels").json()["id"]
        self.kernel = f"{self.home}/api/kernels/{kernel}"
        self.socket = websocket.create_connection(
            f"ws{self.url[4:]}{self.kernel}/channels",
            header=self.header,
            timeout=300,
            http_no_proxy=["127.0.0.1"],
        )
        self.execute("pass")

    def run_lesson(self, setup: str) -> float:
        """Start a kernel and run all cells; return the seconds that the cells took."""
        try:
            self._start_kernel()
        except websocket.WebSocketException:
            row("  a kernel died as it started", "starting another")
            self._start_kernel()
        self.execute(setup)
        start = time.perf_counter()
        for cell in json.loads(LESSON.read_bytes())["cells"]:
            if cell["cell_type"] == "code":
                self.execute("".join(cell["source"]))
        seconds = time.perf_counter() - start
        self.drags = json.loads(self.execute(FIND_HANDLES))
        return seconds

    def move(self, pause: float) -> list[float]:
        """Drag the explorers' handles to and fro in turn; return the waits."""
        waits = []
        for move in range(MOVES):
            time.sleep(self.chance.uniform(0, 2 * pause))
            view, ends = self.drags[move % len(self.drags)]
            content = {"kind": "move", "turn": secrets.token_hex(4), "handles": ends[0]}
            data = {"method": "custom", "content": content}
            ends.reverse()
            waits.append(self._send("comm_msg", {"comm_id": view, "data": data})[1])
        assert None not in waits, "a move brought no picture"
        return waits

    def leave(self) -> None:
        self.socket.close()
        self._api("DELETE", self.kernel)


def _megabytes(processes, kind: str) -> float:
    """Resident ("rss") or own ("uss") memory: the latter leaves out libraries that are shared."""
    return sum(getattr(process.memory_full_info(), kind) for process in processes) / 1e6


def _memory(hub: psutil.Process) -> None:
    servers = [child for child in hub.children() if "jupyterhub.singleuser" in child.cmdline()]
    each = [[server, *server.children(recursive=True)] for server in servers]
    rss, uss = (max(_megabytes(own, kind) for own in each) for kind in ("rss", "uss"))
    row("  memory of a learner, server and kernel", f"{rss:.0f} MB, of which {uss:.0f} MB unshared")
    rest = [hub, *(child for child in hub.children() if child not in servers)]
    row("  memory of the hub and its proxy", f"{_megabytes(rest, 'rss'):.0f} MB")


def _trial(hub: psutil.Process, pool: ThreadPoolExecutor, learners: list, setup: str) -> None:
    def cpu() -> float:
        return sum(sum(process.cpu_times()[:2]) for process in hub.children(recursive=True))

    before = cpu()
    seconds = list(pool.map(lambda learner: learner.run_lesson(setup), learners))
    spent = (cpu() - before) / len(learners)
    threads = learners[0].execute(COUNT_THREADS).strip()
    row(
        f"{len(learners)} at once, BLAS threads each: {threads}",
        f"load {psutil.getloadavg()[0]:.1f}",
    )
    row("  run all cells", f"median {statistics.median(seconds):.1f} s; {spent:.1f} s of CPU each")
    pauses = {"without a pause": 0.0, f"every {PAUSE:.0f} s": PAUSE}
    for label, pause in list(pauses.items())[: 1 + (len(learners) > 1)]:
        before = cpu()
        moves = pool.map(_Learner.move, learners, [pause] * len(learners))
        waits = [1e3 * wait for own in moves for wait in own]
        slow, spent = statistics.quantiles(waits, n=20, method="inclusive")[-1], cpu() - before
        row(
            f"  new picture, moving {label}",
            f"median {statistics.median(waits):.0f} ms, 95% within {slow:.0f} ms; "
            f"{1e3 * spent / len(waits):.0f} ms of CPU each",
        )
    _memory(hub)
    list(pool.map(_Learner.leave, learners))


def run() -> None:
    if importlib.util.find_spec("jupyterhub") is None or os.name != "posix":
        row("not measured", "JupyterHub is not installed: pip install jupyterhub")
        return
    if shutil.which("configurable-http-proxy") is None:
        row("not measured", "no proxy on PATH: npm install -g configurable-http-proxy")
        return
    row(LESSON.stem, f"load before the trial {psutil.getloadavg()[0]:.1f}")
    with (
        tempfile.TemporaryDirectory() as folder,
        ThreadPoolExecutor(LEARNERS) as pool,
        _hub(folder) as (hub, url, token),
    ):
        start = time.perf_counter()
        learners = list(pool.map(lambda n: _Learner(f"learner{n}", url, token), range(LEARNERS)))
        row(f"{LEARNERS} servers start at once", f"{time.perf_counter() - start:.0f} s")
        _trial(hub, pool, learners[:1], "")
        _trial(hub, pool, learners, "")
        _trial(hub, pool, learners, FREE_THREADS)

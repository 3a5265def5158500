import subprocess
import sys
from contextlib import ExitStack

from tests.support.alerts import warning
from tests.support.command import wait_for
from tests.support.redis import Redis
from tests.support.world import IN_GALLE
from tocsin import broker

# In a process of its own, since a Celery worker stays for as long as its process does.
_LISTEN = """
import sys
from tocsin import broker
broker.listen(sys.argv[1], lambda: open(sys.argv[2], "a").close())
sys.stdin.read()
"""


def test_a_release_calls_the_planners_and_a_plan_calls_every_sender(world, tmp_path, monkeypatch):
    world.person(**IN_GALLE)
    jobs = {"planner": "plan", "first": "send", "second": "send"}

    def called():
        return {name for name in jobs if (tmp_path / name).exists()}

    with Redis(tmp_path) as redis, ExitStack() as listeners:
        monkeypatch.setenv(broker.VARIABLE, redis.url)
        for name, job in jobs.items():
            command = [sys.executable, "-c", _LISTEN, job, tmp_path / name]
            listeners.enter_context(subprocess.Popen(command, stdin=subprocess.PIPE))
        wait_for(lambda: redis.listeners() == 3, 60)
        world.accept(warning("GALLE"))
        assert wait_for(called) == {"planner"}
        world.plan()
        wait_for(lambda: called() == jobs.keys())

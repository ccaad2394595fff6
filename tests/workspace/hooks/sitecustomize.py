"""Loaded by every Python process of a test's run, through PYTHONPATH.

It logs the process, refuses and logs any use of the network, and can kill the run in a stage.
"""

import os
import signal
import sys
from pathlib import Path

NETWORK = {
    "socket.connect",
    "socket.sendto",
    "socket.sendmsg",
    "socket.getaddrinfo",
    "socket.gethostbyname",
    "socket.gethostbyaddr",
    "socket.getnameinfo",
}


def log(line):
    with Path(os.environ["WATCH_LOG"]).open("a", encoding="utf-8", errors="replace") as file:
        print(line, file=file)


def watch(event, arguments):
    # DVC sends analytics and looks for updates in a daemon, which would not load this module.
    if event in NETWORK or (event == "subprocess.Popen" and "daemon" in arguments[1]):
        log(f"network {event} {arguments[:2]!r}")
        raise OSError("this test allows no network")
    if event == "os.rename" and doomed and "partial" in Path(arguments[0]).name:
        # An output is written and not yet in its place: the worst moment.
        os.killpg(0, signal.SIGKILL)


doomed = sys.orig_argv[3:5] == ["anchoraudit.workspace.stages", os.environ.get("KILL_IN")]
log("process " + " ".join(sys.orig_argv[1:]).replace("\n", " "))
sys.addaudithook(watch)

"""What both comparisons need: the peers, the networks, and running a program."""

import pathlib
import subprocess

HERE = pathlib.Path(__file__).resolve().parent
# The C++ program that runs each peer, by the first word of its name. The others run in Python.
NATIVE = dict.fromkeys(["boost", "lemon", "bk"], "native_peers") | dict.fromkeys(["simplex", "scaling"], "cost_peers")


def output(command):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def set_up():
    """Returns the folder of the peers."""
    return pathlib.Path(output([HERE / "setup"]).strip())


def files_of(cache, names, seed, scale):
    """Each name is a file, a family or a set of families."""
    files = []
    for name in names:
        if pathlib.Path(name).is_file():
            files.append(name)
        else:
            options = [cache / f"seed{seed}-scale{scale}", "--seed", seed, "--scale", scale]
            files += output([cache / "venv/bin/python", "-B", HERE / "families.py", *options, name]).splitlines()
    return [pathlib.Path(file) for file in files]


def run_peer(cache, peer, file, limit, *more):
    """Returns (value, seconds), or None where the peer ran past `limit` seconds."""
    native = NATIVE.get(peer.split("-")[0])
    program = [cache / native] if native else [cache / "venv/bin/python", "-B", HERE / "python_peers.py"]
    try:
        value, seconds = output([*program, peer, file, str(limit), *more]).split()[-2:]
    except subprocess.CalledProcessError as stopped:
        if stopped.returncode != -14:
            raise
        return None
    return int(value), float(seconds)

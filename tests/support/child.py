"""The Haar transform as a program. Its argument says how it misbehaves on three samples in mode smooth."""

import json
import os
import subprocess
import sys
import time

ROOT = 0.5**0.5


def flood(stream, text):
    while True:
        stream.write(text * 4096)


def leave_a_child():
    sleeper = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"])
    with open(sys.argv[2], "w") as file:
        file.write(f"{os.getpid()} {sleeper.pid}")
    time.sleep(60)


MISDEEDS = {
    "none": None,
    "exits": lambda: sys.exit("ValueError: out of luck"),
    "aborts": lambda: os.kill(os.getpid(), 9),
    "hangs": leave_a_child,
    "floods": lambda: flood(sys.stdout, "x"),
    "floods with lines": lambda: flood(sys.stdout, "{}\n"),
    "floods stderr": lambda: flood(sys.stderr, "x"),
    "babbles": lambda: "\x1b[2Jhello",
    "nests": lambda: "[" * 100_000,
    "logs": lambda: print(3, flush=True) or time.sleep(1) or "{}",
    "answers a list": lambda: "[1]",
    "forgets a key": lambda: '{"approx": [1, 2]}',
    "answers words": lambda: '{"approx": ["1", "2"], "detail": [1, 2]}',
    "answers null": lambda: '{"approx": [null, 1], "detail": [1, 1e999]}',
    "errs": lambda: '{"error": "no memory"}',
}


def answer(request):
    if request["op"] == "describe":
        return {"wavelets": ["haar", "db1"], "modes": ["zero", "smooth"]}
    if request["op"] == "idwt":
        pairs = zip(request["approx"], request["detail"], strict=True)
        return {"signal": [x for a, d in pairs for x in (ROOT * (a + d), ROOT * (a - d))]}
    x = request["signal"]
    x = [*x, 0 if request["mode"] == "zero" else 2 * x[-1] - x[-2:][0]]
    pairs = list(zip(x[::2], x[1::2], strict=False))
    return {"approx": [ROOT * (a + b) for a, b in pairs], "detail": [ROOT * (a - b) for a, b in pairs]}


if __name__ == "__main__":
    for line in sys.stdin:
        request, misdeed = json.loads(line), MISDEEDS[sys.argv[1]]
        is_due = (request.get("wavelet"), request.get("mode"), len(request.get("signal", ()))) == (
            "haar",
            "smooth",
            3,
        )
        print(misdeed() if misdeed and is_due else json.dumps(answer(request)), flush=True)

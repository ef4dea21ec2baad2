"""Threads, Ctrl-C, the command, the examples and the manual."""

import csv
import doctest
import io
import signal
import subprocess
import sys
import threading
from pathlib import Path

import cellbar
import pytest
from support import COMMAND, EAB_CLASS_3, METER, OPEN_CELL, ROOT, command

PIPE = subprocess.PIPE


def test_another_thread_runs_during_a_long_check() -> None:
    may_run, has_run = threading.Event(), threading.Event()
    seen = []

    class Watched(io.BytesIO):
        def read1(self, size: "int | None" = -1) -> bytes:
            seen.append(has_run.is_set())
            may_run.set()
            return super().read1(size)

    def other() -> None:
        may_run.wait()
        has_run.set()

    # With so long an interval, the other thread runs only if this one gives up the GIL itself.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        threading.Thread(target=other).start()
        cellbar.check(Watched(f"{EAB_CLASS_3}\n".encode() * 10_000), usim=METER)
    finally:
        sys.setswitchinterval(interval)
    assert seen[-1]


@pytest.mark.parametrize(
    "call", ["cellbar.check({})", "cellbar.timeline({})", "[*cellbar.read({})]"]
)
def test_ctrl_c_ends_the_wait_for_input(call: str) -> None:
    script = (
        "import cellbar, signal, sys; signal.signal(signal.SIGINT, signal.default_int_handler); "
        + call.format("sys.stdin.buffer")
    )
    with subprocess.Popen([sys.executable, "-c", script], stdin=PIPE, stderr=PIPE) as child:
        assert child.stdin and child.stderr
        # This is more than a pipe holds, so the call has begun once it is written.
        child.stdin.write(f"{OPEN_CELL} # {'x' * 1000}\n".encode() * 200)
        child.stdin.flush()
        child.send_signal(signal.SIGINT)
        child.wait(timeout=60)
        assert b"KeyboardInterrupt" in child.stderr.read()


def test_the_command_has_its_exit_codes_and_the_packages_version() -> None:
    assert command("--version").stdout.split() == ["cellbar", cellbar.__version__]
    inputs = ["lte-sib14:4040", "lte-sib14:40", "--nonsense"]
    assert [command("decode", it).returncode for it in inputs] == [0, 1, 2]


def test_ctrl_c_ends_the_commands_live_input_in_good_order() -> None:
    arguments = [str(COMMAND), "decode", "udp://127.0.0.1:0", "--duration", "120"]
    with subprocess.Popen(arguments, stderr=PIPE, text=True) as child:
        assert child.stderr and "listening" in child.stderr.readline()
        child.send_signal(signal.SIGINT)
        assert "0 frames read" in child.stderr.read()
    assert child.returncode == 0


def test_the_csv_example_keeps_a_files_name_as_text(tmp_path: Path) -> None:
    name = '=1+1,"a"\n\x1b.hex'
    (tmp_path / name).write_text(f"{OPEN_CELL}\n{EAB_CLASS_3}\n")
    example = ROOT / "bindings/python/examples/verdicts_to_csv.py"
    arguments = [sys.executable, str(example), str(ROOT / "examples/meter.toml"), name]
    printed = subprocess.check_output(arguments, cwd=tmp_path, text=True)
    row = next(csv.DictReader(io.StringIO(printed)))
    assert row["capture"] == '\'=1+1,"a"\\n\\x1b.hex'
    assert (row["attempt"], row["verdict"], row["cause"]) == ("attach", "barred", "eab")


def test_the_manuals_examples_print_what_it_shows(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(ROOT)
    page = (ROOT / "docs/python.md").read_text().replace("\n```", "\n\n```")
    test = doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted and not failed

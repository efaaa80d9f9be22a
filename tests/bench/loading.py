"""Whole headless runs that type a program in through the monitor, beside a process that does nothing."""
import random
from pathlib import Path

from measure import agree, heading, measure, output, row

LIFE = Path(__file__).resolve().parents[2] / "examples/life/life.s"


def run() -> None:
    # Random bytes, so that the planner finds nothing to copy.
    program = b"\x4C\x00\x04" + random.Random(65).randbytes(7 * 1024 - 3)
    Path("7k.bin").write_bytes(program)
    large = ["tanemu", "--headless", "7k.bin@400", "--start", "400", "--cycles", "1"]
    typed = "".join(line[5:] for line in output([*large, "--peek", "400-1FFF"]).splitlines())
    agree("the memory typed in", bytes.fromhex(typed), program)

    heading("Typed in through the monitor, whole process", "Run", "Time", "Memory", "Time, true = 1")
    costs = {
        "/bin/true": measure(["/bin/true"], runs=500),
        "life.s, source to running": measure(["tanemu", "--headless", str(LIFE), "--cycles", "1"], runs=500),
        "7K of random bytes": measure(large, runs=20),
    }
    for name, cost in costs.items():
        row(name, cost.time(), cost.memory(), f"{cost.seconds / costs['/bin/true'].seconds:.1f}")

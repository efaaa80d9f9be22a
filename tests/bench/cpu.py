"""The CPU benchmark: workload.s on tanemu, sim65 and MAME."""
import re
import shutil
from pathlib import Path

from measure import Command, agree, heading, measure, output, row

WORKLOAD = Path(__file__).with_name("workload.s").read_text()
CRC_LOW = "44"  # where the workload keeps the value that it ends with in A

# A Microtan has ROM at sim65's exit address, so there the workload ends in a loop of its own.
ON_A_MICROTAN = WORKLOAD.replace("jmp $FFF9", "jmp *")

# MAME needs a file for each socket. The monitor's does nothing but start the workload.
MAME_SOCKETS = {"charset.rom": 2048, "ascii_v1.bin": 2048, "basl.j2": 4096, "basm.h2": 4096,
                "bash.d3": 2048, "toolkit.e2": 2048, "xbug.g2": 2048,
                "fforth.j2": 4096, "fforth.h2": 4096, "assem12.j2": 4096, "hrgtkt.e2": 2048,
                "vdutkt.e2": 2048, "pgmtkt.e2": 2048}
MAME_SCRIPT = """
local cpu = manager.machine.devices[":maincpu"]
local memory = cpu.spaces["program"]
local code = io.open("microtan.bin", "rb"):read("a")
for i = 1, #code do memory:write_u8(0x3FF + i, code:byte(i)) end
emu.register_frame_done(function()
    local pc = cpu.state["CURPC"].value
    if memory:read_u8(pc) == 0x4C and memory:read_u16(pc + 1) == pc and pc < 0x8000 then
        print(string.format("result %02X", cpu.state["A"].value))
        io.stdout:flush()
        os.exit(0) -- MAME 0.251 sometimes crashes while shutting down
    end
end)
"""


def build(name: str, source: str) -> bytes:
    Path(f"{name}.s").write_text(source)
    output(["tanas", f"{name}.s", "-o", f"{name}.o"])
    output(["tanld", "--machine", "flat", "-f", "bin", f"{name}.o", "-o", f"{name}.bin"])
    return Path(f"{name}.bin").read_bytes()


def mame_command(mame: str) -> Command:
    folder = Path("roms/mt65")
    folder.mkdir(parents=True)
    for name, size in MAME_SOCKETS.items():
        (folder / name).write_bytes(bytes(size))
    starter = ".org $F800\nwait: lda $400\ncmp #$A2\nbne wait\njmp $400\n.org $FFFA\n.word 0, wait, 0\n"
    (folder / "tanbug23.k3").write_bytes(build("starter", starter))
    Path("run.lua").write_text(MAME_SCRIPT)
    return [mame, "mt65", "-noreadconfig", "-rompath", "roms", "-tanbus:0", "tanram", "-bench", "1000",
            "-autoboot_script", "run.lua"]


def tanemu(image: str, machine: str, end: int) -> Command:
    return ["tanemu", "--headless", "--machine", machine, "--load", "direct", f"{image}@400",
            "--start", "400", "--until", f"pc={end:X}", "--cycles", "1000000000",
            "--peek", f"{CRC_LOW}-{CRC_LOW}", "--stats"]


def run() -> None:
    flat, microtan = build("flat", WORKLOAD), build("microtan", ON_A_MICROTAN)
    end = 0x400 + flat.index(b"\x4C\xF9\xFF")
    agree("the two workloads' size", len(microtan), len(flat))
    Path("workload.sim").write_bytes(b"sim65\x02\x00\x00\x00\x04\x00\x04" + flat)
    ours = {"flat": tanemu("flat.bin", "flat", end), "full": tanemu("microtan.bin", "full", end)}
    report = output(ours["flat"])
    result, cycles = re.findall(r": (\w+)", report)[:2]
    agree("tanemu on full", output(ours["full"]), report)

    heading(f"workload.s, {int(cycles):,} cycles", "Emulator", "Time", "Memory", "Speed, sim65 = 1")
    sim65 = measure(["sim65", "workload.sim"], status=int(result, 16), runs=5)
    costs = {f"tanemu, {machine}": measure(command, runs=10) for machine, command in ours.items()}
    costs["sim65"] = sim65
    mame = shutil.which("mame") or shutil.which("mame", path="/usr/games")
    if mame:
        command = mame_command(mame)
        agree("MAME", re.findall(r"result (\w+)", output(command))[:1], [result])
        costs["MAME, mt65 with TANRAM"] = measure(command, runs=1)
    for name, cost in costs.items():
        row(name, cost.time(), cost.memory(), f"{sim65.seconds / cost.seconds:.2f}")
    if not mame:
        row("MAME", "skipped: not installed", "", "")

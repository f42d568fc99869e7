"""The runner notices an example that is wrong."""

import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = os.environ.get("HOPFKIT_BUILD", HERE.parents[1] / "build")

RIGHT = ["console\n$ cat f\na\nb 1.5\n$ cat f f\na\n...\nb 1...\n$ false\n$ echo $?\n1",
         "sh not-run\nfalse", "dde m.dde\nx' = -x", "sh\nhopfkit roots m.dde",
         "python\nx = 2", "pycon\n>>> x\n2"]
WRONG = ["console\n$ echo 1.55\n1.5", "console\n$ echo 1; echo 2\n1", "console\n$ false",
         "sh\nfalse\ntrue", "dde\nx' = (", "pycon\n>>> x\n3", "python\nprint(1)\n```\n```output\n2",
         "c\nint main(void) { return 1; }", "\n$ ls"]


def test_just_the_wrong_blocks_are_named(tmp_path):
    text, lines = "", []
    for block in RIGHT + WRONG:
        lines.append(text.count("\n") + 1)
        text += f"```{block}\n```\n\n"
    page = tmp_path / "page.md"
    page.write_text(text)
    done = subprocess.run([sys.executable, "-B", HERE / "run", BUILD, page], capture_output=True,
                          text=True)
    named = [int(part.split(":")[0]) for part in done.stderr.split(f"{page}:")[1:]]
    assert (done.returncode, named) == (1, lines[len(RIGHT):])

"""extract.py OUTPUT PAGE...: joins the ```cpp blocks of Markdown pages into one program.

A page's blocks run in order, and each sees the names of those before it. A block with a main()
stands alone. #include lines and unindented structs move out of the function.
"""

import re
import sys
from pathlib import Path

BLOCK = re.compile(r"^```cpp\n(.*?)^```", re.MULTILINE | re.DOTALL)
INCLUDE = re.compile(r"^#include.*$", re.MULTILINE)
STRUCT = re.compile(
    r"^(?:template[^\n]*\n)?(?:struct|class) (?:[^\n]*};[^\n]*$|.*?^};)", re.MULTILINE | re.DOTALL
)


def program(pages):
    includes = {f"#include <{name}>" for name in ("cloak/cloak.hpp", "cstdio", "iostream", "vector")}
    units = []
    for page in pages:
        text, types, scopes = page.read_text("utf-8"), [], []
        for block in BLOCK.finditer(text):
            includes.update(INCLUDE.findall(block[1]))
            first_line = text.count("\n", 0, block.start(1)) + 1
            code = f'#line {first_line} "{page}"\n{INCLUDE.sub("", block[1])}'
            if "int main()" in code:
                units.append((page, code.replace("int main()", "auto run()")))
            else:
                types += STRUCT.findall(code)
                scopes.append("{\n" + STRUCT.sub(lambda found: "\n" * found[0].count("\n"), code))
        if scopes:
            using = ["using namespace cloak;", "using namespace cloak::literals;"]
            units.append((page, "\n".join([*using, *types, "void run() {", *scopes, "}" * len(scopes), "}"])))
    lines = sorted(includes) + [f"namespace unit{i} {{\n{code}\n}}" for i, (_, code) in enumerate(units)]
    lines.append("int main() {")
    lines += [f'  std::puts("== {page.name}"); unit{i}::run();' for i, (page, _) in enumerate(units)]
    return "\n".join([*lines, "}\n"])


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(program(map(Path, sys.argv[2:])), "utf-8")

#!/usr/bin/env python3
"""Checks that the imports in src/ point one way.

A top-level module uses only those before it in LAYERS. No files use each other in a circle, unless
one of them is the module that holds all the others. A name counts as a use of the file that defines
it, whichever re-exports lie between. Unit tests are left out.
"""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

LAYERS = "base codec message usim capture barring timeline render fixture cli".split()  # noqa: SIM905

# A module's or an item's path, such as ("codec", "tree", "Field").
RustPath = tuple[str, ...]
# For each file, the files that it uses, each with one of the names that it takes from there.
Graph = dict[RustPath, dict[RustPath, str]]

COMMENT_OR_LITERAL = re.compile(
    r"""//[^\n]*|\br(\#*)".*?"\1|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'""", re.DOTALL
)
USE = re.compile(r"\buse\s+([\w$][^;]*);")
DEFINITION = re.compile(r"\b(?:fn|struct|enum|trait|type|const|static|macro_rules!)\s+(\w+)")


@dataclass
class Module:
    """What one file defines and names."""

    defined: set[str]
    imported: dict[str, RustPath] = field(default_factory=dict)
    globs: list[RustPath] = field(default_factory=list)
    named: list[RustPath] = field(default_factory=list)


def expand(use: str) -> Iterator[tuple[RustPath, str]]:
    """Each path of a `use` declaration, with the name that it gets."""
    prefixes: list[RustPath] = [()]
    for text, end in re.findall(r"([^{},]*)([{},])", use + ","):
        written, _, alias = text.strip().partition(" as ")
        path = prefixes[-1] + tuple(re.findall(r"\w+|\*", written))
        if end == "{":
            prefixes.append(path)
        elif written:
            path = path[:-1] if path[-1] == "self" else path
            yield path, alias or path[-1]
        if end == "}":
            prefixes.pop()


def parse(text: str) -> Module:
    code = COMMENT_OR_LITERAL.sub("", text)
    code = re.sub(r"#\[cfg\(test\)\]\s*mod \w+ \{.*?\n\}", "", code, flags=re.DOTALL)
    body = USE.sub("", code)
    module = Module(set(DEFINITION.findall(body)))
    for use in USE.findall(code):
        for path, name in expand(use):
            module.named.append(path[:-1] if name == "*" else path)
            if name == "*":
                module.globs.append(path[:-1])
            else:
                module.imported[name] = path
    module.named += [tuple(path.split("::")) for path in re.findall(r"\w+(?:::\w+)+", body)]
    return module


def read(folder: Path) -> dict[RustPath, Module]:
    modules = {}
    for file in sorted(folder.rglob("*.rs")):
        path = file.relative_to(folder).with_suffix("").parts
        if not {"bin", "tests"} & {*path}:
            modules[path[:-1] if path[-1] in ("mod", "lib") else path] = parse(file.read_text())
    return modules


def resolve(
    modules: dict[RustPath, Module], start: RustPath, path: RustPath, depth: int = 0
) -> RustPath | None:
    """The file that defines what `path` means in the file `start`, if it is one of ours."""
    here = start
    for index, name in enumerate(path):
        module, rest = modules[here], path[index + 1 :]
        if depth > len(LAYERS):
            return None
        if name in ("crate", "super", "self"):
            here = {"crate": (), "super": here[:-1], "self": here}[name]
        elif (*here, name) in modules:
            here = (*here, name)
        elif name in module.defined:
            return here
        elif module.imported.get(name, (name,))[0] != name:
            return resolve(modules, here, module.imported[name] + rest, depth + 1)
        else:
            for glob in module.globs:
                source = resolve(modules, here, glob, depth + 1)
                if source is not None and name in modules[source].defined:
                    return source
            # Within one of our modules, a name that is not found was defined by a macro.
            return here if index > 0 else None
    return here


def uses(modules: dict[RustPath, Module]) -> Graph:
    graph: Graph = {}
    for file, module in modules.items():
        targets = ((resolve(modules, file, path), path[-1]) for path in module.named)
        graph[file] = {target: name for target, name in targets if target and target != file}
    return graph


def reached(graph: Graph, start: RustPath, within: set[RustPath]) -> set[RustPath]:
    found, pending = set[RustPath](), [start]
    while pending:
        new = (graph[pending.pop()].keys() & within) - found
        found |= new
        pending += new
    return found


def circles(graph: Graph, files: set[RustPath]) -> Iterator[set[RustPath]]:
    """The groups of these files that use each other, and that no one of them holds."""
    reach = {file: reached(graph, file, files) for file in files}
    groups = {frozenset(other for other in reach[file] if file in reach[other]) for file in files}
    for group in sorted(filter(None, groups), key=min):
        top = min(group)
        if all(file[: len(top)] == top for file in group):
            yield from circles(graph, set(group) - {top})
        else:
            yield set(group)


def faults(graph: Graph) -> Iterator[str]:
    def describe(file: RustPath, target: RustPath) -> str:
        return f"{'/'.join(file)} uses {graph[file][target]} of {'/'.join(target)}"

    if unlisted := {file[0] for file in graph if file} - {*LAYERS}:
        yield f"LAYERS lacks {', '.join(sorted(unlisted))}"
        return
    for file in filter(None, graph):
        for target in graph[file]:
            if LAYERS.index(target[0]) > LAYERS.index(file[0]):
                yield f"an import that points the wrong way: {describe(file, target)}"
    for group in circles(graph, set(graph)):
        pairs = [(file, to) for file in sorted(group) for to in graph[file] if to in group]
        yield "\n  ".join(["a circle:", *(describe(*pair) for pair in pairs)])


def main() -> int:
    graph = uses(read(Path(__file__).parent.parent / "src"))
    found = list(faults(graph))
    print(*found, f"{len(graph)} files, {len(found)} faults", sep="\n")
    return int(bool(found) or not any(graph.values()))


if __name__ == "__main__":
    sys.exit(main())

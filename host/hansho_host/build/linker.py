"""Joins the modules that a board always has loaded into a few, since each costs it about 600 bytes of heap.

A root takes in every module that it imports at its top. The other modules stay files of their own, for
loading on use. Constants are folded in, and names that only the firmware uses are shortened.
The tests play every fault scenario on the result.
"""

import ast
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from importlib.util import resolve_name
from itertools import islice
from string import ascii_lowercase, ascii_uppercase
from typing import Any

from .free_names import FREE_NAMES, NUMBERED_NAMES
from .scopes import GlobalsRewriter, bound_names, without_types
from .shortening import (
    hide_strings,
    names_in,
    roll_call,
    shorten_arguments,
    shorten_attributes,
    shorten_shared_attributes,
    spare_names,
)

ROOTS = ("hansho", "hansho.board", "hansho.ui.display", "hansho.sea.watch")
# Loaded on use. Each is joined with a module that it imports, which saves an import and a block of flash.
PAIRS = (
    "hansho.ui.canvas",
    "hansho.ui.maps",
    "hansho.ui.facts",
    "hansho.reports.text",
    "hansho.reports.text_area",
)
# A folder takes 8 KB of flash, so the few files left of these go in their parent's, as in hansho.link_setup.
FOLDED = ("hansho.fast.", "hansho.link.", "hansho.sea.")
LIBRARY = "hansho"  # people may call it from the REPL, so its attributes and these arguments keep their names
PUBLIC_ARGUMENTS = {
    "sentence",
    "time",
    "unique",
    "nulls",
    "data",
    "lang",
    "name",
    "message",
    "received",
    "satellite",
}
PROBE = "hansho.probe"  # `hansho doctor` calls it
_BOOT_MARK, _BOOT_DROP = "boot_only", "drop_boot_code"  # see hansho.compat


@dataclass(frozen=True)
class Symbol:
    """A global of `module`; with no name, that module itself."""

    module: str
    name: str = ""


def link(sources: Mapping[str, str]) -> dict[str, str]:
    """From sources by path, such as hansho/times.py, to fewer sources that do the same."""
    return _Linker(sources).link()


class _Linker:
    def __init__(self, sources: Mapping[str, str]) -> None:
        self.paths = {
            path.removesuffix(".py").removesuffix("/__init__").replace("/", "."): path for path in sources
        }
        self.trees = {module: without_types(ast.parse(sources[path])) for module, path in self.paths.items()}
        self.imports: dict[Symbol, Symbol] = {}  # a name that a module imports at its top, and what it means
        self.constants: dict[Symbol, int] = {}
        self.boot_code: list[tuple[Symbol, ast.FunctionDef | None]] = []  # a function, or a class's method
        for module in self.trees:
            self._read_top(module)
            self._read_marks(module)
        self.globals = {module: bound_names(tree.body) for module, tree in self.trees.items()}
        self.file_of: dict[str, str] = {}  # in an order in which they can run
        for root in ROOTS + PAIRS:
            self._take_in(root, root)
        self.file_of |= {module: module for module in self.trees if module not in self.file_of}
        taken = names_in(self.trees.values())
        self.short = list(islice(spare_names(taken, ascii_uppercase, NUMBERED_NAMES), 200))
        taken |= set(self.short)
        self._spare = spare_names(taken, ascii_lowercase, FREE_NAMES)
        # The same ones, at no more cost
        self._spare_attributes = spare_names(taken, ascii_lowercase, FREE_NAMES)
        self._private = list(islice(spare_names(taken, "_"), 1, 100))
        self.names: dict[Symbol, str] = {}
        self.needs: dict[str, dict[Symbol, str]] = {file: {} for file in self.file_of.values()}

    def link(self) -> dict[str, str]:
        shorten_attributes(self.trees.values(), self.short)
        public = [self.trees[module] for module, file in self.file_of.items() if file in (LIBRARY, PROBE)]
        shorten_shared_attributes(self.trees.values(), public, self._in_modules(), self._spare_attributes)
        nodes = [node for tree in self.trees.values() for node in ast.walk(tree)]
        keywords = {node.arg for node in nodes if isinstance(node, ast.keyword) and node.arg}
        bodies: dict[str, list[ast.stmt]] = {file: [] for file in self.needs}
        for module, file in self.file_of.items():
            shorten_arguments(self.trees[module], keywords | PUBLIC_ARGUMENTS, self.short)
            bodies[file] += _ModuleRewriter(self, module).visit(self.trees[module]).body
        resident = names_in(statement for root in ROOTS for statement in bodies[root])
        for file, body in bodies.items():
            if file not in ROOTS:
                hide_strings(body, resident)
        return {self._path_of(file): self._source(file, body) for file, body in bodies.items() if body}

    def targets(self, module: str, node: ast.Import | ast.ImportFrom) -> Iterator[tuple[str, Symbol]]:
        """Each name that an import binds, and what to."""
        for alias in node.names:
            if isinstance(node, ast.Import):
                target = Symbol(alias.name)
            else:
                package = module if self.paths[module].endswith("__init__.py") else module.rpartition(".")[0]
                source = resolve_name("." * node.level + (node.module or ""), package)
                child = f"{source}.{alias.name}"
                target = Symbol(child) if child in self.trees else Symbol(source, alias.name)
            yield alias.asname or alias.name, target

    def follow(self, symbol: Symbol) -> Symbol:
        while symbol in self.imports:
            symbol = self.imports[symbol]
        return symbol

    def is_taken_in(self, module: str) -> bool:
        return self.file_of.get(module, module) != module

    def name_of(self, symbol: Symbol) -> str:
        """What the symbol is called in its own file, and in any that imports it."""
        if symbol not in self.names:
            name = symbol.name or symbol.module.rpartition(".")[2]
            exported = self.follow(Symbol(self.file_of.get(symbol.module, ""), name)) == symbol
            if symbol.module in self.trees and not symbol.name:
                name = next(self._spare)
            elif symbol.module in self.trees and name.startswith("_") and not name.endswith("__"):
                in_root = self.file_of[symbol.module] in ROOTS + PAIRS
                siblings = sum(other.module == symbol.module for other in self.names)
                name = next(self._spare) if in_root else self._private[siblings]
            elif (
                self.is_taken_in(symbol.module) and not (exported and self.file_of[symbol.module] == LIBRARY)
            ) or (symbol.module not in self.trees and any(name in each for each in self.globals.values())):
                name = next(self._spare)
            self.names[symbol] = name
        return self.names[symbol]

    def import_line(self, symbol: Symbol, name: str) -> str:
        if not symbol.name:
            package, _, module = _folded(symbol.module).rpartition(".")
            return f"from {package} import {module} as {name}" if package else f"import {module} as {name}"
        if symbol.module not in self.trees:
            return f"from {symbol.module} import {symbol.name} as {name}"
        return f"from {_folded(self.file_of[symbol.module])} import {self.name_of(symbol)} as {name}"

    def _path_of(self, file: str) -> str:
        return self.paths[file] if _folded(file) == file else _folded(file).replace(".", "/") + ".py"

    def _in_modules(self) -> Iterator[str]:
        """The names that are looked up on a module, as in `time.ticks_ms`."""
        for tree in self.trees.values():
            imported = {symbol.name for symbol in self.imports if not self.follow(symbol).name}
            imported |= {node.name for node in ast.walk(tree) if isinstance(node, ast.alias)}
            for node in ast.walk(tree):
                if isinstance(node, ast.Attribute) and ast.unparse(node.value) in imported:
                    yield node.attr

    def _source(self, file: str, body: list[ast.stmt]) -> str:
        lines = [roll_call(body)] if file in ROOTS else []
        taken: defaultdict[str, list[str]] = defaultdict(list)  # each statement costs a Pico 0.4 ms
        for symbol, name in self.needs[file].items():
            start, _, what = self.import_line(symbol, name).rpartition("import ")
            if file != LIBRARY and symbol.module not in self.trees and symbol in self.needs[LIBRARY]:
                # Before it takes a builtin module, MicroPython searches the flash for 5 ms.
                start, what = f"from {LIBRARY} ", name
            taken[start].append(what)
        lines += [f"{start}import {', '.join(names)}" for start, names in taken.items()]
        return "\n".join([*lines, *map(ast.unparse, body), ""])

    def _read_top(self, module: str) -> None:
        """Move the imports and constants at the top of a module out of its tree."""
        body = []
        values: dict[str, Any] = {}
        for node in self.trees[module].body:
            match node:
                case ast.Import() | ast.ImportFrom():
                    self.imports |= {
                        Symbol(module, name): target for name, target in self.targets(module, node)
                    }
                case ast.Assign([ast.Name(name)], ast.Call(ast.Name("const"), [value])):
                    values[name] = self.constants[Symbol(module, name)] = eval(ast.unparse(value), values)
                case _:
                    body.append(node)
        self.trees[module].body = body

    def _read_marks(self, module: str) -> None:
        """Note the functions marked `boot_only`, and take the marks off."""
        tree = self.trees[module]
        tree.body = [node for node in tree.body if getattr(node, "name", "") not in (_BOOT_MARK, _BOOT_DROP)]
        for node in tree.body:
            if isinstance(node, ast.FunctionDef) and _take_mark(node):
                self.boot_code.append((Symbol(module, node.name), None))
            elif isinstance(node, ast.ClassDef):
                methods = [each for each in node.body if isinstance(each, ast.FunctionDef)]
                self.boot_code += [(Symbol(module, node.name), each) for each in methods if _take_mark(each)]

    def _take_in(self, module: str, root: str) -> None:
        if module in self.trees and module not in self.file_of:
            for name, target in self.imports.items():
                if name.module == module and target.module != root and target.module not in ROOTS:
                    self._take_in(target.module, root)
            self.file_of[module] = root


def _folded(module: str) -> str:
    return "_".join(module.rsplit(".", 1)) if module.startswith(FOLDED) else module


def _take_mark(function: ast.FunctionDef) -> bool:
    marked = [ast.unparse(each) for each in function.decorator_list] == [_BOOT_MARK]
    if marked:
        function.decorator_list = []
    return marked


class _ModuleRewriter(GlobalsRewriter):
    def __init__(self, linker: _Linker, module: str) -> None:
        super().__init__()
        self._linker = linker
        self._module = module
        self._file = linker.file_of[module]

    def rewrite(self, name: str) -> ast.expr:
        linker = self._linker
        symbol = Symbol(self._module, name)
        if name == "__name__":
            return ast.Constant(self._module)
        if name == "__file__":
            return ast.parse(
                f"__file__[: __file__.rfind('hansho')] + {linker.paths[self._module]!r}", mode="eval"
            ).body
        if symbol in linker.imports or symbol in linker.constants or name in linker.globals[self._module]:
            return self._refer(symbol)
        return ast.Name(name)

    def visit_Constant(self, node: ast.Constant) -> ast.AST:
        return ast.Constant(_folded(node.value)) if isinstance(node.value, str) else node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        if isinstance(node.value, ast.Name) and self.is_global(node.value.id):
            owner = self._linker.follow(Symbol(self._module, node.value.id))
            if not owner.name and self._linker.is_taken_in(owner.module):
                return self._refer(Symbol(owner.module, node.attr))
        return self.generic_visit(node)

    def visit_Expr(self, node: ast.Expr) -> ast.AST | list[ast.stmt]:
        if ast.unparse(node) != f"{_BOOT_DROP}()":
            return self.generic_visit(node)
        lines = []
        for symbol, method in self._linker.boot_code:
            name = ast.unparse(self._refer(symbol))
            # Not `del`: that leaves the function in its class's table, where the collector finds it.
            lines.append(f"{name}.{method.name} = None" if method else f"globals()[{name!r}] = None")
        return ast.parse("\n".join(lines)).body

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.targets[0], ast.Tuple) and isinstance(node.value, ast.Tuple):
            # `a, b = c, d` makes no tuple on MicroPython, unless it is written in brackets as unparse does.
            node.value = ast.Name(ast.unparse(node.value)[1:-1])
        return node

    def visit_ImportFrom(self, node: ast.Import | ast.ImportFrom) -> list[ast.stmt]:
        """One in a function or under a condition, which stays where it is."""
        linker = self._linker
        lines = []
        for name, target in linker.targets(self._module, node):
            name, target = self.renamed(name), linker.follow(target)
            if target in linker.constants:
                lines.append(f"{name} = {linker.constants[target]}")
            elif not target.name and linker.is_taken_in(target.module):
                raise ValueError(
                    f"{self._module} must import {target.module} at its top, or import names from it"
                )
            else:
                lines.append(linker.import_line(target, name))
        return ast.parse("\n".join(lines)).body

    visit_Import = visit_ImportFrom

    def _refer(self, symbol: Symbol) -> ast.expr:
        linker = self._linker
        symbol = linker.follow(symbol)
        if symbol in linker.constants:
            return ast.Constant(linker.constants[symbol])
        if not symbol.name or linker.file_of.get(symbol.module) != self._file:
            linker.needs[self._file][symbol] = linker.name_of(symbol)
        return ast.Name(linker.name_of(symbol))

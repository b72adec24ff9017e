"""Gives attributes and arguments a few short names, used over and over.

MicroPython keeps each distinct name in RAM for ever, at about 17 bytes.
"""

import ast
import io
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import count, filterfalse, islice, product
from keyword import iskeyword
from string import ascii_uppercase
from types import GeneratorType

from ..models import framebuf, machine
from .scopes import bound_names

_ONE_BYTE = 128
_LONGEST_INTERNED = 10
_FILESYSTEM = ("mount", "umount", "stat", "open")  # MicroPython calls these by name
# Whatever has attributes and is not the firmware's own. The models have all that it uses of the real things.
_FOREIGN = (
    *(str, bytes, bytearray, memoryview, int, list, dict, set),
    *(OSError, GeneratorType, io.TextIOWrapper, io.FileIO),
    *(each for model in (machine, framebuf) for each in vars(model).values() if isinstance(each, type)),
)


def spare_names(taken: Collection[str], first_letters: str, free: Collection[str] = ()) -> Iterator[str]:
    """The `free` ones, then ever longer ones."""
    yield from (name for name in free if name not in taken)
    for length in count():
        for letters in product(first_letters, *[ascii_uppercase] * length):
            if (name := "".join(letters)) not in taken and name not in free:
                yield name


def names_in(trees: Iterable[ast.AST]) -> set[str]:
    fields = ("id", "attr", "name", "arg", "asname", "value")
    values = (getattr(node, field, None) for tree in trees for node in ast.walk(tree) for field in fields)
    return {value for value in values if isinstance(value, str)}


def roll_call(body: list[ast.stmt]) -> str:
    """A statement for the top of a file. It never runs, but has the compiler meet the commonest names first.

    The first ones take one byte at each use, and the rest two. A string that reads like a name is listed too:
    it is then kept once, as a name, and not as an object of 32 bytes or more wherever it stands.
    """
    uses: Counter[str] = Counter()
    strings = set()
    for node in (node for statement in body for node in ast.walk(statement)):
        if isinstance(node, ast.FunctionDef):
            own = bound_names(node.body) | {each.arg for each in node.args.args}
            for inner in ast.walk(node):
                match inner:
                    case ast.Name(name) if name in own:
                        pass
                    case ast.Name(name) | ast.Attribute(attr=name) | ast.arg(name) | ast.Constant(str(name)):
                        uses[name] += 1
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            uses[node.value] += 0
            strings.add(node.value)
    ranked = [name for name, _ in uses.most_common() if name.isascii() and name.isidentifier()]
    names = ranked[:_ONE_BYTE] + [name for name in ranked[_ONE_BYTE:] if name in strings]
    return "if not __name__: " + ".".join(["__name__", *filterfalse(iskeyword, names)])


def shorten_attributes(trees: Collection[ast.Module], short: list[str]) -> None:
    """Rename each `self._x`, alike throughout a family of classes."""
    nodes = [node for tree in trees for node in ast.walk(tree)]
    classes = [node for node in nodes if isinstance(node, ast.ClassDef)]
    # Reached from outside its class, or by a string, an attribute cannot be followed.
    exposed = {node.attr for node in nodes if isinstance(node, ast.Attribute) and not _is_on_self(node)}
    exposed |= {
        node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)
    }
    parents = {each.name: ast.unparse(each.bases[0]) for each in classes if each.bases}
    families: defaultdict[str, dict[str, str]] = defaultdict(dict)
    for definition in classes:
        ancestor = definition.name
        while ancestor in parents:
            ancestor = parents[ancestor]
        family = families[ancestor]
        for node, field in _members(definition):
            name = getattr(node, field)
            if name.startswith("_") and not name.endswith("__") and name not in exposed:
                setattr(node, field, family.setdefault(name, short[len(family)]))


def shorten_shared_attributes(
    trees: Collection[ast.Module], public: Iterable[ast.Module], kept: Iterable[str], spare: Iterator[str]
) -> None:
    """Rename the attributes that the firmware's classes reach on one another, alike everywhere.

    A name stays if it is `kept`, a `public` module mentions it, a string holds it, or a foreign type has it.
    """
    nodes = [node for tree in trees for node in ast.walk(tree)]
    members = [member for node in nodes if isinstance(node, ast.ClassDef) for member in _members(node)]
    fixed = {*_FILESYSTEM, *kept, *names_in(public), *(name for kind in _FOREIGN for name in dir(kind))}
    for node in nodes:
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            fixed.update(re.findall(r"\w+", node.value))
    own = {getattr(node, field) for node, field in members} - fixed
    places = {*members, *((node, "attr") for node in nodes if isinstance(node, ast.Attribute))}
    uses = Counter(getattr(node, field) for node, field in places)
    names = sorted(
        (name for name in own if len(name) > 2 and not name.endswith("__")),
        key=lambda name: (-uses[name], name),
    )
    new = dict(zip(names, spare, strict=False))
    for node, field in places:
        setattr(node, field, new.get(getattr(node, field), getattr(node, field)))


def _is_on_self(node: ast.Attribute) -> bool:
    return isinstance(node.value, ast.Name) and node.value.id == "self"


def _members(definition: ast.ClassDef) -> Iterator[tuple[ast.AST, str]]:
    for statement in definition.body:
        if isinstance(statement, ast.FunctionDef):
            yield statement, "name"
        elif isinstance(statement, ast.Assign):
            yield from ((target, "id") for target in statement.targets if isinstance(target, ast.Name))
    yield from (
        (node, "attr")
        for node in ast.walk(definition)
        if isinstance(node, ast.Attribute) and _is_on_self(node)
    )


def shorten_arguments(tree: ast.Module, keywords: Collection[str], short: list[str]) -> None:
    """Rename the arguments that nobody passes by name."""
    definitions = [
        each for node in tree.body for each in (node.body if isinstance(node, ast.ClassDef) else [node])
    ]
    for function in definitions:
        if isinstance(function, ast.FunctionDef):
            inside = list(ast.walk(function))
            fixed = {
                "self",
                *keywords,
                *(node.name for node in inside if isinstance(node, ast.ExceptHandler)),
            }
            old = dict.fromkeys(
                node.arg for node in inside if isinstance(node, ast.arg) and node.arg not in fixed
            )
            new = dict(zip(old, islice(short, len(old)), strict=True))
            for node in inside:
                if isinstance(node, ast.arg):
                    node.arg = new.get(node.arg, node.arg)
                elif isinstance(node, ast.Name):
                    node.id = new.get(node.id, node.id)


def hide_strings(body: list[ast.stmt], interned: Collection[str]) -> None:
    """In a file that is unloaded after use, write `"calm"` as `("calm",)[0]`.

    The compiler interns a short string, which then outlasts the file; but not one in a constant tuple.
    """

    class Hider(ast.NodeTransformer):
        def visit_Tuple(self, node: ast.Tuple) -> ast.AST:
            return (
                node
                if all(isinstance(each, ast.Constant) for each in node.elts)
                else self.generic_visit(node)
            )

        def visit_Constant(self, node: ast.Constant) -> ast.AST:
            text = node.value
            if isinstance(text, str) and text not in interned and len(text.encode()) <= _LONGEST_INTERNED:
                return ast.Subscript(ast.Tuple([node]), ast.Constant(0))
            return node

    body[:] = map(Hider().visit, body)

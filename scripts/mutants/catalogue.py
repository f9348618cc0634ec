"""The mutants: those that cargo-mutants lists and our own, each as an edit, with the code that can hold its switch."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

import tree_sitter_rust
from tree_sitter import Language, Node, Parser

from .workspace import PACKAGE_OPTIONS, digest, output_of

Span = tuple[int, int]
KINDS = LISTED, REQUIRE, ROUNDING = "cargo-mutants", "require always passes", "rounding flipped"
FLIPPED = {b"Up": b"Down", b"Down": b"Up"}
# The functions that test a hypothesis, and which of their arguments it is.
HYPOTHESIS_AT = {b"require": 0, b"require_of": 1}


class Form(IntEnum):
    """How a switch is written. Of two on the same code, the first goes outside."""

    PASS = 0  # (condition) || live
    GUARD = 1  # pattern if !live
    CHOICE = 2  # match live { 0 => original, 1 => edited, ... }


@dataclass(frozen=True)
class Host:
    span: Span
    form: Form = Form.CHOICE


@dataclass(frozen=True)
class Mutant:
    key: str  # Stays the same while its function does.
    kind: str
    file: str
    line: int
    column: int
    description: str
    span: Span
    replacement: bytes
    narrow: Host | None  # The least code that can hold its switch.
    body: Host | None  # The body of its function, unless that is const.
    returns_impl: bool

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}: {self.description}"


def ancestors(node: Node | None) -> Iterator[Node]:
    while node:
        yield node
        node = node.parent


def enclosing(node: Node | None, *types: str) -> Node | None:
    return next((each for each in ancestors(node) if each.type in types), None)


def descendants(node: Node) -> Iterator[Node]:
    yield node
    for child in node.named_children:
        yield from descendants(child)


def field_text(node: Node | None, name: str) -> bytes:
    child = node.child_by_field_name(name) if node else None
    return (child.text if child else None) or b""


def host_of(node: Node | None, form: Form = Form.CHOICE) -> Host | None:
    return Host(node.byte_range, form) if node else None


def narrow_host(genre: str, node: Node) -> Host | None:
    parent = node.parent
    if genre == "BinaryOperator" and parent and parent.type in ("binary_expression", "compound_assignment_expr"):
        # The whole chain of operators, so that the edited text groups as it would in place.
        while parent.type == "binary_expression" and parent.parent and parent.parent.type == parent.type:
            parent = parent.parent
        return host_of(parent)
    if genre == "UnaryOperator" and parent and parent.type == "unary_expression":
        return host_of(parent)
    if genre == "MatchArmGuard":
        return host_of(node)
    if genre == "StructField":
        return host_of(enclosing(node, "struct_expression"))
    if genre == "MatchArm" and (arm := enclosing(node, "match_arm")):
        pattern = arm.child_by_field_name("pattern")
        # With a guard the arm no longer helps to make the match exhaustive.
        has_wildcard = arm.parent and any(field_text(each, "pattern") == b"_" for each in arm.parent.children)
        return host_of(pattern, Form.GUARD) if has_wildcard and not field_text(pattern, "condition") else None
    return None


class SourceFile:
    def __init__(self, name: str, text: bytes) -> None:
        self.name, self.text, self.lines = name, text, text.split(b"\n")
        self.root = Parser(Language(tree_sitter_rust.language())).parse(text).root_node

    def offset(self, place: dict[str, int]) -> int:
        *before, line = self.lines[: place["line"]]
        return sum(len(each) + 1 for each in before) + len(line.decode()[: place["column"] - 1].encode())

    def node_at(self, span: Span) -> Node:
        return self.root.descendant_for_byte_range(*span) or self.root

    def mutant(self, kind: str, description: str, span: Span, replacement: bytes, narrow: Host | None) -> Mutant:
        function = enclosing(self.node_at(span), "function_item")
        parts = function.children if function else []
        is_const = any(part.type == "function_modifiers" and b"const" in (part.text or b"") for part in parts)
        body = host_of(function.child_by_field_name("body")) if function and not is_const else None
        if kind != LISTED:
            description += f" in {field_text(function, 'name').decode() or 'a constant'}"
        start, end = (function or self.root).byte_range
        owner = enclosing(function, "impl_item")
        names = [self.name.encode(), field_text(owner, "trait"), field_text(owner, "type")]
        key = digest([*names, self.text[start : span[0]], replacement, self.text[span[1] : end], description.encode()])
        *before, line = self.text[: span[0]].decode().split("\n")
        returns_impl = b"impl " in field_text(function, "return_type")
        place = self.name, len(before) + 1, len(line) + 1
        return Mutant(key, kind, *place, description, span, replacement, narrow if body else None, body, returns_impl)

    def lenient_requires(self) -> Iterator[Mutant]:
        for node in descendants(self.root):
            function = field_text(node, "function").split(b"::")[-1]
            if node.type == "call_expression" and function in HYPOTHESIS_AT:
                arguments = [argument for argument in node.children[-1].named_children if not argument.is_extra]
                condition = arguments[HYPOTHESIS_AT[function]]
                text = condition.text or b""
                description = f"pass require({' '.join(text.decode().split())})"
                host = host_of(condition, Form.PASS)
                yield self.mutant(REQUIRE, description, condition.byte_range, b"(%b) || true" % text, host)

    def flipped_roundings(self) -> Iterator[Mutant]:
        for node in descendants(self.root):
            if node.type != "identifier" or node.text not in FLIPPED:
                continue
            path = node.parent if node.parent and node.parent.type == "scoped_identifier" else node
            # Comparisons and patterns are left to cargo-mutants.
            if not path.parent or path.parent.type in ("binary_expression", "enum_variant"):
                continue
            if path.parent.type.endswith("pattern") or enclosing(path, "use_declaration"):
                continue
            host = host_of(enclosing(path, "macro_invocation") or path)
            flipped = FLIPPED[node.text]
            description = f"replace {node.text.decode()} with {flipped.decode()}"
            yield self.mutant(ROUNDING, description, node.byte_range, flipped, host)


def all_mutants(sources: dict[str, bytes]) -> list[Mutant]:
    files = {name: SourceFile(name, text) for name, text in sources.items()}
    mutants = [mutant for file in files.values() for mutant in (*file.lenient_requires(), *file.flipped_roundings())]
    for listed in json.loads(output_of("cargo", "mutants", "--list", "--json", *PACKAGE_OPTIONS)):
        file = files[listed["file"]]
        span = file.offset(listed["span"]["start"]), file.offset(listed["span"]["end"])
        description = listed["name"].split(": ", 1)[1]
        host = narrow_host(listed["genre"], file.node_at(span))
        # cargo-mutants does not know that these are `Result`s, so it tries constructors that do not exist.
        texts = description, listed["replacement"]
        description, replacement = (re.sub(r"(Checked|Paid)::new\(", "Ok(", text) for text in texts)
        mutants.append(file.mutant(LISTED, description, span, replacement.encode(), host))
    return sorted({mutant.key: mutant for mutant in mutants}.values(), key=lambda mutant: (mutant.file, mutant.span))

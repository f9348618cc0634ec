"""Rewrites the sources so that they hold every mutant.

A mutant's arm is the plain text of its host with the one edit. Only the original arm holds further switches, so the
text grows by one host for each mutant, however they nest.
"""

from collections import defaultdict, deque
from dataclasses import dataclass, field
from pathlib import Path

from .catalogue import Form, Host, Mutant, Span

SWITCH = Path(__file__).with_name("switch.rs").read_bytes()
ALLOWANCES = b"#![allow(warnings, arithmetic_overflow, unconditional_panic)] "


@dataclass
class Site:
    number: int
    host: Host
    mutants: list[Mutant]


@dataclass
class PlantedFile:
    """The new text, and where in it the mutants' arms and the whole sites are."""

    source: bytes
    text: bytearray = field(default_factory=bytearray)
    arms: list[tuple[Span, Mutant]] = field(default_factory=list)
    sites: list[tuple[Span, Site]] = field(default_factory=list)

    def mutants_near(self, span: Span) -> list[Mutant]:
        sites = [site for (start, end), site in self.sites if start < span[1] and span[0] < end]
        return [mutant for site in sites for mutant in site.mutants]

    def copy(self, span: Span, pending: deque[Site]) -> None:
        """Writes a span of the source, with the sites that lie in it."""
        position, end = span
        while pending and pending[0].host.span[0] < end:
            site = pending.popleft()
            self.text += self.source[position : site.host.span[0]]
            self.plant(site, pending)
            position = site.host.span[1]
        self.text += self.source[position:end]

    def plant(self, site: Site, pending: deque[Site]) -> None:
        begin, (start, end) = len(self.text), site.host.span
        switch = b"crate::mutant_switch::arm(%d)" % site.number
        is_block = site.host == site.mutants[0].body
        opening, closing = (b"{", b"}") if is_block else (b"(", b")")
        if site.host.form == Form.GUARD:
            self.copy(site.host.span, pending)
            self.text += b" if %b == 0" % switch
        elif site.host.form == Form.PASS:
            # The site counts as reached only if the condition is false.
            self.text += b"("
            self.copy(site.host.span, pending)
            self.text += b") || %b != 0" % switch
        else:
            # The original is first, so that rustc blames the mutant if their types differ.
            self.text += b"%bmatch %b { 0 => " % (opening, switch)
            self.copy(site.host.span, pending)
            for arm, mutant in enumerate(site.mutants, 1):
                self.text += b",\n%b => " % (b"_" if arm == len(site.mutants) else b"%d" % arm)
                edited = [self.source[start : mutant.span[0]], mutant.replacement, self.source[mutant.span[1] : end]]
                arm_begin = len(self.text)
                self.text += b" ".join(edited)
                self.arms.append(((arm_begin, len(self.text)), mutant))
            self.text += b" }" + closing
        self.sites.append(((begin, len(self.text)), site))


def plant_all(sources: dict[str, bytes], roots: set[str], hosts: dict[Mutant, Host]) -> dict[str, PlantedFile]:
    groups: dict[str, dict[Host, list[Mutant]]] = defaultdict(lambda: defaultdict(list))
    for mutant, host in hosts.items():
        groups[mutant.file][host].append(mutant)
    files, count = {}, 0
    for name, source in sources.items():
        outer_first = sorted(groups[name], key=lambda host: (host.span[0], -host.span[1], host.form))
        sites = deque(Site(number, host, groups[name][host]) for number, host in enumerate(outer_first, count))
        count += len(sites)
        file = files[name] = PlantedFile(source)
        file.text += ALLOWANCES if name in roots else b""
        file.copy((0, len(source)), sites)
        file.text += SWITCH if name in roots else b""
    return files

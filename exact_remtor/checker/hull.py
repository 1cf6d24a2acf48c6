"""The facets of a cone, from its generators (proofs/frontier.md)."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import accumulate
from operator import and_, or_

from .algebra import Ray, combine, dot, primitive, sign, units
from .reading import require


class Hull:
    """The facets of the cone that `generators` span, which must be solid, by double description.

    `slots` numbers the outer normals, and `on` has the generators on each. A set of facets has a bit for each
    slot: `through` has one such set for each generator.
    """

    def __init__(self, size: int, generators: Sequence[Ray]) -> None:
        self.slots: dict[Ray, int] = {}
        self.on: dict[int, set[int]] = {}
        self.through = [0] * len(generators)
        self._normals: dict[int, Ray] = {}
        self._all, flat = 0, units(size)
        for new, vector in enumerate(generators):
            lift = next((form for form in flat if dot(form, vector)), None)
            if lift is None:
                self._cut(new, vector, size - len(flat))
                continue
            flat = [_meet(form, lift, vector) for form in flat if form is not lift]
            tilted = {_meet(normal, lift, vector): self.on[s] | {new} for normal, s in self.slots.items()}
            tilted[primitive(-dot(lift, vector) * entry for entry in lift)] = set(range(new))
            self._replace(list(self.on), tilted)
        require(not flat, "a cone is not solid, or its polar is not")

    def is_alone(self, position: int) -> bool:
        """Whether no other generator lies on all the facets through this one."""
        own = self.through[position]
        beside = min((self.on[slot] for slot in _bits(own)), key=len, default=range(len(self.through)))
        return not any(self.through[other] & own == own for other in beside if other != position)

    def _sharing(self, slot: int, least: int) -> int:
        """The facets that have `least` generators or more in common with this one."""
        sets = [self.through[each] for each in self.on[slot]]
        # After j steps, entry s has the facets through at least j of the first j + s generators.
        enough = [self._all] * (len(sets) - least + 1)
        for step in range(least):
            enough = list(accumulate(map(and_, enough, sets[step:]), or_))
        return enough[-1]

    def _cut(self, new: int, vector: Ray, rank: int) -> None:
        """Walk from one violated facet over all of them, and put a new facet on each ridge that ends them."""
        violated = next(([s] for normal, s in reversed(self.slots.items()) if dot(normal, vector) > 0), [])
        unseen = self._all ^ sum(1 << slot for slot in violated)
        inside, level, created = 0, list[int](), {}
        for outer in violated:
            near = self._sharing(outer, max(rank - 2, 0))
            for slot in _bits(near & unseen):
                excess = dot(self._normals[slot], vector)
                inside |= (excess < 0) << slot
                if excess >= 0:
                    (violated if excess else level).append(slot)
            unseen &= ~near
            for inner in _bits(near & inside):
                ridge = self.on[outer] & self.on[inner]
                if reduce(and_, map(self.through.__getitem__, ridge), near).bit_count() == 2:
                    created[_meet(self._normals[inner], self._normals[outer], vector)] = ridge | {new}
        for slot in level if violated else [s for n, s in self.slots.items() if not dot(n, vector)]:
            self.on[slot].add(new)
            self.through[new] |= 1 << slot
        self._replace(violated, created)

    def _replace(self, slots: list[int], facets: dict[Ray, set[int]]) -> None:
        for slot in slots:
            del self.slots[self._normals.pop(slot)]
            self._flip(slot, self.on.pop(slot))
        for normal, on in facets.items():
            slot = (~self._all & (self._all + 1)).bit_length() - 1  # The first that is free.
            self.slots[normal], self._normals[slot], self.on[slot] = slot, normal, on
            self._flip(slot, on)

    def _flip(self, slot: int, on: set[int]) -> None:
        bit = 1 << slot
        self._all ^= bit
        for each in on:
            self.through[each] ^= bit


def _meet(kept: Ray, other: Ray, vector: Ray) -> Ray:
    """A positive multiple of `kept` plus the multiple of `other` that makes it vanish on `vector`."""
    own, theirs = dot(kept, vector), dot(other, vector)
    return primitive(combine([abs(theirs), -own * sign(theirs)], [kept, other], len(kept)))


def _bits(members: int) -> Iterator[int]:
    while members:
        yield (top := members.bit_length() - 1)
        members ^= 1 << top

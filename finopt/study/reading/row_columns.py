"""What each column of a table of parts, cases or samples is for: a key, the rows' names, nothing, or a question."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from finopt.study import keys
from finopt.study.catalogue import FINISHES, MATERIALS, find
from finopt.study.names import spellings
from finopt.study.reading.row_offers import RATING, is_a_price, price_unit, ratings
from finopt.study.reading.vocabulary import METAL, RUNNING, Meaning, Vocabulary, is_result, words_of
from finopt.study.study import STOCK
from finopt.study.tables.cells import is_empty, is_number, unit_of
from finopt.study.tables.columns import plain, same_values
from finopt.study.tables.headings import units_in
from finopt.study.tables.records import Grasp, Table
from finopt.study.tables.sheet import Row
from finopt.study.text.characters import canonical
from finopt.study.text.hints import listed, quoted, suggestion
from finopt.study.text.quantities import KINDS

NAME = "name"
LIMITS = "constraints"
PRICE = Meaning("price", "cost")
_NAMES = (
    r"name",
    r"((mfr|mfg|manufacturer) )?(part|p n|pn|mpn)( (name|number|no|nr|num|id|#))?",
    r"(test |load |operating )?(case|scenario|condition|sample|run|test|mode|point|trial|specimen|prototype)"
    r"( (name|number|no|nr|id|#))?",
    r"(profile?|model|product|article|artikel|item|order|extrusion|heat ?sink)"
    r"( ?(name|number|nummer|no|nr|code|id|#))?",
    r".* part (number|no|#)|sku|id|label|designation|bezeichnung|typ|type|ref|reference|code",
)
"""Headings over the rows' names, the surest first."""

SURE_NAMES = 3  # of those, which hold names even if some are repeated

_IRRELEVANT = re.compile(
    r"\b(notes?|remarks?|comments?|description|supplier|vendor|manufacturer|mfr|brand|links?|url|datasheet|image|dates?"
    r"|time|timestamp|elapsed|index|unnamed|price|pricing|preis|cost|stock|available|availability|moq|lead|package"
    r"|packaging|series|status|rohs|operator|colou?r|category|rev|revision|rated|rating"
    r"|attachment|mounting|duration|humidity|probability)\b"
)
_LIKE_A_HEADING = re.compile(r"[(\[].+[)\]]$|^\w+\.\w+$|[,/_] ?(mm|мм|°[CС]|W|Вт)$")  # with a unit, or dotted
_SEVERAL_SIZES = re.compile(r"(?i)[\d.,]+ ?(mm)?( ?[x×] ?[\d.,]+ ?(mm)?){1,2}")
_NO_FIN_COUNT = re.compile(r"no|nr|num(ber)?|#|row|line|pos|anzahl|((min(imum)?|order|pack) )*(qty|quantity)( pcs)?")
_RATINGS = re.compile(r"\b(resistance|dissipation|rth|rsa|weight|mass|kg|lb|perimeter|area|temperature)\b")
"""What a catalogue says of a part, and finopt works out for itself."""


@dataclass
class Plan:
    """Each by the column's place, from 0."""

    meanings: dict[int, Meaning] = field(default_factory=dict)
    name: int | None = None
    passed_over: list[int] = field(default_factory=list)
    doubtful: list[int] = field(default_factory=list)  # of those passed over, the ones that get a warning
    questions: dict[int, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    @property
    def taken(self) -> set[str]:
        return {meaning.name for meaning in self.meanings.values()}


def _name_rank(heading: str) -> int | None:
    return next((rank for rank, pattern in enumerate(_NAMES) if re.fullmatch(pattern, plain(heading))), None)


def _is_index(heading: str, cells: Sequence[object]) -> bool:
    """Whether a column numbers the rows, or counts pieces."""
    in_order = any([str(cell) for cell in cells] == [str(n + first) for n in range(len(cells))] for first in (0, 1))
    return bool(_NO_FIN_COUNT.fullmatch(plain(heading))) or (in_order and plain(heading) in ("", "n", "i"))


def _may_be_a_record(row: Row) -> bool:
    """As against words alone in the first column, which say nothing of what the columns hold."""
    return row.filled != row.cells[:1] or is_number(row.cell(0))


def _settles_others(found: Sequence[Meaning]) -> bool:
    """Such columns are taken first: beside `Fin height`, `Height` is the whole sink's."""
    return len(found) == 1 and not is_result(found[0].name)


def _pass_over(place: int) -> str:
    return f"pass this one over with columns: {{{place + 1}: null}} beside file"


def _are_shapes(cells: Sequence[object]) -> bool:
    """A distributor's `Shape` is the outline of the part, in words of its own."""
    known = {other for choice in keys.FIN_SHAPE.choices for other in spellings(choice)}
    return any(canonical(str(cell)) in known for cell in cells)


class Columns:
    """`named` is what the study's `columns` says of some headings."""

    def __init__(self, vocabulary: Vocabulary, named: Mapping[str, str | None], has_stock: bool) -> None:
        self.vocabulary, self.has_stock = vocabulary, has_stock
        self.named = {plain(heading): key for heading, key in named.items()}
        self._grasps: dict[str, Grasp] = {"": Grasp.NONE}

    def entry_for(self, heading: str, place: int | None = None) -> str | None:
        """The entry of `columns` for a column: by its heading, with or without its unit, or by its number."""
        ways = (plain(heading), plain(re.sub(r"[(\[].*", "", heading)), "" if place is None else str(place + 1))
        return next((way for way in ways if way and way in self.named), None)

    def called(self, heading: str, place: int) -> str:
        """What `columns` calls a column, if anything."""
        return self.named.get(self.entry_for(heading, place) or "") or ""

    def grasp(self, heading: str) -> Grasp:
        if heading not in self._grasps:
            known = self.entry_for(heading) or _name_rank(heading) is not None
            found = [] if known or is_number(heading) else self.vocabulary.meanings(heading)
            if known or len(found) == 1:
                self._grasps[heading] = Grasp.FULLY
            else:
                self._grasps[heading] = Grasp.PARTLY if found or _LIKE_A_HEADING.search(heading) else Grasp.NONE
        return self._grasps[heading]

    def _as_named(self, key: str, cell_unit: str) -> Meaning:
        found = self.vocabulary.meanings(key, cell_unit)
        if canonical(key) in (NAME, LIMITS, STOCK):
            return Meaning(canonical(key), "text")
        if price_unit(key) is not None:
            return PRICE
        if len(found) != 1:
            offered = [meaning.name for meaning in found] or self.vocabulary.nearest(key)[:3] or ["fins.count"]
            raise ValueError(f"in columns, {quoted(key)} is not one key. Write a dotted one, such as {offered[0]}")
        return found[0]

    def _candidates(self, heading: str, cells: Sequence[object]) -> list[Meaning]:
        """All that the heading may mean, of those that suit the cells."""
        numeric = any(map(is_number, cells))
        if self.vocabulary.table == "cases" and re.fullmatch("constraints?|limits?", plain(heading)) and not numeric:
            return [Meaning(LIMITS, "text")]
        if self.vocabulary.table == "measured" and plain(heading) == STOCK:
            return [Meaning(STOCK, "text")]
        unit = next(filter(None, map(unit_of, cells)), "")
        if (_name_rank(heading) is not None and not unit) or _is_index(heading, cells):
            return []
        found = self.vocabulary.meanings(heading, unit)
        found = [each for each in found if (each.kind in KINDS) == numeric] or found
        found = [each for each in found if (each.kind == "count") == (not unit)] or found
        # `Height` among parts may well be the overall one, but `Temperature` among cases is no measurement.
        found = [each for each in found if self.vocabulary.is_own(each.name) or each.name == "total_height"] or found
        if self.vocabulary.table == "cases":
            found = [each for each in found if each.relation or not is_result(each.name)] or found
        return sorted(found, key=lambda each: not self.vocabulary.is_usual(each.name))

    def _ask(self, heading: str, place: int, problem: str, offered: Sequence[str]) -> str:
        """The question about a column, with the line that answers it."""
        entry = json.dumps(heading, ensure_ascii=False) if heading else place + 1
        others = "".join(f"{name}, " for name in offered[1:4])
        return (
            f"{problem}. Beside file, add columns: {{{entry}: {offered[0]}}} if that is meant. Or put {others}another "
            "key in its place, or null to pass the column over"
        )

    def _not_understood(self, plan: Plan, place: int, heading: str, cells: Sequence[object]) -> None:
        """It is passed over, unless its words, its unit or its cells show that it may matter."""
        section, dot, rest = canonical(re.sub(r"\s*[(\[].*", "", heading)).partition(".")
        if dot and section in (*METAL, *RUNNING):
            known = [key.name for part in keys.SECTIONS[section].values() for key in part]
            plan.questions[place] = f"is not a known key. {suggestion(rest, known)}"
            return
        if self.vocabulary.table == STOCK and _SEVERAL_SIZES.fullmatch(str(cells[0])):
            plan.questions[place] = f"holds several sizes in a cell. Give each a column, or {_pass_over(place)}"
            return
        numeric = 2 * sum(map(is_number, cells)) > len(cells)
        unit = next(filter(None, map(unit_of, cells)), "")
        is_rating = self.vocabulary.table == STOCK and _RATINGS.search(plain(heading))
        if is_rating or _is_index(heading, cells) or _name_rank(heading) is not None:
            doubtful = False
        elif _IRRELEVANT.search(plain(heading)):  # but `Rated power (W)` may be meant
            doubtful = any(units_in(f"{heading} ({unit})", kind) for kind in ("length", "power", "temperature"))
        else:
            nearest = self.vocabulary.nearest(heading, unit)
            if offered := self._catalogues_of(cells) or (nearest if numeric else []):
                plan.questions[place] = self._ask(heading, place, "is not understood, and may matter", offered)
                return
            doubtful = numeric or bool(nearest)
        plan.passed_over.append(place)
        if doubtful:
            plan.doubtful.append(place)

    def _catalogues_of(self, cells: Sequence[object]) -> list[str]:
        """`material` or `finish`, if the cells name one."""
        typed = {canonical(str(cell)) for cell in cells}
        catalogues = {"material": MATERIALS, "finish": FINISHES}
        own = filter(self.vocabulary.is_own, catalogues)
        return [key for key in own if any(find(catalogues[key], name) for name in typed)]

    def _settled(self, plan: Plan, heading: str, found: Sequence[Meaning]) -> list[Meaning]:
        """Without the meanings that other columns have; and if the study lacks just one of the rest, that one."""
        left = [each for each in found if each.name not in plan.taken] or list(found)
        lacking = [each for each in left if each.name not in self.vocabulary.given]
        if len(left) > 1 and len(lacking) == 1 and all(keys.declared_key(each.name) for each in left):
            key = keys.declared_key(lacking[0].name)
            if key and key.required:
                plan.warnings.append(f"{quoted(heading)} was read as {lacking[0].name}, which the study lacks")
                return lacking
        return left

    def _take(self, plan: Plan, place: int, heading: str, found: Sequence[Meaning], cells: Sequence[object]) -> None:
        """A heading that is a dotted key is taken at its word. One in words must also suit the kind of table."""
        meaning, table = found[0], self.vocabulary.table
        typed = canonical(re.split(r"[ (\[]", heading)[0]).rstrip(".")
        in_words = "." not in typed and meaning.name not in (LIMITS, STOCK) and plain(heading) not in RUNNING
        if len(found) > 1:
            offered = [each.name for each in found]
            plan.questions[place] = self._ask(heading, place, f"could be {' or '.join(offered)}", offered)
        elif in_words and meaning.name == "fins.shape" and not _are_shapes(cells):
            problem = f"holds {quoted(cells[0])}, which is none of {', '.join(keys.FIN_SHAPE.choices)}"
            plan.questions[place] = f"{problem}. Use those names, or {_pass_over(place)}"
        elif meaning.name == "total_height" and table == STOCK and "fins.length" not in plan.taken:
            problem = "is of the base and the fins together. Add a column of the fins' own height"
            plan.questions[place] = f"{problem}, or {_pass_over(place)}"
        elif meaning.relation or not (is_result(meaning.name) or in_words):
            plan.meanings[place] = meaning
        elif not self.vocabulary.is_own(meaning.name) and (is_result(meaning.name) or _RATINGS.search(plain(heading))):
            plan.passed_over.append(place)
        elif is_result(meaning.name) and table == "cases":
            problem = "is a result, which a case can only limit"
            plan.questions[place] = self._ask(heading, place, problem, [f"max {meaning.name}"])
        elif table == STOCK and not self.vocabulary.is_own(meaning.name):
            problem = "may be the maker's rating, and not how the part will be run"
            plan.questions[place] = self._ask(heading, place, problem, [meaning.name])
        else:
            plan.meanings[place] = meaning

    def _choose_name(self, plan: Plan, table: Table, cells: Mapping[int, Sequence[object]]) -> None:
        """The surest heading of a name; or else the first column of words that tells the rows apart."""
        ranks = {place: _name_rank(table.headings[place]) for place in plan.passed_over}
        ranked = sorted((rank, place) for place, rank in ranks.items() if rank is not None)
        sets_metal = any(meaning.name.partition(".")[0] in METAL for meaning in plan.meanings.values())
        if self.vocabulary.table == "measured" and self.has_stock and not sets_metal:
            for place in [place for _, place in ranked if words_of(table.headings[place]) & {"part", "profile"}][:1]:
                plan.meanings[place] = Meaning(STOCK, "text")
                plan.passed_over.remove(place)
        places = [place for _, place in ranked if place in plan.passed_over]
        on_the_left = [place for place in plan.passed_over if place < min(plan.meanings, default=1)]
        worded = [place for place in on_the_left if not any(map(is_number, cells[place]))]
        unique = [place for place in (*places, *worded) if len(set(cells[place])) == len(cells[place])]
        surest = [place for rank, place in ranked if place in places and rank < SURE_NAMES]
        if plan.name is None and (choices := surest or unique):
            plan.name = choices[0]
            plan.passed_over.remove(plan.name)

    def _check_twins(self, plan: Plan, table: Table) -> None:
        """Of two columns of one key, one that is hidden gives way."""
        first: dict[tuple[str, str], int] = {}
        for place in sorted(plan.meanings, key=lambda place: (place in table.sheet.hidden_columns, place)):
            meaning, heading = plan.meanings[place], table.headings[place]
            if (twin := first.setdefault((meaning.name, meaning.relation), place)) == place:
                continue
            del plan.meanings[place]
            in_other_units = heading != table.headings[twin] and same_values(
                table.below, {each: table.headings[each] for each in (twin, place)}, meaning.kind
            )
            if place in table.sheet.hidden_columns or in_other_units:
                plan.passed_over.append(place)
            else:
                plan.questions[place] = (
                    f"gives {meaning.name} twice, as {quoted(table.headings[twin])} does too. Keep one column, or "
                    + _pass_over(place)
                )

    def _take_offers(self, plan: Plan, table: Table, cells: Mapping[int, Sequence[object]], left: list[int]) -> None:
        """Of the columns of a stock that are `left`: its price, and all of them if its sinks are bought by a rating."""
        for place in [place for place in left if price_unit(table.headings[place]) is not None]:
            if PRICE.name in plan.taken:
                break
            if all(map(is_a_price, cells[place])):
                plan.meanings[place] = PRICE
                left.remove(place)
            else:
                plan.warnings.append(f"{table.title(place)} was passed over, because not all of its cells are prices")
        headings = {place: table.headings[place] for place in left}
        if (rated := ratings(self.vocabulary, headings, cells, is_named=RATING in plan.taken)) is None:
            return
        rivals = [place for place, meaning in rated.items() if meaning.name == RATING]
        if len(rivals) > 1:
            problem = "is one of several ratings, each for its own air"
            plan.questions[rivals[0]] = self._ask(headings[rivals[0]], rivals[0], problem, [RATING])
            rated = {place: meaning for place, meaning in rated.items() if place not in rivals}
        plan.meanings |= rated
        plan.passed_over += [place for place in left if place not in rated]
        left.clear()

    def plan(self, table: Table) -> Plan:
        plan, width = Plan(), len(table.headings)
        rows = [row.as_typed() for row in table.below if width == 1 or _may_be_a_record(row)]
        cells = {place: [row.cell(place) for row in rows if not is_empty(row.cell(place))] for place in range(width)}
        entries = {place: self.entry_for(heading, place) for place, heading in enumerate(table.headings)}
        if unused := [entry for entry in self.named if entry not in entries.values()]:
            raise ValueError(f"has no column {quoted(unused[0])}. It has {listed(filter(None, table.headings))}")
        left = []
        for place, heading in enumerate(table.headings):
            if (entry := entries[place]) is None:
                if cells[place]:
                    left.append(place)
            elif (key := self.named[entry]) is None:
                plan.passed_over.append(place)
            elif (meaning := self._as_named(key, " ".join(re.findall(r"[(\[](.*)[)\]]", heading)))).name == NAME:
                plan.name = place
            else:
                plan.meanings[place] = meaning
        if self.vocabulary.table == STOCK:
            self._take_offers(plan, table, cells, left)
        open_to_doubt = {place: self._candidates(table.headings[place], cells[place]) for place in left}
        for place in sorted(open_to_doubt, key=lambda place: _settles_others(open_to_doubt[place]), reverse=True):
            heading, found = table.headings[place], open_to_doubt[place]
            if found:
                self._take(plan, place, heading, self._settled(plan, heading, found), cells[place])
            else:
                self._not_understood(plan, place, heading, cells[place])
        plan.passed_over.sort()
        self._choose_name(plan, table, cells)
        self._check_twins(plan, table)
        if doubtful := [table.title(place) for place in plan.passed_over if place in plan.doubtful]:
            plan.warnings.append(f"what is under {', '.join(doubtful)} was passed over. If it matters, add columns")
        return plan

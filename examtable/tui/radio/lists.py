"""What the tabs of a plan's review list, and the detail of each row."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from examtable.radio.values.scored import ScoredPlan
from examtable.radio.values.views import shares_of, users_of
from examtable.tui.widgets.listing import Detail, Listing, Row, Shown, Target, Value
from importers.frequencies.channels import spelled
from solvers.common.words import count
from solvers.frequencies.check import Finding, Problem

_BAR_WIDTH = 16
"""The characters in the bar of the busiest channel."""
_MOST_INTERFERERS = 15
"""How many of the worst interferers the overview lists."""


def cost_cell(cost: float, sign: str = "") -> Value:
    return Shown(cost, f"{cost:{sign},.{4 if abs(cost) < 1000 else 12}g}", right=True) if cost else ""


def channel_cell(channel: int) -> Shown:
    return Shown(channel, str(channel), right=True)


class Lists:
    def __init__(self, plan: ScoredPlan) -> None:
        self.plan, self._network, self._report = plan, plan.network.problem, plan.report
        self._users, self._shares = users_of(plan.assignment), shares_of(plan.report)
        self._found = [
            *self._report.violations,
            *sorted(self._report.charges, key=lambda each: -(each.cost or 0)),
        ]

    @cached_property
    def _found_of(self) -> dict[int, list[Finding]]:
        found = defaultdict(list)
        for each in self._found:
            for number in set(each.transmitters):
                found[number].append(each)
        return dict(found)

    def tabs(self) -> dict[str, Listing]:
        made = {
            "overview": self._overview(),
            "transmitters": self.transmitters(range(len(self._network.transmitters))),
            "channels": self._channels(),
            "violations": self._violations(self._found),
        }
        return {name: listing.prepared() for name, listing in made.items()}

    def _overview(self) -> Listing:
        plan, broken = self.plan, len(self._report.violations)
        rows = [
            Row(("Broken rules", broken), Target("overview", "broken"), "bad" if broken else "good"),
            Row(("Interference", cost_cell(plan.interference) or 0), Target("overview", "interference")),
            Row(("Largest channel", channel_cell(plan.largest)), Target("overview", "largest")),
            Row(("Channels in use", plan.order), Target("overview", "order")),
            Row(
                ("Locked transmitters", sum(each.locked for each in self._network.transmitters)),
                Target("overview", "locked"),
            ),
        ]
        return Listing((f"Objective: {plan.network.objective}", ""), rows)

    def transmitters(self, numbers: Iterable[int], empty: str = "") -> Listing:
        rows = []
        for number in numbers:
            own, broken = (
                self._network.transmitters[number],
                sum(each.cost is None for each in self._found_of.get(number, ())),
            )
            cost = cost_cell(sum(self._shares.get(number, {}).values()))
            cells = (
                own.name,
                own.site,
                spelled(self.plan.assignment[number]),
                broken or "",
                cost,
                "locked" * own.locked,
            )
            rows.append(Row(cells, Target("transmitter", number), "bad" if broken else ""))
        headers = "Transmitter", "Site", "Channels", "Broken", "Interference", "Lock"
        return Listing(headers, rows, empty).without_blank_columns()

    def _channels(self) -> Listing:
        busiest, rows = max(map(len, self._users.values())), []
        faulty = {
            channel
            for each in self._report.violations
            if each.problem is not Problem.DEMAND
            for channel in each.channels
        }
        for channel, carriers, cost, _ in self.plan.view("channel use").rows:
            number, used = int(str(channel)), int(str(carriers))
            bar = "\N{LOWER SEVEN EIGHTHS BLOCK}" * -(-_BAR_WIDTH * used // busiest)
            cells = (
                channel_cell(number),
                used,
                Shown(used, bar),
                cost_cell(float(str(cost))),
                "broken rule" * (number in faulty),
            )
            rows.append(
                Row(cells, Target("channel", number), "bad" if number in faulty else "" if used else "quiet")
            )
        return Listing(("Channel", "Carriers", "Use", "Interference", ""), rows).without_blank_columns()

    def _violations(self, found: Iterable[Finding], seen_from: int | None = None) -> Listing:
        """From one transmitter's side, a row leads to the other."""
        rows = []
        for each in found:
            names = [
                self._network.transmitters[number].name
                for number in dict.fromkeys(each.transmitters)
                if number != seen_from
            ]
            other = next((number for number in each.transmitters if number != seen_from), seen_from)
            cells = (
                str(each.problem),
                ", ".join(names),
                ", ".join(map(str, each.channels)),
                cost_cell(each.cost or 0) or Shown(1e30, "hard", right=True),
            )
            target = Target("finding", each) if seen_from is None else Target("transmitter", other)
            rows.append(Row(cells, target, "" if each.cost else "bad"))
        headers = "Problem", "Transmitters" if seen_from is None else "With", "Channels", "Cost"
        return Listing(headers, rows, "No rule is broken, and nothing interferes.")

    def describe(self, target: Target) -> Detail:
        match target:
            case Target("transmitter", int(number)):
                return self._of_transmitter(number)
            case Target("channel", int(channel)):
                return Detail(
                    f"Channel {channel}",
                    "",
                    [self.transmitters(self._users.get(channel, ()), "Nobody uses it.")],
                )
            case Target("finding", Finding() as found):
                text = f"{found.message(self._network)}\nPress r to retune one of them."
                return Detail(
                    str(found.problem).capitalize(),
                    text,
                    [self.transmitters(dict.fromkeys(found.transmitters))],
                )
        return self._of_figure(str(target.key))

    def _of_transmitter(self, number: int) -> Detail:
        own = self._network.transmitters[number]
        facts = [
            f"It needs {count(own.demand, 'channel')}" + f", {own.own_separation} apart" * (own.demand > 1)
        ]
        facts += [
            f"{name} {spelled(sorted(listed))}"
            for name, listed in (("allowed", own.allowed), ("blocked", own.blocked))
            if listed
        ]
        text = f"On {spelled(self.plan.assignment[number]) or 'no channel'}. {'; '.join(facts)}."
        text += " Press l to unlock it." if own.locked else " Press r to retune it."
        return Detail(own.name, text, [self._violations(self._found_of.get(number, ()), number)])

    def _of_figure(self, name: str) -> Detail:
        transmitters, plan = self._network.transmitters, self.plan
        if name == "broken":
            text = "\n".join([plan.verdict, *plan.explanations[:3]])
            return Detail(
                "Broken rules", text, [self._violations(self._report.violations)] * (not plan.valid)
            )
        if name == "interference":
            worst = sorted(self._shares, key=lambda number: -sum(self._shares[number].values()))[
                :_MOST_INTERFERERS
            ]
            return Detail("The worst interferers", "", [self.transmitters(worst, "Nothing interferes.")])
        if name == "largest":
            return Detail(f"On channel {plan.largest}", "", [self.transmitters(self._users[plan.largest])])
        if name == "order":
            return Detail("Channels in use", spelled(self._users))
        locked = (number for number, each in enumerate(transmitters) if each.locked)
        return Detail(
            "Locked", "No search retunes these.", [self.transmitters(locked, "None. Press l to lock one.")]
        )

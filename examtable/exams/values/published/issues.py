"""The issues that one export deals with. Each is made only if the export needs it."""

from dataclasses import dataclass
from functools import cached_property

from examtable.exams.values.issue import Issue
from examtable.exams.values.published.today import issue_of, last_issue
from examtable.exams.values.scored import ScoredTimetable


@dataclass(frozen=True)
class Issues:
    result: ScoredTimetable
    since: ScoredTimetable | None
    """A timetable to compare with, in place of what was published."""
    is_from_the_one_before: bool
    """Whether to compare with the issue before the last."""
    with_duties: bool
    """If not, they are left out where they can be: the roster of a format 1 workbook is slow to make."""

    @cached_property
    def _last(self) -> Issue | None:
        return last_issue(self.result)

    @cached_property
    def _since(self) -> Issue | None:
        return issue_of(self.since, last_issue(self.since), self.with_duties) if self.since else None

    @cached_property
    def now(self) -> Issue:
        return issue_of(self.result, self._last or self._since, self.with_duties or bool(self._last))

    @cached_property
    def compared(self) -> Issue:
        """The one that changes are listed from."""
        if self.is_from_the_one_before:
            return Issue.saved_as(self.result.term.kept.published[-2])
        return self._since or self._last or self.now

    @property
    def told(self) -> list[Issue]:
        """Those whose events may be in people's calendars."""
        return [each for each in (self._last, self._since) if each]

    @property
    def number(self) -> int:
        """The last issue's, or the next one's if anything has changed."""
        if self._last:
            return self.result.term.kept.published[-1].number + (not self.now.says_the_same_as(self._last))
        return 1 + (self.since is not None)

    def notes(self, has_changes: bool) -> list[str]:
        """What a list of changes was compared with, and what to do next."""
        saved = self.result.term.kept.published
        if self.since or not saved:
            return []
        issue = saved[-1 - self.is_from_the_one_before]
        name = f"issue {issue.number}" + (f" of {issue.date}" if issue.date else "")
        if has_changes:
            advice = " When you have told people, run publish." * (not self.is_from_the_one_before)
            return [
                f"These are the changes since {name}. {issue.note * (issue.date is None)}".strip() + advice
            ]
        has_earlier = len(saved) > 1 and not self.is_from_the_one_before
        advice = " To list what that issue changed, add --last-issue." * has_earlier
        return [f"Nothing has changed for anyone since {name}.{advice}"]

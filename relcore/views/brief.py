"""What a report opens with: the answer and its doubts, and for a user's study the summary to sign."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PureWindowsPath

from relcore.evidence.checks import Check, doubts, plain_text
from relcore.pages.site import TOPICS
from relcore.pages.templating import render
from relcore.parameters import Study
from relcore.views.words import SIMULATED

REACH = re.compile(r" ?The evidence reaches .*?\.(?= |$)")
"""A check says how far the evidence reaches. The summary says it once, under what was observed, with its unit."""
ROOM = 1900
"""The characters that fill an A4 page in 11-point type, with the title and the signatures."""


@dataclass(frozen=True, kw_only=True)
class Brief:
    """Whole sentences for a customer, with no key name and no Greek letter. Together they fit on one page.

    Attributes
    ----------
    answer
        The headline: the decision, or with no log the plan.
    required, test, rule, duration
        What must be shown; what is run; what passes and fails; the expected and the longest calendar time.
    observed
        With a log: the observed life or reliability, its classical bound, and how far the evidence reaches.
    assumptions
        What the answer rests on, such as the life, the prior and any acceleration.
    checks
        The decision's; with no log, any doubts about the plan. The report adds ``example``.
    decided
        Whether this judges a test. If not, it is a plan to agree on.
    simulated
        Whether any number in it is simulated.
    """

    answer: str
    required: str
    test: str
    rule: str
    duration: str
    observed: str = ""
    assumptions: Sequence[str] = ()
    checks: Sequence[Check] = ()
    decided: bool = False
    simulated: bool = False

    @property
    def headline(self) -> str:
        return self.answer + SIMULATED * (self.simulated and "simulat" not in self.answer)

    def text(self, checks: Sequence[Check]) -> str:
        parts = self.required, self.test, self.rule, self.duration, self.observed, *self.assumptions
        lines = [f"{check.name}: {check.status}. {check.text}" for check in checks]
        return "\n".join(filter(None, [self.headline, *parts, *lines]))

    def html(self, p: Study, checks: Sequence[Check], *, sheet: bool, live: bool) -> str:
        """The answer in its box; with `sheet`, the whole summary. `live` is for JupyterLab, where keys are named."""

        def worded(checks: Sequence[Check]) -> list[tuple[str, str, str]]:
            texts = [x.text if live else plain_text(x) for x in checks]
            if REACH.search(self.observed):
                texts = [REACH.sub("", text).strip() for text in texts]
            return [(TOPICS[x.name], x.status, text) for x, text in zip(checks, texts, strict=True)]

        about = dict(p.about or {})
        if p.data:
            about.setdefault("Log", PureWindowsPath(p.data).name)
        # A check's heading and mark count as 40 characters, and the title and the details count twice.
        length = (
            len(self.text(())) + sum(len(plain_text(x)) + 40 for x in checks) + 2 * len(f"{about}{p.title}")
        )
        style = f"<style>{render('brief.css')}</style>" if live else ""
        return style + render(
            "brief.html",
            brief=self,
            headline=self.headline,
            sheet=sheet,
            about=about,
            checks=worded([check for check in checks if check not in doubts(checks)]),
            doubts=worded(doubts(checks)),
            # Area goes as the square of the size. The power is below a half, since the margins shrink too.
            size=round(11 * min(max((ROOM / length) ** 0.4, 0.6), 1), 1),
        )

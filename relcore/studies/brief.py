"""A report opens with the answer and its doubts, and for a user's study with the summary to sign."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import PureWindowsPath

from relcore.evidence.checks import IN_DOUBT, Check, doubts, plain_text
from relcore.pages.site import TOPICS
from relcore.pages.templating import render
from relcore.parameters import Study
from relcore.studies.words import GLOSSARY, SIMULATED

ROOM = 1750
"""So many characters fill a Letter page in 11-point type, with the title and the signatures."""


@dataclass(frozen=True, kw_only=True)
class Brief:
    """The parts are whole sentences for a customer, with no key name or Greek letter. Together they fit on a page.

    An empty part is left out.

    Attributes
    ----------
    answer
        The headline: the decision, or with no log the plan.
    question
        What this study asks, for its heading; by default the notebook's question.
    required, test, rule, risks, duration
        What must be shown; what is or was run; what passes; the chances of a wrong decision; the calendar time.
    observed, failures
        With results: what they show and how far the evidence reaches; the failures by count and age.
    margin
        The shape or the acceleration factor at which a pass would turn.
    more
        Further rows by heading, such as what is still needed.
    costs
        The buyer's own figures. No other part may give them away, since ``show_costs: false`` drops only this one.
    stated, assumptions
        What the user told us and the test does not measure; and what we assumed, which nobody told us.
    explained
        The terms of `words.GLOSSARY` that the page uses.
    method
        The method in a paragraph, with its reference.
    checks
        The decision's; with no log, any doubts about the plan.
    decided, judged
        Whether there are results, and whether they are held against a requirement.
    simulated
        Whether any number in it is simulated.
    """

    answer: str
    question: str = ""
    required: str = ""
    test: str = ""
    rule: str = ""
    risks: str = ""
    duration: str = ""
    observed: str = ""
    failures: str = ""
    margin: str = ""
    more: Mapping[str, str] = field(default_factory=dict)
    costs: str = ""
    stated: Sequence[str] = ()
    assumptions: Sequence[str] = ()
    explained: Sequence[str] = ()
    method: str = ""
    checks: Sequence[Check] = ()
    decided: bool = False
    judged: bool = True
    simulated: bool = False

    @property
    def kind(self) -> str:
        if not self.decided:
            return "Test plan"
        return "Test report" if self.judged else "Statement of results"

    @property
    def headline(self) -> str:
        return self.answer + SIMULATED if self.simulated else self.answer

    def opening(self, checks: Sequence[Check]) -> str:
        """Word the answer for the index and the terminal. If it is doubted, its first words say so."""
        return f"{IN_DOUBT}. At face value: {self.headline}" if doubts(checks) else self.headline

    def rows(self, show_costs: bool = True) -> dict[str, str]:
        rows = {
            "Required": self.required,
            "The test": self.test,
            "What passes": self.rule,
            "Risks": self.risks,
            "Calendar time": self.duration,
            "Failures": self.failures,
            "Observed": self.observed,
            "The pass needs": self.margin,
            **self.more,
            "Buyer's costs": self.costs if show_costs else "",
            "Stated, not measured": " ".join(self.stated),
            "Assumed": " ".join(self.assumptions),
        }
        return {heading: text for heading, text in rows.items() if text}

    def text(self, checks: Sequence[Check]) -> str:
        lines = [f"{check.name}: {check.status}. {check.text}" for check in checks]
        return "\n".join([self.opening(checks), *self.rows().values(), *lines])

    def title(self, p: Study) -> str:
        """Return the study's own title, or else its product, or else its question."""
        products = (line for name, line in (p.about or {}).items() if name.casefold() == "product")
        return p.title or next(products, "") or self.question or p.question

    def html(self, p: Study, checks: Sequence[Check], *, sheet: bool, live: bool) -> str:
        """Render the answer in its box; with `sheet`, the whole summary. `live` is for JupyterLab, which names keys."""
        about = dict(p.about or {})
        if p.data:
            about.setdefault("Log", PureWindowsPath(p.data).name)
        rows, doubted = self.rows(getattr(p, "show_costs", True)), _worded(doubts(checks), live)
        terms = {term: GLOSSARY[term] for term in self.explained}
        texts = [self.opening(checks), *rows.values(), *(text for *_, text in doubted)]
        # A row's last line counts as 40 characters, the title and the details twice, and the small print half.
        length = sum(len(text) + 40 for text in texts) + 2 * len(f"{about}{p.title}") + len(str(terms)) / 2
        style = f"<style>{render('brief.css')}</style>" if live else ""
        return style + render(
            "brief.html",
            brief=self,
            sheet=sheet,
            title=self.title(p),
            question=self.question or p.question,
            about=about,
            rows=rows,
            terms=terms,
            in_doubt=IN_DOUBT,
            doubts=doubted,
            # Area goes as the square of the size. The power is below a half, since the margins shrink too.
            size=round(11 * min(max((ROOM / length) ** 0.4, 0.55), 1), 1),
        )


def _worded(checks: Sequence[Check], live: bool) -> list[tuple[str, str, str]]:
    return [(TOPICS.get(x.name, x.name), x.status, x.text if live else plain_text(x)) for x in checks]


def checks_html(checks: Sequence[Check], *, live: bool) -> str:
    """List the checks that raised no doubt."""
    rest = [check for check in checks if check not in doubts(checks)]
    return render("checks.html", checks=_worded(rest, live), others=len(rest) < len(checks)) if rest else ""

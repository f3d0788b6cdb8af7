"""The summary sheet under the most that a study can put on it."""

from relcore.common.words import isolate
from relcore.evidence.checks import doubt
from relcore.pages.html import report_page
from relcore.pages.site import TOPICS
from relcore.parameters import model_of
from relcore.views import Brief
from tests.browser.printing import printed

SENTENCE = (
    "The 34 failures came too late for a constant failure rate, so older units will do worse than this. "
)


def opened(browser, brief, **keys):
    p = model_of("sobel").checked({"notebook": "sobel", **keys})
    html = brief.html(p, brief.checks, sheet=True, live=False)
    marks = {"part": "study", "title": brief.title(p), "prints_working": False}
    output = {"data": {"text/html": html}, "metadata": {"relcore": marks}}
    cells = [{"cell_type": "code", "source": "", "outputs": [output]}]
    summary = {"paper": p.paper, "question": p.question, "verdicts": {}}
    provenance = {"versions": {"relcore": ""}, "seed": 1}
    results = {"parameters": p.stored(), "results": {}, "summary": summary, "provenance": provenance}
    page = browser.new_page()
    page.set_content(report_page({"cells": cells}, results))
    return page


def test_every_doubt_at_once_still_prints_on_one_page(browser):
    parts = dict.fromkeys(["answer", "required", "test", "rule", "duration", "observed"], 3 * SENTENCE)
    brief = Brief(**parts, assumptions=[SENTENCE] * 4, checks=[doubt(name, 4 * SENTENCE) for name in TOPICS])
    about = {f"Line {n}": "Coolant pump P-300, revision C" for n in range(8)}
    page = opened(browser, brief, title=SENTENCE, about=about)
    assert page.locator(".answer.doubted .doubt").count() == len(TOPICS)
    assert all("Agreed by" in printed(page, paper)[0] for paper in ("A4", "Letter"))
    page.close()


def test_users_words_stay_text_and_beside_their_own_counts(browser):
    first, second = "אלון", "ברוש"
    brief = Brief(
        answer=f"{isolate(first)} 3, {isolate(second)} 7", required="", test="", rule="", duration=""
    )
    page = opened(browser, brief, about={"<i>Customer": "</section><script>document.title = 1</script>"})
    assert page.inner_text("header .about").split() == [
        "<i>Customer",
        *["</section><script>document.title", "=", "1</script>"],
    ]
    left_edges = page.locator(".answer p").evaluate(
        """(p, words) => words.map(word => {
            const range = new Range(), at = p.textContent.indexOf(word);
            range.setStart(p.firstChild, at);
            range.setEnd(p.firstChild, at + word.length);
            return range.getBoundingClientRect().left;
        })""",
        [first, "3", second, "7"],
    )
    assert left_edges == sorted(left_edges)
    page.close()


def test_a_title_stays_text_in_the_running_footer(browser):
    title = 'Pump "P-3" \\ </style><b>x'
    page = opened(browser, Brief(answer="Accept."), title=title)
    assert page.locator("b").count() == 0
    assert printed(page)[0].count(title) == 2
    page.close()

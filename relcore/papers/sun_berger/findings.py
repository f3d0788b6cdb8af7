"""Say what is wrong in the paper. A finding stands only while its comparison differs, and quotes the printed file."""

from relcore.papers.sun_berger import figures
from relcore.views import Report


def last_failure(report: Report) -> str | None:
    if not (found := report.differing("Section 2.3", "Figure 1, i0")):
        return None
    return f"The plan of Figure 1 can run to {found.computed} failures, where the paper says i0 = {found.printed}."


def consumers_risk(report: Report) -> str | None:
    if not (found := report.differing("Section 3.6", "Larger k: classical consumer's risk")):
        return None
    low, high = (figures.example(k, goal=12_000).risks().consumer for k in (0.7, 0.8))
    return (
        f"Section 3.6 says that the classical consumer's risk {found.printed} as the minimum nears the goal. For a "
        f"goal of 12,000 hours it goes from {low:.1%} at k = 0.70 to {high:.1%} at k = 0.80."
    )


def bend(report: Report) -> str | None:
    if not (found := report.differing("Section 3.6", "Where the curves bend")):
        return None
    return (
        f"The curves of Figures 2 to 4 bend at a goal of {figures.corner(1):,.0f} hours, and not {found.printed} of "
        f"section 3.6, which is {figures.accepting_corner(1):,.0f}. In our copy its formula has 1 − α1 "
        "where α2 belongs."
    )


def time_bound(report: Report, evidence: dict[str, str]) -> str | None:
    row = "Lower bound on E(T), shape 0.5"
    if not (found := report.differing("Sections 2.1 and 3", row)):
        return None
    return (
        f"Section 3.5.1 says that its lower bound on the expected test time {found.printed}, but it is false for a "
        f"Weibull shape below 1. {evidence[row]}"
    )

import re


def printed_pages(page):
    """The A4 pages that the title and the summary take in print."""
    page.add_style_tag(
        content=".report > :not(header) { display: none } .brief { break-after: auto !important }"
    )
    return len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True)))

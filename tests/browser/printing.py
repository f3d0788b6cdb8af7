import io
import unicodedata

from pypdf import PdfReader


def printed(page, paper="A4"):
    """The text of each page of Chromium's PDF, with single spaces."""
    pages = PdfReader(io.BytesIO(page.pdf(format=paper))).pages
    return [" ".join(unicodedata.normalize("NFKC", sheet.extract_text()).split()) for sheet in pages]

"""Follows the links between HTML files, as a browser with no network would."""

import posixpath
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit


class Page(HTMLParser):
    def __init__(self, data):
        super().__init__()
        self.links, self.anchors = [], set()
        self.feed(data.decode())

    def handle_starttag(self, tag, attributes):
        for name, value in attributes:
            if name in ("href", "src"):
                self.links.append(value)
            elif name == "id":
                self.anchors.add(value)


def broken_links(files):
    """`files` holds bytes by relative path. A link to anything outside them is broken."""
    pages = {name: Page(data) for name, data in files.items() if name.endswith(".html")}

    def works(name, link):
        address = urlsplit(link)
        if address.scheme or address.netloc:
            return address.scheme == "data"
        target = posixpath.join(posixpath.dirname(name), unquote(address.path)) if address.path else name
        target = posixpath.normpath(target)
        has_anchor = target not in pages or unquote(address.fragment) in {"", *pages[target].anchors}
        return target in files and has_anchor

    return [(name, link) for name, page in pages.items() for link in page.links if not works(name, link)]

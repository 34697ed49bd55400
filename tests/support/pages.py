"""A page as a tree, read by the standard library's parser, which insists here that every tag is closed."""

from html.parser import HTMLParser
from xml.etree.ElementTree import TreeBuilder

import pywt

VOID = ("meta", "link", "input")
HOSTILE = "<script>alert(1)</script><img src=x onerror=alert(2)>\"'&amp;{{7*7}}"


class _Reader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.builder, self.open = TreeBuilder(), []

    def handle_starttag(self, tag, attrs):
        self.builder.start(tag, {name: value or "" for name, value in attrs})
        self.open.append(tag)
        if tag in VOID:
            self.handle_endtag(tag)

    def handle_endtag(self, tag):
        assert self.open.pop() == tag
        self.builder.end(tag)

    def handle_data(self, data):
        if self.open:
            self.builder.data(data)


def parsed(report):
    reader = _Reader()
    reader.feed(report.render("html"))
    return reader.builder.close()


def text_of(element):
    return " ".join("".join(element.itertext()).split())


def texts(element, path):
    return [text_of(each) for each in element.iterfind(path)]


def rows(element, label):
    """Of the first table with this label."""
    table = next(each for each in element.iter("div") if each.get("aria-label") == label)
    return [[text_of(cell) for cell in row] for row in table.iterfind(".//tbody/tr")]


def copies(element):
    return {each.get("aria-label"): each.text for each in element.iter("pre")}


def reflecting_dwt(signal, wavelet, mode):
    """It gets the symmetric mode wrong, and declines the smooth one."""
    if mode == "smooth":
        raise NotImplementedError(HOSTILE)
    return pywt.dwt(signal, wavelet, "reflect" if mode == "symmetric" and len(signal) > 1 else mode)
